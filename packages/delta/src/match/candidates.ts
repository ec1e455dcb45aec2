import { hash8, type Pair } from './compare.ts';
import { SEED, type SeedIndex } from './seed-index.ts';

/** An alignment that is worth weighing from `start` to `end`, and beyond for as long as it does well. */
export interface Candidate {
  start: number;
  end: number;
  offset: number;
}

/** How many entries of a bucket are tried: those nearest to where the last match lay. */
const DEPTH = 12;
const RECENT = 8;
/** Rival entries are compared over this many bytes around the seed. */
const BEHIND = 16;
const AHEAD = 48;
const LONGEST_LOOK_BACK = 512;
/** Looking back ends once this many more bytes have differed than agreed. */
const GIVE_UP = 12;
/** The search resumes this far before the end of an exact run, where a longer one may overlap it. */
const OVERLAP = 4;
/** No offset between files under 2 GiB is this. */
const NONE = -0x80000000;

/** Proposes alignments for the gaps between anchors. It remembers recent ones, since code returns to them. */
export class CandidateFinder {
  readonly #pair: Pair;
  readonly #seeds: SeedIndex;
  readonly #recent = new Int32Array(RECENT);

  constructor(pair: Pair, seeds: SeedIndex) {
    this.#pair = pair;
    this.#seeds = seeds;
  }

  /** The candidates for one gap, by their start. */
  find(from: number, to: number, before: number | undefined, after: number | undefined): Candidate[] {
    const pair = this.#pair;
    const found: Candidate[] = [];
    for (const offset of [after, before]) {
      if (offset === undefined) continue;
      found.push({ start: Math.max(from, -offset), end: to, offset });
      this.#remember(offset);
    }
    const last = Math.min(to, pair.next.length - SEED + 1);
    let misses = 0;
    for (let at = from; at < last; ) {
      const known = this.#recentAt(at);
      const offset = known === NONE ? this.#lookUp(at) : known;
      if (offset === NONE) {
        // Where nothing has matched for long, as in compressed data, the search takes longer steps.
        at += 1 + Math.min(misses++ >> 8, 8) * 2;
        continue;
      }
      misses = 0;
      const run = pair.equalRun(at, offset, to);
      if (offset !== before && offset !== after)
        found.push({ start: this.#reachBack(at, offset, from), end: at + run, offset });
      this.#remember(offset);
      at += Math.max(run - OVERLAP, 1);
    }
    return found.sort((a, b) => a.start - b.start);
  }

  #remember(offset: number): void {
    const recent = this.#recent;
    let moved = offset;
    for (let rank = 0; rank < RECENT; rank++) {
      const displaced = recent[rank];
      recent[rank] = moved;
      if (displaced === offset) return;
      moved = displaced;
    }
  }

  #recentAt(at: number): number {
    const { oldWords, nextWords, old } = this.#pair;
    const low = nextWords.getInt32(at, true);
    for (let rank = 0; rank < RECENT; rank++) {
      const there = at + this.#recent[rank];
      if (there < 0 || there > old.length - SEED || oldWords.getInt32(there, true) !== low) continue;
      if (oldWords.getInt32(there + 4, true) === nextWords.getInt32(at + 4, true)) return there - at;
    }
    return NONE;
  }

  /** The offset whose surroundings agree best, among those that have this seed. */
  #lookUp(at: number): number {
    const pair = this.#pair;
    const { oldWords, nextWords } = pair;
    const { starts, positions, shift, skipped } = this.#seeds;
    const hash = hash8(nextWords, at);
    if ((hash & skipped) !== 0) return NONE;
    const bucket = hash >>> shift;
    const expected = at + this.#recent[0];
    let first = starts[bucket];
    let end = starts[bucket + 1];
    if (end - first > DEPTH) {
      first = Math.min(Math.max(firstFrom(positions, first, end, expected) - (DEPTH >> 1), first), end - DEPTH);
      end = first + DEPTH;
    }
    const low = nextWords.getInt32(at, true);
    let best = NONE;
    let bestScore = -Infinity;
    for (let entry = first; entry < end; entry++) {
      const there = positions[entry];
      if (oldWords.getInt32(there, true) !== low) continue;
      const run = pair.equalRun(at, there - at, Math.min(at + 256, pair.next.length));
      if (run < SEED) continue;
      const score =
        run - 2 * pair.mismatches(at - BEHIND, there - at, BEHIND + AHEAD) + Math.clz32(Math.abs(there - expected));
      if (score > bestScore) {
        bestScore = score;
        best = there - at;
      }
    }
    return best;
  }

  /** Goes back for as long as more bytes agree than differ. */
  #reachBack(at: number, offset: number, from: number): number {
    const { old, next } = this.#pair;
    const limit = Math.max(from, -offset, at - LONGEST_LOOK_BACK);
    let start = at;
    for (let back = at - 1, behind = 0; back >= limit && behind < GIVE_UP; back--) {
      behind += next[back] === old[back + offset] ? -1 : 1;
      if (behind < 0) {
        behind = 0;
        start = back;
      }
    }
    return start;
  }
}

function firstFrom(sorted: Int32Array, from: number, to: number, value: number): number {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (sorted[middle] < value) from = middle + 1;
    else to = middle;
  }
  return from;
}
