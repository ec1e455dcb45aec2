import { unpackedPieces } from '../../http/content-encoding.ts';
import { readPieces } from '../../install/file-hash.ts';
import { type Packed, tooLarge } from './packed.ts';
import { packingOf } from './packing.ts';

const READERS = { none: readPieces, gzip: unpackedPieces, xz: xzPieces, bzip2: bzip2Pieces };

/** The asset without its compression, in pieces that last until the next is asked for. */
export async function* decompressed({ file, name }: Packed, limit: number): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const piece of READERS[packingOf(name).compression ?? 'none'](file)) {
    size += piece.length;
    if (size > limit) throw tooLarge(name, limit);
    yield piece;
  }
}

async function* xzPieces(file: string): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import('xz-decompress')).default;
  const pieces = readPieces(file);
  const input = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await pieces.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    },
    // Reading ahead would overwrite the piece that is in use.
    { highWaterMark: 0 },
  );
  try {
    yield* new XzReadableStream(input);
  } finally {
    await pieces.return(undefined);
  }
}

async function* bzip2Pieces(file: string): AsyncGenerator<Uint8Array> {
  yield* (await import('./bzip2.ts')).bzip2Pieces(file);
}
