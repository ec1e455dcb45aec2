import type { AddressMap } from './address-map.ts';
import type { Targets } from './targets.ts';
import { MARGIN, type Window } from './window.ts';

const BRANCH = 6;
const CONDITIONAL = 7;
const PAGE = 8;
const LOW_BITS = 9;

const isAdrp = (word: number): boolean => (word & 0x9f000000) === (0x90000000 | 0);
const pageOffset = (word: number): number => (((word << 8) >> 13) << 14) | (((word >> 29) & 3) << 12);

/** For an add, load or store with twelve bits of offset: by how many bits that is scaled. Otherwise -1. */
function scaleOf(word: number): number {
  if (word >>> 22 === 0x244) return 0;
  if ((word & 0x3b000000) !== 0x39000000) return -1;
  return (word & 0x04800000) === 0x04800000 ? 4 : word >>> 30;
}

/** An address is built in two steps here: `adrp` loads its page, and a later instruction adds the low twelve bits. */
export class Arm64 {
  readonly #window: Window;
  readonly #map: AddressMap;
  readonly #targets: Targets;
  /** For each register: the old page that was last loaded into it, at which old address, and how often it was used since. */
  readonly #pages = new Int32Array(32);
  readonly #loadedAt = new Int32Array(32);
  readonly #uses = new Int32Array(32);

  constructor(window: Window, map: AddressMap, targets: Targets) {
    this.#window = window;
    this.#map = map;
    this.#targets = targets;
  }

  code(from: number, to: number): void {
    const { oldWords, oldBase, end } = this.#window;
    for (let at = from + (-(oldBase + from) & 3); at < to && at + 4 <= end; at += 4) {
      const word = oldWords.getInt32(at, true);
      if ((word & 0x7c000000) === 0x14000000) this.#branch(BRANCH, at, word, 0, 26);
      else if (word >>> 24 === 0x54 || (word & 0x7e000000) === 0x34000000 || (word & 0x3b000000) === 0x18000000)
        this.#branch(CONDITIONAL, at, word, 5, 19);
      else if (isAdrp(word)) this.#page(at, word);
      else if (scaleOf(word) >= 0) this.#lowBits(at, word);
    }
  }

  /** The offset, in words, is the `bits` bits from bit `lowest` up. */
  #branch(kind: number, at: number, word: number, lowest: number, bits: number): void {
    const { truthWords, outWords, oldBase, newBase } = this.#window;
    const field = ((1 << bits) - 1) << lowest;
    const offset = ((word << (32 - bits - lowest)) >> (32 - bits)) << 2;
    const old = (oldBase + at + offset) | 0;
    if (!this.#map.has(old) || this.#window.movesWith(old)) return;
    const actual = truthWords.getInt32(at, true);
    const truth = (newBase + at + (((actual << (32 - bits - lowest)) >> (32 - bits)) << 2)) | 0;
    const worth = actual !== word && ((actual ^ word) & ~field) === 0;
    if (!this.#targets.code(kind, word >>> 26, old, -1, (newBase + at + offset) | 0, truth, worth)) return;
    outWords.setInt32(at, (word & ~field) | ((((this.#targets.target - newBase - at) >> 2) << lowest) & field), true);
  }

  #page(at: number, word: number): void {
    const { oldWords, truthWords, outWords, oldBase, newBase } = this.#window;
    const register = word & 31;
    const page = (((oldBase + at) & ~0xfff) + pageOffset(word)) | 0;
    this.#pages[register] = page;
    this.#loadedAt[register] = oldBase + at;
    this.#uses[register] = 0;
    let low = -1;
    for (let ahead = at + 4; ahead < at + MARGIN && low < 0; ahead += 4) {
      const user = oldWords.getInt32(ahead, true);
      if (((user >> 5) & 31) === register && scaleOf(user) >= 0)
        low = (((user >> 10) & 0xfff) << scaleOf(user)) & 0xfff;
    }
    const old = page + (low < 0 ? 0x800 : low);
    if (!this.#map.has(old)) return;
    const actual = truthWords.getInt32(at, true);
    const here = (newBase + at) & ~0xfff;
    const worth = isAdrp(actual) && pageOffset(actual) !== pageOffset(word);
    if (
      !this.#targets.code(
        PAGE,
        low < 0 ? 1 : 0,
        old,
        ~0xfff,
        (here + pageOffset(word)) | 0,
        (here + pageOffset(actual)) | 0,
        worth,
      )
    )
      return;
    const pages = (this.#targets.target - here) >> 12;
    outWords.setInt32(at, (word & 0x9f00001f) | ((pages & 3) << 29) | (((pages >> 2) & 0x7ffff) << 5), true);
  }

  #lowBits(at: number, word: number): void {
    const { truthWords, outWords, oldBase } = this.#window;
    const register = (word >> 5) & 31;
    const distance = (oldBase + at - this.#loadedAt[register]) >>> 0;
    const scale = scaleOf(word);
    const low = ((word >> 10) & 0xfff) << scale;
    const old = (this.#pages[register] + low) | 0;
    if (register === 31 || distance > 4096 || low > 0xfff || !this.#map.has(old)) return;
    const actual = truthWords.getInt32(at, true);
    const truth = (((actual >> 10) & 0xfff) << scale) & 0xfff;
    const worth = truth !== low && ((actual ^ word) & 0xffc003ff) === 0;
    const uses = Math.min(this.#uses[register], 3);
    const context =
      uses |
      (Math.min(32 - Math.clz32(distance >> 3), 7) << 2) |
      (Number(low < 64) << 5) |
      (Number(register > 18) << 6) |
      (((word >>> 22) & 255) << 8);
    // An add or load into the register itself ends its life as a page.
    this.#uses[register] +=
      (word & 31) === register && (scale === 0 || word & 0x400000) ? 3 : this.#uses[register] < 2 ? 1 : 0;
    if (!this.#targets.code(LOW_BITS, context, old, 0xfff, low, truth, worth)) return;
    outWords.setInt32(at, (word & 0xffc003ff) | ((this.#targets.target >> scale) << 10), true);
  }
}
