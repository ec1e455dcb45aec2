import { decompressed } from './decompress.ts';
import type { Packed } from './packed.ts';
import { packingOf } from './packing.ts';
import { tarMember } from './tar.ts';
import { zipMember } from './zip.ts';

const WEB_PAGE = /^\s*(<(!doctype|html|\?xml)|\{\s*")/i;

/** The executable in an asset, in pieces that last until the next is asked for. */
export function unpack(packed: Packed): AsyncIterable<Uint8Array> {
  const { archive } = packingOf(packed.name);
  if (archive === 'zip') return zipMember(packed);
  return archive === 'tar' ? tarMember(packed) : wholeFile(packed);
}

/** With no archive around it and perhaps no checksum, nothing else would stop a sign-in page from being installed. */
async function* wholeFile(packed: Packed): AsyncGenerator<Uint8Array> {
  let first = true;
  for await (const piece of decompressed(packed, packed.maxSize)) {
    if (first && WEB_PAGE.test(Buffer.from(piece.subarray(0, 100)).toString()))
      throw new Error('it is a web page or an API answer, not a program');
    first &&= piece.length === 0;
    yield piece;
  }
}
