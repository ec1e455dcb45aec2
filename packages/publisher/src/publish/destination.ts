import { basename, join, resolve } from 'node:path';
import { PublishError } from '../errors.ts';
import type { Reporter } from '../reporter.ts';
import { openStore } from '../store/open.ts';
import type { ListedObject, Store } from '../store/store.ts';
import { findHead, folderName } from '../tree/own-name.ts';
import type { PublishOptions } from './options.ts';

const PUBLIC = 'public';

export interface Destination {
  store: Store;
  listing: ListedObject[];
  name: string | undefined;
}

export async function findDestination(
  options: PublishOptions,
  isFolder: boolean,
  reporter: Reporter,
): Promise<Destination> {
  const fileName = isFolder ? undefined : basename(options.input).replace(/\.exe$/i, '');
  const output = options.output ?? (await defaultOutput(options.name ?? fileName));
  const store = await openStore({ ...options, output });
  const listing = await store.list();
  const own = (await findHead(store, listing))?.Name;
  if (own && options.name && own !== options.name)
    reporter.warn(`The tree calls itself ${own}, and this release ${options.name}.`);
  const lastPart = options.output && folderName(output.includes('://') ? output : resolve(output));
  return { store, listing, name: options.name ?? own ?? lastPart ?? fileName };
}

async function defaultOutput(name: string | undefined): Promise<string> {
  if (name === undefined) return PUBLIC;
  const top = await openStore({ output: PUBLIC });
  const direct = (await top.list()).filter(({ key }) => !key.includes('/'));
  if (!(await findHead(top, direct))) return join(PUBLIC, name);
  throw new PublishError(
    'USAGE',
    `A tree lies directly in ${PUBLIC}/. Give -o ${PUBLIC} to carry it on, or -o ${PUBLIC}/${name} to begin another.`,
  );
}
