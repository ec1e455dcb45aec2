import { BlockCutter } from '../bzip2/block-cutter.ts';
import { Pair } from '../match/compare.ts';
import { forEachGap, type Matched } from '../match/matches.ts';
import { CONTROL_SIZE, writeNumber } from './format.ts';

// Each of a patch's three sections, cut into blocks for bzip2. None is ever held whole: the diffs are as long as the file.

export function cutControls({ next, matches }: Matched): Uint8Array[] {
  const cutter = new BlockCutter();
  const entry = Buffer.alloc(CONTROL_SIZE);
  // A patch starts at the start of both files, so an empty match leads unless a real one is there.
  const all =
    next.length === 0 || (matches[0] === 0 && matches[2] === 0) ? matches : Int32Array.from([0, 0, 0, ...matches]);
  for (let at = 0; at < all.length; at += 3) {
    const [start, end, offset] = [all[at], all[at + 1], all[at + 2]];
    const isLast = at + 3 === all.length;
    writeNumber(entry, 0, end - start);
    writeNumber(entry, 8, (isLast ? next.length : all[at + 3]) - end);
    writeNumber(entry, 16, isLast ? 0 : all[at + 3] + all[at + 5] - (end + offset));
    for (let byte = 0; byte < CONTROL_SIZE; byte++) cutter.add(entry[byte], 1);
  }
  return cutter.finish();
}

export function cutDiffs({ old, next, matches }: Matched): Uint8Array[] {
  const cutter = new BlockCutter();
  const pair = new Pair(old, next);
  for (let match = 0; match < matches.length; match += 3) {
    const [end, offset] = [matches[match + 1], matches[match + 2]];
    for (let at = matches[match]; at < end; ) {
      const difference = (next[at] - old[at + offset]) & 255;
      const times = difference === 0 ? pair.equalRun(at, offset, end) : 1;
      cutter.add(difference, times);
      at += times;
    }
  }
  return cutter.finish();
}

export function cutExtras({ next, matches }: Matched): Uint8Array[] {
  const cutter = new BlockCutter();
  forEachGap(matches, 0, next.length, (start, end) => {
    for (let at = start; at < end; at++) cutter.add(next[at], 1);
  });
  return cutter.finish();
}
