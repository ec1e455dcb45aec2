import type { AddressMap } from './address-map.ts';
import type { Targets } from './targets.ts';
import { MARGIN, type Window } from './window.ts';

const BRANCH = 10;
const THUMB_BRANCH = 11;
const POINTER = 12;
const LOW_HALF = 13;
const POOL_OFFSET = 14;

const halfOf = (word: number): number => ((word >> 4) & 0xf000) | (word & 0xfff);

/** 32-bit ARM: branches in both instruction sets, addresses built by `movw` and `movt`, and the pools among the code. */
export class Arm32 {
  readonly #window: Window;
  readonly #map: AddressMap;
  readonly #targets: Targets;
  /** For each register: the old address of the pool word that was last loaded into it. */
  readonly #loaded = new Int32Array(16);
  /** For pool words that are added to the program counter, by the low bits of their address: that address, and how far behind it the counter was. */
  readonly #pools = new Int32Array(2 * 2048);

  constructor(window: Window, map: AddressMap, targets: Targets) {
    this.#window = window;
    this.#map = map;
    this.#targets = targets;
  }

  code(from: number, to: number): void {
    const { oldWords, oldBase, end } = this.#window;
    for (let at = from + (-(oldBase + from) & 3); at < to && at + 4 <= end; at += 4) {
      const word = oldWords.getInt32(at, true);
      const here = (oldBase + at) | 0;
      if (this.#poolWord(at, word)) continue;
      if ((word & 0x0e000000) === 0x0a000000) this.#branch(at, word);
      else if ((word & 0x0ff00000) === 0x03000000) this.#lowHalf(at, word);
      else if ((word & 0x0fff0000) === 0x059f0000) this.#loaded[(word >> 12) & 15] = here + 8 + (word & 0xfff);
      else if ((word & 0x0fff0ff0) === 0x008f0000 || (word & 0x0fff0ff0) === 0x079f0000)
        this.#addsCounter(word & 15, here + 8);
    }
  }

  /** Gives the place to go on from. */
  codeThumb(from: number, to: number): number {
    const { oldWords, oldBase, end } = this.#window;
    let at = from + ((oldBase + from) & 1);
    for (; at < to && at + 4 <= end; at += 2) {
      const word = oldWords.getInt32(at, true);
      const here = (oldBase + at) | 0;
      if (((here & 3) === 0 && this.#poolWord(at, word)) || (isThumbBranch(word) && this.#thumbBranch(at, word)))
        at += 2;
      else if ((word & 0xf800) === 0x4800) this.#loaded[(word >> 8) & 7] = (here & ~3) + 4 + 4 * (word & 255);
      else if ((word & 0xffff) === 0xf8df) this.#loaded[word >>> 28] = (here & ~3) + 4 + ((word >> 16) & 0xfff);
      else if ((word & 0xff78) === 0x4478) this.#addsCounter((word & 7) | ((word >> 4) & 8), here + 4);
    }
    return at;
  }

  #addsCounter(register: number, counter: number): void {
    const pool = this.#loaded[register];
    this.#pools[(pool >> 1) & 0xffe] = pool;
    this.#pools[((pool >> 1) & 0xffe) + 1] = pool - counter;
  }

  #poolWord(at: number, word: number): boolean {
    const { truthWords, outWords, oldBase, newBase } = this.#window;
    const here = (oldBase + at) | 0;
    const isOffset = this.#pools[(here >> 1) & 0xffe] === here;
    const behind = this.#pools[((here >> 1) & 0xffe) + 1];
    const old = isOffset ? (here - behind + word) | 0 : word;
    if (!this.#map.has(old) || (!isOffset && this.#map.low === 0)) return false;
    const newFrom = isOffset ? (newBase + at - behind) | 0 : 0;
    const truth = (newFrom + truthWords.getInt32(at, true)) | 0;
    const stay = (newFrom + word) | 0;
    if (
      !this.#targets.code(
        isOffset ? POOL_OFFSET : POINTER,
        word & 3,
        old,
        -1,
        stay,
        truth,
        truth !== stay && this.#map.mayHaveNow(truth),
      )
    )
      return false;
    outWords.setInt32(at, this.#targets.target - newFrom, true);
    return true;
  }

  #branch(at: number, word: number): void {
    const { truthWords, outWords, oldBase, newBase } = this.#window;
    const offset = 8 + ((word << 8) >> 6);
    const old = (oldBase + at + offset) | 0;
    if (!this.#map.has(old) || this.#window.movesWith(old)) return;
    const actual = truthWords.getInt32(at, true);
    const truth = (newBase + at + 8 + ((actual << 8) >> 6)) | 0;
    if (
      !this.#targets.code(
        BRANCH,
        word >>> 24,
        old,
        -1,
        (newBase + at + offset) | 0,
        truth,
        actual !== word && (actual ^ word) >>> 24 === 0,
      )
    )
      return;
    outWords.setInt32(at, (word & 0xff000000) | (((this.#targets.target - newBase - at - 8) >> 2) & 0xffffff), true);
  }

  /** The `movt` that follows has the upper half, which seldom changes. */
  #lowHalf(at: number, word: number): void {
    const { oldWords, truthWords, outWords } = this.#window;
    let ahead = at + 4;
    while (ahead < at + MARGIN && (oldWords.getInt32(ahead, true) & 0x0ff0f000) !== (0x03400000 | (word & 0xf000)))
      ahead += 4;
    if (ahead === at + MARGIN) return;
    const old = (halfOf(oldWords.getInt32(ahead, true)) << 16) | halfOf(word);
    if (!this.#map.has(old)) return;
    const actual = truthWords.getInt32(at, true);
    const worth = actual !== word && ((actual ^ word) & 0xfff0f000) === 0;
    if (!this.#targets.code(LOW_HALF, 0, old, 0xffff, halfOf(word), halfOf(actual), worth)) return;
    const { target } = this.#targets;
    outWords.setInt32(at, (word & 0xfff0f000) | ((target & 0xf000) << 4) | (target & 0xfff), true);
  }

  #thumbBranch(at: number, word: number): boolean {
    const { truthWords, outWords, oldBase, newBase } = this.#window;
    // `blx` counts from a whole word.
    const whole = word & 0x10000000 ? -1 : ~3;
    const old = (((oldBase + at + 4) & whole) + thumbOffset(word)) | 0;
    if (!this.#map.has(old)) return false;
    if (this.#window.movesWith(old)) return true;
    const actual = truthWords.getInt32(at, true);
    const newFrom = (newBase + at + 4) & whole;
    const worth = actual !== word && ((actual ^ word) & 0xd000f800) === 0;
    if (
      !this.#targets.code(
        THUMB_BRANCH,
        (word >> 28) & 5,
        old,
        -1,
        (newFrom + thumbOffset(word)) | 0,
        (newFrom + thumbOffset(actual)) | 0,
        worth,
      )
    )
      return false;
    const offset = (this.#targets.target - newFrom) | 0;
    const sign = (offset >> 24) & 1;
    const upper = ((((offset >> 23) ^ sign ^ 1) & 1) << 29) | ((((offset >> 22) ^ sign ^ 1) & 1) << 27);
    outWords.setInt32(
      at,
      (word & 0xd000f800) | (sign << 10) | ((offset >> 12) & 0x3ff) | upper | (((offset >> 1) & 0x7ff) << 16),
      true,
    );
    return true;
  }
}

/** `bl`, `blx` or a wide `b`, with its first half in the low bits. */
const isThumbBranch = (word: number): boolean => (word & 0xf800) === 0xf000 && word < 0 && (word & 0x50000000) !== 0;

function thumbOffset(word: number): number {
  const sign = (word >> 10) & 1;
  const upper = ((((word >> 29) ^ sign ^ 1) & 1) << 23) | ((((word >> 27) ^ sign ^ 1) & 1) << 22);
  return ((0 - sign) << 24) | upper | ((word & 0x3ff) << 12) | (((word >> 16) & 0x7ff) << 1);
}
