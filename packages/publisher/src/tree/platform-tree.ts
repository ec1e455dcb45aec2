import {
  emptyIndex,
  FormatError,
  layout,
  type Manifest,
  parseDocument,
  readIndex,
  readManifest,
  serializeDocument,
  type TreeIndex,
} from '@selfpatch/protocol';
import { PublishError } from '../errors.ts';
import { change } from '../store/change.ts';
import { keyOf, locate, type Store } from '../store/store.ts';

/** One platform's manifests and index. Platforms share no object, so each can be worked on alone. */
export class PlatformTree {
  readonly store: Store;
  readonly platform: string;

  constructor(store: Store, platform: string) {
    this.store = store;
    this.platform = platform;
  }

  headKey = (channel: string): string => keyOf(layout.head(this.platform, channel));
  manifestKey = (version: string): string => keyOf(layout.manifest(this.platform, version));
  gzKey = (version: string): string => keyOf(layout.gz(this.platform, version));
  patchKey = (from: string, to: string, format: string): string => keyOf(layout.patch(this.platform, from, to, format));
  indexKey = (): string => keyOf(layout.index(this.platform));

  /** A damaged manifest counts as absent, so that a publish can mend it. `verify` reports it. */
  async manifestAt(key: string): Promise<Manifest | undefined> {
    return manifestIn((await this.store.get(key))?.body);
  }

  /** `edit` gives the manifest to write, or `undefined` to leave it. */
  changeManifest(
    key: string,
    edit: (current: Manifest | undefined) => Manifest | undefined,
    readBack = true,
  ): Promise<void> {
    const editBytes = async (body: Buffer | undefined): Promise<Buffer | undefined> => {
      const wanted = edit(manifestIn(body));
      return wanted && serializeDocument(wanted);
    };
    return change(this.store, key, editBytes, { readBack });
  }

  async index(): Promise<TreeIndex> {
    return this.#indexIn((await this.store.get(this.indexKey()))?.body);
  }

  /** `edit` changes the index in place. It may run several times, and must change nothing the second time. */
  async changeIndex(edit: (index: TreeIndex) => void | Promise<void>): Promise<TreeIndex> {
    let index = emptyIndex();
    await change(this.store, this.indexKey(), async (body) => {
      index = this.#indexIn(body);
      const before = JSON.stringify(index);
      await edit(index);
      // Devices download the index, so it is not indented.
      const after = JSON.stringify(readIndex({ ...index }));
      return after === before ? undefined : Buffer.from(`${after}\n`);
    });
    return index;
  }

  #indexIn(body: Buffer | undefined): TreeIndex {
    try {
      return body ? readIndex(parseDocument(body)) : emptyIndex();
    } catch (cause) {
      if (!(cause instanceof FormatError)) throw cause;
      const problem = `The index ${locate(this.store, this.indexKey())} cannot be read: ${cause.message}.`;
      const remedy = 'If it is damaged, delete it, and the next publish rebuilds it from the tree.';
      throw new PublishError('BAD_TREE', `${problem} ${remedy}`, { cause });
    }
  }
}

export function manifestIn(body: Buffer | undefined): Manifest | undefined {
  try {
    return body && readManifest(parseDocument(body));
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
