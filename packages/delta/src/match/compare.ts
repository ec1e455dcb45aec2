/** The two files, for reading a byte or a word at any position. */
export class Pair {
  readonly old: Uint8Array;
  readonly next: Uint8Array;
  readonly oldWords: DataView;
  readonly nextWords: DataView;

  constructor(old: Uint8Array, next: Uint8Array) {
    this.old = old;
    this.next = next;
    this.oldWords = wordsOf(old);
    this.nextWords = wordsOf(next);
  }

  /** How many of `length` bytes at `at` differ from the old ones at `at + offset`. All do, where a file ends among them. */
  mismatches(at: number, offset: number, length: number): number {
    const end = at + length;
    if (at < 0 || end > this.next.length || at + offset < 0 || end + offset > this.old.length) return length;
    const { oldWords, nextWords } = this;
    // Each byte of `lanes` counts for one byte of the word, so `length` is a multiple of 4 below 256.
    let lanes = 0;
    for (; at < end; at += 4) {
      const changed = nextWords.getInt32(at, true) ^ oldWords.getInt32(at + offset, true);
      lanes = (lanes + (((((changed & 0x7f7f7f7f) + 0x7f7f7f7f) | changed) >>> 7) & 0x01010101)) | 0;
    }
    return Math.imul(lanes, 0x01010101) >>> 24;
  }

  /** How many bytes from `at` equal the old ones at `at + offset`, stopping at `end`. */
  equalRun(at: number, offset: number, end: number): number {
    if (at + offset < 0) return 0;
    const { oldWords, nextWords } = this;
    const stop = Math.min(end, this.old.length - offset);
    let to = at;
    for (; to + 4 <= stop; to += 4) {
      const changed = nextWords.getInt32(to, true) ^ oldWords.getInt32(to + offset, true);
      if (changed !== 0) return to - at + ((31 - Math.clz32(changed & -changed)) >> 3);
    }
    while (to < stop && this.next[to] === this.old[to + offset]) to++;
    return to - at;
  }
}

export const wordsOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A hash of eight bytes. */
export function hash8(words: DataView, at: number): number {
  const mixed = Math.imul(words.getInt32(at, true), 0x9e3779b1) ^ Math.imul(words.getInt32(at + 4, true), 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 19), 0x85ebca6b);
}

/** The bits needed to number `count` things, within limits. */
export const bitsFor = (count: number, least: number, most: number): number =>
  Math.min(Math.max(32 - Math.clz32(count), least), most);

export const sharedInts = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
