import { bitsFor, hash8, sharedInts, wordsOf } from './compare.ts';
import { forEachGap, type Matches } from './matches.ts';
import { T } from './tune.ts';

export const SEED = 8;
const CELL = 64;
/** Old bytes that an anchor has claimed are seldom wanted twice, so only one position in this many is indexed. */
const CLAIMED_STRIDE = T('CS', 4);
const MOST_DENSE_POSITIONS = 2 ** 25;

/** Positions in the old file, by the hash of their eight bytes. Bucket `b` is `positions[starts[b]..starts[b + 1]]`, rising. */
export interface SeedIndex {
  starts: Int32Array;
  positions: Int32Array;
  shift: number;
}

/** Indexes only what the gaps between the anchors could ask for, which keeps it small when little has changed. */
export function indexSeeds({ old, next, anchors }: { old: Uint8Array; next: Uint8Array; anchors: Matches }): SeedIndex {
  const words = wordsOf(old);
  const { marks, count } = markWanted(old, claimedCells(old, anchors), seedsInGaps(next, anchors));
  const bits = bitsFor(count >> T('BB', 2), 4, 24);
  const shift = 32 - bits;
  const [starts, positions] = [sharedInts(2 ** bits + 1), sharedInts(count)];
  countBuckets(words, marks, starts, shift);
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  fillBuckets(words, marks, { starts, positions, shift });
  return { starts, positions, shift };
}

/** A Bloom filter with one hash. */
function seedsInGaps(next: Uint8Array, anchors: Matches): Int32Array {
  let total = 0;
  forEachGap(anchors, 0, next.length, (start, end) => {
    total += end - start;
  });
  const bits = bitsFor(total, 7, 24) + 3;
  const filter = new Int32Array(2 ** (bits - 5));
  const words = wordsOf(next);
  forEachGap(anchors, 0, next.length - SEED + 1, (start, end) => {
    for (let at = start; at < end; at++) {
      const bit = hash8(words, at) >>> (32 - bits);
      filter[bit >> 5] |= 1 << bit;
    }
  });
  return filter;
}

function claimedCells(old: Uint8Array, anchors: Matches): Uint8Array {
  const claimed = new Uint8Array(Math.ceil(old.length / CELL));
  for (let at = 0; at < anchors.length; at += 3) {
    claimed.fill(1, Math.ceil((anchors[at] + anchors[at + 2]) / CELL), Math.floor((anchors[at + 1] + anchors[at + 2]) / CELL));
  }
  return claimed;
}

/** One bit for each position of the old file. */
function markWanted(old: Uint8Array, claimed: Uint8Array, filter: Int32Array): { marks: Int32Array; count: number } {
  const words = wordsOf(old);
  const marks = new Int32Array(Math.ceil(old.length / 32));
  const shift = Math.clz32(filter.length) - 4;
  let free = 0;
  for (let cell = 0; cell < claimed.length; cell++) free += 1 - claimed[cell];
  const freeStride = Math.ceil((free * CELL + 1) / MOST_DENSE_POSITIONS);
  const claimedStride = Math.max(CLAIMED_STRIDE, freeStride, Math.ceil(old.length / MOST_DENSE_POSITIONS));
  let count = 0;
  let previous = 0;
  for (let at = 0; at <= old.length - SEED; at += claimed[(at / CELL) | 0] ? claimedStride : freeStride) {
    const hash = hash8(words, at);
    const bit = hash >>> shift;
    // Padding would fill one bucket with millions of equal seeds.
    const wanted = hash === previous ? 0 : (filter[bit >> 5] >>> bit) & 1;
    marks[at >> 5] |= wanted << at;
    count += wanted;
    previous = hash;
  }
  return { marks, count };
}

function countBuckets(words: DataView, marks: Int32Array, counts: Int32Array, shift: number): void {
  for (let word = 0; word < marks.length; word++) {
    for (let left = marks[word]; left !== 0; left &= left - 1) {
      counts[hash8(words, word * 32 + 31 - Math.clz32(left & -left)) >>> shift]++;
    }
  }
}

/** Goes backwards, which turns each bucket's end in `starts` into its start. */
function fillBuckets(words: DataView, marks: Int32Array, { starts, positions, shift }: SeedIndex): void {
  for (let word = marks.length - 1; word >= 0; word--) {
    for (let left = marks[word]; left !== 0; ) {
      const bit = 31 - Math.clz32(left);
      left ^= 1 << bit;
      positions[--starts[hash8(words, word * 32 + bit) >>> shift]] = word * 32 + bit;
    }
  }
}
