import { CandidateFinder } from './candidates.ts';
import { PathFinder } from './cheapest-path.ts';
import { Pair } from './compare.ts';
import { addMatch, forEachGap, type Matches } from './matches.ts';
import type { SeedIndex } from './seed-index.ts';

export interface GapTask {
  old: Uint8Array;
  next: Uint8Array;
  seeds: SeedIndex;
  anchors: Matches;
  from: number;
  to: number;
}

/** The second, fine pass: gives all the matches of one part of the new file, its anchors among them. */
export function fillGaps({ old, next, seeds, anchors, from, to }: GapTask): Matches {
  const pair = new Pair(old, next);
  const [candidates, paths] = [new CandidateFinder(pair, seeds), new PathFinder(pair)];
  const matches: number[] = [];
  let anchor = 0;
  const addAnchorsBefore = (position: number): void => {
    for (; anchor < anchors.length && anchors[anchor] < position; anchor += 3)
      addMatch(matches, anchors[anchor], anchors[anchor + 1], anchors[anchor + 2]);
  };
  forEachGap(anchors, from, to, (start, end, before, after) => {
    addAnchorsBefore(start);
    paths.addPath(matches, candidates.find(start, end, before, after), start, end, before, after);
  });
  addAnchorsBefore(to);
  return Int32Array.from(matches);
}
