import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import pLimit from 'p-limit';

const PART = 4 * 2 ** 20;
const WINDOW = 32 * 1024;
/** No name and no time, so that the same build gives the same .gz. */
const HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255]);

/** One ordinary gzip member, made on several threads: each part knows the window before it, and ends on a whole byte. */
export async function gzipInParts(bytes: Buffer, threads: number): Promise<Buffer> {
  const starts = Array.from({ length: Math.ceil(bytes.length / PART) || 1 }, (_, part) => part * PART);
  const parts = await pLimit(threads).map(starts, (start) =>
    promisify(deflateRaw)(bytes.subarray(start, start + PART), {
      ...(start > 0 && { dictionary: bytes.subarray(start - WINDOW, start) }),
      finishFlush: start + PART < bytes.length ? constants.Z_SYNC_FLUSH : constants.Z_FINISH,
      chunkSize: 2 ** 19,
    }),
  );
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc32(bytes), 0);
  trailer.writeUInt32LE(bytes.length, 4);
  return Buffer.concat([HEADER, ...parts, trailer]);
}
