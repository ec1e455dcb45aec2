import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { decompressed } from './decompress.ts';
import type { Entry } from './member.ts';
import { MemberSearch, type Packed } from './packed.ts';

/** The other members cost only time, so the whole may be this many times `maxSize`, and room for headers. */
const ARCHIVE_FACTOR = 4;
const HEADROOM = 2 ** 20;

/** A member that is plainly the program is read as it goes by. Any other takes a second pass, as a better may follow. */
export async function* tarMember(packed: Packed): AsyncGenerator<Uint8Array> {
  const search = new MemberSearch<number>(packed);
  if (yield* pass(packed, (entry, at) => search.offer(entry, at) && search.result() === at)) return;
  const best = search.result();
  yield* pass(packed, (_, at) => at === best);
}

/** Goes on to the archive's end, where the compression's own checksum lies. */
async function* pass(
  packed: Packed,
  wants: (entry: Entry, at: number) => boolean,
): AsyncGenerator<Uint8Array, boolean> {
  const extract = (await import('tar-stream')).default.extract({ allowUnknownFormat: true });
  const stop = new AbortController();
  const feeding = (async () => {
    for await (const piece of decompressed(packed, packed.maxSize * ARCHIVE_FACTOR + HEADROOM)) {
      stop.signal.throwIfAborted();
      if (!extract.write(Buffer.from(piece))) await once(extract, 'drain', { signal: stop.signal });
    }
    extract.end();
  })().catch((error) => extract.destroy(error));
  let found = false;
  let at = 0;
  try {
    for await (const body of extract) {
      const { name: path, size = 0, type, mode = 0 } = body.header;
      const entry = {
        path,
        size,
        regular: type === 'file' || type === 'contiguous-file',
        executable: !!(mode & 0o111),
      };
      if (found || type === 'directory' || !wants(entry, at++)) {
        body.resume();
        continue;
      }
      found = true;
      yield* body as Readable;
    }
    return found;
  } finally {
    stop.abort();
    await feeding;
  }
}
