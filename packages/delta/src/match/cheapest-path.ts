import type { Candidate } from './candidates.ts';
import type { Pair } from './compare.ts';
import { addMatch } from './matches.ts';

// What each choice adds to a compressed patch, in half bits.
const NEW_MATCH = 112;
const NEW_LITERAL = 16;
const LITERAL = 8;
const REPEATED_LITERAL = 2;
const FIRST_MISMATCH = 24;
const FURTHER_MISMATCH = 14;
/** Addresses that moved together differ by the same amount, which compresses well. */
const FAMILIAR_MISMATCH = 10;

const MOST_ACTIVE = 12;
const AS_LITERAL = -0x80000000;
// The fields of an active alignment.
const OFFSET = 0;
const END = 1;
const COST = 2;
const ENTERED = 3;
const HISTORY = 4;
const DIFFERED = 5;
const FIELDS = 6;

/** Chooses, byte by byte, the cheapest way through a gap's candidates: a Viterbi search with one state for each. */
export class PathFinder {
  readonly #pair: Pair;
  readonly #active = new Int32Array(MOST_ACTIVE * FIELDS);
  #count = 0;
  /** For each position, the last step of the cheapest path to it: its offset, and where it began. */
  #steps = new Int32Array(0);

  constructor(pair: Pair) {
    this.#pair = pair;
  }

  addPath(matches: number[], candidates: Candidate[], from: number, to: number, before?: number, after?: number): void {
    if (this.#steps.length < 2 * (to - from + 1)) this.#steps = new Int32Array(4 * (to - from + 1));
    const steps = this.#steps;
    this.#count = 0;
    if (before !== undefined) this.#activate({ start: from, end: to, offset: before }, 0, from);
    const cheapest = this.#search(candidates, from, to);

    // Running on into the next anchor saves starting a match there.
    for (let state = 0; state < this.#count * FIELDS; state += FIELDS) {
      if (this.#active[state + OFFSET] !== after || this.#active[state + COST] > cheapest + NEW_MATCH) continue;
      steps[2 * (to - from)] = after;
      steps[2 * (to - from) + 1] = this.#active[state + ENTERED];
    }
    const ends: number[] = [];
    for (let end = to; end > from; end = steps[2 * (end - from) + 1]) ends.push(end);
    for (const end of ends.reverse()) {
      const offset = steps[2 * (end - from)];
      if (offset !== AS_LITERAL) addMatch(matches, steps[2 * (end - from) + 1], end, offset);
    }
  }

  #search(candidates: Candidate[], from: number, to: number): number {
    const { old, next } = this.#pair;
    const active = this.#active;
    const steps = this.#steps;
    let cheapest = 0;
    let literal = NEW_LITERAL;
    let literalFrom = from;
    let waiting = 0;
    for (let at = from; at < to; at++) {
      const entry = cheapest + NEW_MATCH;
      while (waiting < candidates.length && candidates[waiting].start <= at)
        this.#activate(candidates[waiting++], entry, at);
      const byte = next[at];
      if (cheapest + NEW_LITERAL < literal) {
        literal = cheapest + NEW_LITERAL;
        literalFrom = at;
      }
      literal += at > 0 && byte === next[at - 1] ? REPEATED_LITERAL : LITERAL;
      cheapest = literal;
      let bestOffset = AS_LITERAL;
      let bestFrom = literalFrom;

      for (let state = (this.#count - 1) * FIELDS; state >= 0; state -= FIELDS) {
        const offset = active[state + OFFSET];
        let cost = active[state + COST];
        if (at + offset >= old.length || (cost > entry && at >= active[state + END])) {
          this.#drop(state);
          continue;
        }
        if (cost > entry) {
          cost = entry;
          active[state + ENTERED] = at;
        }
        const difference = (byte - old[at + offset]) & 255;
        if (difference !== 0) cost += mismatchCost(active, state, at, difference);
        active[state + COST] = cost;
        if (cost <= cheapest) {
          cheapest = cost;
          bestOffset = offset;
          bestFrom = active[state + ENTERED];
        }
      }
      steps[2 * (at + 1 - from)] = bestOffset;
      steps[2 * (at + 1 - from) + 1] = bestFrom;
    }
    return cheapest;
  }

  #activate({ offset, end }: Candidate, cost: number, at: number): void {
    const active = this.#active;
    let state = 0;
    for (; state < this.#count * FIELDS; state += FIELDS) {
      if (active[state + OFFSET] !== offset) continue;
      active[state + END] = Math.max(active[state + END], end);
      return;
    }
    if (this.#count === MOST_ACTIVE) return;
    this.#count++;
    active[state + OFFSET] = offset;
    active[state + END] = end;
    active[state + COST] = cost;
    active[state + ENTERED] = at;
    active[state + HISTORY] = 0;
    active[state + DIFFERED] = -2;
  }

  #drop(state: number): void {
    const last = --this.#count * FIELDS;
    for (let field = 0; field < FIELDS; field++) this.#active[state + field] = this.#active[last + field];
  }
}

/** HISTORY holds the last four differences, a byte each. */
function mismatchCost(active: Int32Array, state: number, at: number, difference: number): number {
  const history = active[state + HISTORY];
  const follows = active[state + DIFFERED] === at - 1;
  active[state + DIFFERED] = at;
  active[state + HISTORY] = (history << 8) | difference;
  const others = history ^ Math.imul(difference, 0x01010101);
  if (((others - 0x01010101) & ~others & 0x80808080) !== 0) return FAMILIAR_MISMATCH;
  return follows ? FURTHER_MISMATCH : FIRST_MISMATCH;
}
