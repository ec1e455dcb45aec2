import { sortSuffixes } from './suffix-array.ts';

let scratch = new Int32Array(0);

/** The byte before each rotation of the block, in their sorted order, and the rank of the block itself. */
export function burrowsWheeler(block: Uint8Array): { last: Uint8Array; origin: number } {
  const length = block.length;
  if (scratch.length < 2 * length) scratch = new Int32Array(2 * length);
  const [text, sorted] = [scratch.subarray(0, length), scratch.subarray(length, 2 * length)];
  // bzip2 sorts rotations. In a text that is its own least rotation, suffixes fall in the same order.
  const turn = leastRotation(block);
  text.set(block.subarray(turn));
  text.set(block.subarray(0, turn), length - turn);
  sortSuffixes(text, sorted, 256);
  const last = new Uint8Array(length);
  for (let rank = 0; rank < length; rank++) last[rank] = text[(sorted[rank] || length) - 1] >> 1;
  return { last, origin: sorted.indexOf((length - turn) % length) };
}

function leastRotation(block: Uint8Array): number {
  const length = block.length;
  let a = 0;
  let b = 1;
  for (let agreed = 0; a < length && b < length && agreed < length; ) {
    const order =
      block[a + agreed < length ? a + agreed : a + agreed - length] -
      block[b + agreed < length ? b + agreed : b + agreed - length];
    if (order === 0) {
      agreed++;
      continue;
    }
    if (order > 0) a += agreed + 1;
    else b += agreed + 1;
    if (a === b) b++;
    agreed = 0;
  }
  return Math.min(a, b);
}
