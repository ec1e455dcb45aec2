import { decompressed } from './decompress.ts';
import type { Packed } from './packed.ts';
import { packingOf } from './packing.ts';
import { tarMember } from './tar.ts';
import { zipMember } from './zip.ts';

/** The executable in an asset, in pieces that last until the next is asked for. */
export function unpack(packed: Packed): AsyncIterable<Uint8Array> {
  const { archive } = packingOf(packed.name);
  if (archive === 'zip') return zipMember(packed);
  return archive === 'tar' ? tarMember(packed) : decompressed(packed, packed.maxSize);
}
