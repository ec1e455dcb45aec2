import type { Manifest } from '@selfpatch/protocol';
import type { ListedObject, Store } from '../store/store.ts';
import { parseKey } from './keys.ts';
import { manifestIn } from './platform-tree.ts';

/** A head that shows a tree to lie in the store: one with a `Name`, where any has. */
export async function findHead(store: Store, listing: ListedObject[]): Promise<Manifest | undefined> {
  let found: Manifest | undefined;
  for (const { key } of listing) {
    if (parseKey(key)?.kind !== 'head') continue;
    found = manifestIn((await store.get(key))?.body) ?? found;
    if (found?.Name) break;
  }
  return found;
}

/** The last part of a store's location, which is how devices spell the app in a URL. */
export function folderName(location: string): string | undefined {
  return location
    .replace(/^s3:\/\/[^/]+/i, '')
    .split(/[\\/]/)
    .findLast((part) => part !== '');
}
