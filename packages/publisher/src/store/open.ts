import { badOption } from '../errors.ts';
import { folderStore } from './folder.ts';
import { rehearsalOf } from './rehearsal.ts';
import type { Store } from './store.ts';

export interface StoreOptions {
  /** The app's own folder. */
  output: string;
  /** Change nothing. */
  dryRun?: boolean;
}

export async function openStore({ output, dryRun }: StoreOptions): Promise<Store> {
  if (typeof output !== 'string' || output === '' || /^[a-z][a-z\d+.-]+:\/\//i.test(output)) {
    throw badOption('output (-o)', 'a folder', output);
  }
  const store = folderStore(output);
  return dryRun ? rehearsalOf(store) : store;
}
