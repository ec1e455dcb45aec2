import { resolve } from 'node:path';

export interface StoredObject {
  body: Buffer;
  /** Names this content to `putIfUnchanged`. */
  tag: string;
}

export interface ListedObject {
  key: string;
  size: number;
  modified: number;
}

/** One app's folder. Keys are paths below it, with forward slashes. Every write is atomic. */
export interface Store {
  readonly location: string;
  get(key: string): Promise<StoredObject | undefined>;
  put(key: string, body: Buffer): Promise<void>;
  /** Writes only while the object has this tag, or, for `undefined`, is absent. Says whether it did. */
  putIfUnchanged(key: string, body: Buffer, tag: string | undefined): Promise<boolean>;
  list(): Promise<ListedObject[]>;
  /** An absent object is no error. */
  delete(key: string): Promise<void>;
}

export const keyOf = (segments: string[]): string => segments.join('/');

export const locate = (store: Store, key: string): string => `${store.location.replace(/[\\/]+$/, '')}/${key}`;

/** The last part of a store's location, which is how devices spell the app in a URL. */
export function folderName(location: string): string | undefined {
  const path = location.startsWith('s3://') ? location.replace(/^s3:\/\/[^/]+/, '') : resolve(location);
  return path.split(/[\\/]/).findLast((part) => part !== '');
}
