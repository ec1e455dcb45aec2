import { badOption } from '../errors.ts';
import { folderStore } from './folder.ts';
import { rehearsalOf } from './rehearsal.ts';
import type { Store } from './store.ts';

export interface StoreOptions {
  /** The app's own folder, or `s3://bucket/prefix`. */
  output: string;
  /** The URL of an S3 service other than AWS. */
  endpoint?: string;
  region?: string;
  /** A canned ACL for each object that is written. */
  acl?: string;
  /** Change nothing. */
  dryRun?: boolean;
}

export async function openStore(options: StoreOptions): Promise<Store> {
  const { output, dryRun } = options;
  if (typeof output !== 'string' || output === '' || /^(?!s3:\/\/)[a-z][a-z\d+.-]+:[\\/]/i.test(output)) {
    throw badOption('output (-o)', 'a folder or s3://bucket/prefix', output);
  }
  // The SDK is slow to load, and a folder has no need of it.
  const store = /^s3:\/\//i.test(output) ? await (await import('./s3/s3.ts')).s3Store(options) : folderStore(output);
  return dryRun ? rehearsalOf(store) : store;
}
