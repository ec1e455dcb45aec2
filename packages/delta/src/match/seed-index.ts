import { bitsFor, hash8, sharedInts, wordsOf } from './compare.ts';
import type { Matches } from './matches.ts';

export const SEED = 8;
const CELL = 64;
/** Old bytes that an anchor has claimed are seldom wanted twice, so only one position in this many is tried. */
const CLAIMED_STRIDE = 16;
const MOST_SEEDS = 2 ** 24;

/** Positions in the old file, by the hash of their eight bytes. Bucket `b` is `positions[starts[b]..starts[b + 1]]`, rising. */
export interface SeedIndex {
  starts: Int32Array;
  positions: Int32Array;
  shift: number;
  /** Only hashes with none of these bits are indexed. Both files skip the same content, so no look-up is wasted. */
  skipped: number;
}

/** Indexes what the anchors left of the old file densely, and the rest thinly. */
export function indexSeeds({ old, anchors }: { old: Uint8Array; anchors: Matches }): SeedIndex {
  const words = wordsOf(old);
  const claimed = claimedCells(old, anchors);
  let tried = 0;
  for (let cell = 0; cell < claimed.length; cell++) tried += claimed[cell] ? CELL / CLAIMED_STRIDE : CELL;
  const skipped = (2 ** bitsFor(tried / MOST_SEEDS, 2, 8) - 1) * 2 ** 8;
  const { marks, count } = markSeeds(words, claimed, skipped);
  const bits = bitsFor(count >> 2, 4, 22);
  const index = { starts: sharedInts(2 ** bits + 1), positions: sharedInts(count), shift: 32 - bits, skipped };
  countBuckets(words, marks, index);
  fillBuckets(words, marks, index);
  return index;
}

function claimedCells(old: Uint8Array, anchors: Matches): Uint8Array {
  const claimed = new Uint8Array(Math.ceil(old.length / CELL));
  for (let at = 0; at < anchors.length; at += 3) {
    claimed.fill(
      1,
      Math.ceil((anchors[at] + anchors[at + 2]) / CELL),
      Math.floor((anchors[at + 1] + anchors[at + 2]) / CELL),
    );
  }
  return claimed;
}

/** One bit for each position of the old file. */
function markSeeds(words: DataView, claimed: Uint8Array, skipped: number): { marks: Int32Array; count: number } {
  const last = words.byteLength - SEED;
  const marks = new Int32Array(Math.ceil(words.byteLength / 32));
  let count = 0;
  for (let word = 0, previous = 0; word < marks.length; word++) {
    const stride = claimed[word >> 1] ? CLAIMED_STRIDE : 1;
    let bits = 0;
    for (let at = word * 32, end = Math.min(at + 31, last); at <= end; at += stride) {
      const hash = hash8(words, at);
      // Padding would fill one bucket with millions of equal seeds.
      const wanted = hash === previous ? 0 : ((hash & skipped) - 1) >>> 31;
      bits |= wanted << at;
      count += wanted;
      previous = hash;
    }
    marks[word] = bits;
  }
  return { marks, count };
}

/** Leaves each bucket's end in `starts`. */
function countBuckets(words: DataView, marks: Int32Array, { starts, shift }: SeedIndex): void {
  for (let word = 0; word < marks.length; word++) {
    for (let left = marks[word]; left !== 0; left &= left - 1) {
      starts[hash8(words, word * 32 + 31 - Math.clz32(left & -left)) >>> shift]++;
    }
  }
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
}

/** Goes backwards, which turns each bucket's end into its start. */
function fillBuckets(words: DataView, marks: Int32Array, { starts, positions, shift }: SeedIndex): void {
  for (let word = marks.length - 1; word >= 0; word--) {
    for (let left = marks[word]; left !== 0; ) {
      const bit = 31 - Math.clz32(left);
      left ^= 1 << bit;
      positions[--starts[hash8(words, word * 32 + bit) >>> shift]] = word * 32 + bit;
    }
  }
}
