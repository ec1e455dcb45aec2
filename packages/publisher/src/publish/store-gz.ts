import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { type Executable, unpack } from '../tree/executable.ts';
import { storePayload } from '../tree/payload.ts';
import type { PlatformTree } from '../tree/platform-tree.ts';

/** Gives the size of the .gz as it is stored. */
export async function storeGz(tree: PlatformTree, { version, bytes }: Executable): Promise<number> {
  const gz = await promisify(gzip)(bytes, { chunkSize: 2 ** 20 });
  const isSound = async (found: Buffer): Promise<boolean> =>
    (await unpack(found).catch(() => undefined))?.equals(bytes) ?? false;
  return (await storePayload(tree.store, tree.gzKey(version), gz, isSound)).length;
}
