import { BitWriter } from './bit-writer.ts';
import type { EncodedBlock } from './block-encoder.ts';
import { END_MAGIC } from './format.ts';

/** Joins blocks bit to bit into one stream. Streams laid end to end would not do: bspatch reads only the first. */
export function joinBlocks({ blocks }: { blocks: EncodedBlock[] }): Uint8Array {
  const out = new BitWriter(blocks.reduce((sum, { bytes }) => sum + bytes.length, 16));
  for (const byte of Buffer.from('BZh9')) out.write(byte, 8);
  let checksum = 0;
  for (const block of blocks) {
    out.append(block);
    checksum = ((checksum << 1) | (checksum >>> 31)) ^ block.checksum;
  }
  for (const half of END_MAGIC) out.write(half, 24);
  out.write32(checksum);
  return out.finish().bytes;
}
