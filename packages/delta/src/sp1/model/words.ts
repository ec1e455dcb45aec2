import { hash, type Mixer } from '../coding/mixer.ts';
import { WORD_BASE, WORD_CHANGE, WORD_DIFFERS, WORD_FAVOURITE, WORD_GUESS } from '../coding/questions.ts';
import type { Window } from './window.ts';
import {
  ABSOLUTE,
  FROM_ORIGIN,
  GUESSES,
  RECENT,
  RELATIVE,
  SAME_VALUE,
  WIDE_VALUE,
  type WordGuesses,
} from './word-guesses.ts';

const SPELLED = GUESSES;
/** In bits. */
const BIAS = 5;

/** A value's rough size and sign. */
const classOf = (value: number): number => (value < 0 ? 33 + Math.clz32(~value) : Math.clz32(value));

/** Codes tables: aligned 32-bit words, each by how much it changed. */
export class Words {
  readonly #window: Window;
  readonly #mixer: Mixer;
  readonly #guesses: WordGuesses;
  /** By the pattern of the words before: the guess, and the base, that served last time. */
  readonly #favourites = new Uint8Array(4096);
  readonly #usualBases = new Uint8Array(4096);
  readonly #bases = new Int32Array(16);
  readonly #distances = new Int32Array(16);
  /** Whether each of the last 32 words changed. */
  #changes = 0;
  /** Four bits each: one more than the guess for each of the last words, or 0 where it did not change; and the last bases. */
  #outcomes = 0;
  #lastBases = 0;

  constructor(window: Window, mixer: Mixer, guesses: WordGuesses) {
    this.#window = window;
    this.#mixer = mixer;
    this.#guesses = guesses;
  }

  /** `from` and `to` are multiples of four. */
  code(from: number, to: number): void {
    const { oldWords, outWords, truthWords, oldBase, newBase } = this.#window;
    const mixer = this.#mixer;
    const guesses = this.#guesses;
    for (let at = from; at < to; at += 4) {
      const value = oldWords.getInt32(at, true);
      const truth = (truthWords.getInt32(at, true) - value) | 0;
      const changes = this.#changes;
      guesses.begin(value, (oldBase + at) | 0, (newBase - oldBase) | 0);
      const shape =
        classOf(value) |
        (guesses.all[ABSOLUTE] === 0 ? 0 : 128) |
        (guesses.all[RELATIVE] === 0 ? 0 : 256) |
        ((at & 4) << 7);
      const before = oldWords.getInt32(at - 4, true);
      const first =
        shape | (classOf(before) << 10) | (classOf(oldWords.getInt32(at + 4, true)) << 17) | (changes << 24);
      let differs = mixer.sureFlag(WORD_DIFFERS, first, truth === 0 ? 0 : 1);
      if (differs < 0) {
        mixer.given(
          first,
          hash(shape, changes & 0xffffff),
          hash(value >> 8, shape | ((changes & 0x3f) << 10)),
          hash(value, before >> 4),
        );
        differs = mixer.flag(WORD_DIFFERS, truth === 0 ? 0 : 1);
      }
      outWords.setInt32(at, differs ? (value + this.#change(at, value, shape, truth)) | 0 : value, true);
      if (!differs) this.#outcomes <<= 4;
      this.#changes = (changes << 1) | differs;
    }
  }

  #change(at: number, value: number, shape: number, truth: number): number {
    const guesses = this.#guesses;
    const pattern = hash(shape, this.#outcomes & 0xffffff);
    let way = this.#favourites[pattern >>> 20];
    let change = guesses.make(way, value, this.#changes);
    const asked = hash(pattern, way | (change === guesses.all[RECENT] ? 16 : 0));
    const sure = change === 0 ? 0 : this.#mixer.sureFlag(WORD_FAVOURITE, asked, change === truth ? 1 : 0);
    if (sure !== 1) {
      way = this.#choose(way, sure === 0, asked, value, shape, truth);
      change = way === SPELLED ? this.#spell(at, value, shape, truth) : guesses.all[way];
      if (way !== SPELLED) this.#favourites[pattern >>> 20] = way;
    }
    this.#outcomes = (this.#outcomes << 4) | (way + 1);
    guesses.learn(value, this.#changes, change, way < SAME_VALUE);
    return change;
  }

  /** Asks of each distinct guess whether it holds, the favourite first. */
  #choose(favourite: number, ruledOut: boolean, asked: number, value: number, shape: number, truth: number): number {
    const { all } = this.#guesses;
    for (let guess = FROM_ORIGIN; guess < RECENT; guess++) this.#guesses.make(guess, value, this.#changes);
    for (let turn = -1, tried = 0; turn < GUESSES; turn++) {
      const guess = turn < 0 ? favourite : turn;
      const change = all[guess];
      if (change === 0 || (tried >> guess) & 1) continue;
      let backers = 0;
      for (let other = 0; other < GUESSES; other++) if (all[other] === change) backers |= 1 << other;
      const first = turn < 0 ? asked : hash(backers, tried | (favourite << 12));
      tried |= backers;
      if (turn < 0 && ruledOut) continue;
      this.#mixer.given(
        first,
        backers | (shape << 12),
        hash(backers, this.#outcomes & 0xffffff),
        hash(change, shape | ((this.#changes & 15) << 10)),
      );
      if (this.#mixer.flag(turn < 0 ? WORD_FAVOURITE : WORD_GUESS + guess, change === truth ? 1 : 0)) return guess;
    }
    return SPELLED;
  }

  /** Codes the change as a distance from one of 16 bases: none, a guess, or an earlier word of the new file. */
  #spell(at: number, value: number, shape: number, truth: number): number {
    const { outWords } = this.#window;
    const mixer = this.#mixer;
    const bases = this.#bases;
    const { all } = this.#guesses;
    bases[1] = all[ABSOLUTE];
    bases[2] = all[RELATIVE];
    bases[3] = all[WIDE_VALUE];
    bases[4] = all[RECENT];
    bases[5] = all[RECENT + 1];
    bases[6] = all[FROM_ORIGIN];
    bases[7] = 0 - value;
    for (let back = 1; back <= 8; back++) bases[7 + back] = outWords.getInt32(at - 4 * back, true) - value;
    const pattern = hash(shape, this.#changes & 0x3f) >>> 20;
    const usual = this.#usualBases[pattern];
    mixer.given(
      usual,
      hash(shape, this.#lastBases & 15),
      hash(usual, this.#outcomes & 0xffffff),
      this.#lastBases & 0xfff,
    );
    const base = mixer.nibble(WORD_BASE, 0, 4, this.#window.encoding ? nearest(bases, usual, truth) : 0);
    this.#usualBases[pattern] = base;
    this.#lastBases = (this.#lastBases << 4) | base;
    mixer.given(
      hash(base, (value + bases[base]) & 15),
      hash(base, shape | ((this.#changes & 0x1f) << 10)),
      hash(base, this.#distances[base]),
      hash(base, base > 6 ? bases[base] : value),
    );
    this.#distances[base] = mixer.signed(WORD_CHANGE, (truth - bases[base]) | 0);
    return (bases[base] + this.#distances[base]) | 0;
  }
}

/** The usual base is cheaper to name, so another must be clearly nearer. */
function nearest(bases: Int32Array, usual: number, truth: number): number {
  let best = usual;
  for (let base = 0, toBeat = Math.clz32(Math.abs(truth - bases[usual])) + BIAS; base < 16; base++) {
    const nearness = Math.clz32(Math.abs(truth - bases[base]));
    if (nearness <= toBeat) continue;
    toBeat = nearness;
    best = base;
  }
  return best;
}
