import type { BitCoder } from './arithmetic.ts';
import { logisticTables, MOST_ODDS } from './logistic.ts';
import { QUESTIONS } from './questions.ts';

const FLAG_BITS = 20;
const LINE_BITS = 16;
const FIRST_WEIGHT = 26000;
const LEARNING = 14;
const MOST_USES = 255;
/** A counter this near to certainty decides alone. */
const SURE = 2 ** 31 - 2 ** 24;
/** A bit that was foreseen this well, in 65536ths, leaves the weights as they are. */
const SMALL_ERROR = 256;

/** Mixes two words into one. */
export function hash(a: number, b: number): number {
  const mixed = (Math.imul(a, 0x2c1b3c6d) + b) | 0;
  return Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39);
}

/**
 * Codes bits under four contexts at once. Each context has a counter; their log-odds are summed with weights that learn
 * whom to believe. A counter is a word: its chance less a half in the top 22 bits, then how often it was used.
 * The four are written out one by one, which is several times as fast as a loop over them.
 */
export class Mixer {
  readonly #coder: BitCoder;
  /** First the flags' counters, then lines of 16 words for half a byte each: a check, and a tree of 15 counters. */
  readonly #counters = new Int32Array(2 ** FLAG_BITS + 16 * 2 ** LINE_BITS);
  readonly #weights = new Int32Array(QUESTIONS * 16).fill(FIRST_WEIGHT);
  readonly #rates = Int32Array.from({ length: MOST_USES + 1 }, (_, uses) => Math.floor(131_072 / (2 * uses + 3)));
  /** A counter that has seen little has a weight of its own. */
  readonly #experience = Uint8Array.from({ length: MOST_USES + 1 }, (_, uses) =>
    uses < 2 ? 0 : uses < 6 ? 1 : uses < 32 ? 2 : 3,
  );
  readonly #squash: Uint16Array;
  readonly #stretch: Int16Array;
  readonly #contexts = new Int32Array(4);

  constructor(coder: BitCoder) {
    this.#coder = coder;
    ({ squash: this.#squash, stretch: this.#stretch } = logisticTables());
  }

  /** Sets the contexts for the flags and symbols that follow. */
  given(a: number, b: number, c: number, d: number): this {
    const contexts = this.#contexts;
    contexts[0] = a;
    contexts[1] = b;
    contexts[2] = c;
    contexts[3] = d;
    return this;
  }

  /** Codes a flag by its first context alone if that has almost never been wrong. Otherwise it gives -1, and `flag` must follow. */
  sureFlag(question: number, context: number, bit: number): number {
    const slot = hash(4 * question, context) >>> (32 - FLAG_BITS);
    const counter = this.#counters[slot];
    if (counter < SURE && counter > -SURE) return -1;
    const coded = this.#coder.code(bit, ((counter >> 16) + 32_768) | 1);
    this.#counters[slot] = counted(counter, coded, this.#rates);
    return coded;
  }

  /** Each question has counters and weights of its own. */
  flag(question: number, bit: number): number {
    const contexts = this.#contexts;
    const a = hash(4 * question, contexts[0]) >>> (32 - FLAG_BITS);
    const b = hash(4 * question + 1, contexts[1]) >>> (32 - FLAG_BITS);
    const c = hash(4 * question + 2, contexts[2]) >>> (32 - FLAG_BITS);
    const d = hash(4 * question + 3, contexts[3]) >>> (32 - FLAG_BITS);
    return this.#mix(question, a, b, c, d, bit);
  }

  /** Codes up to four bits, highest first. `prefix` stands for what came before them in the same value. */
  nibble(question: number, prefix: number, bits: number, value: number, firstPrefix = prefix): number {
    const contexts = this.#contexts;
    const a = this.#line(hash(hash(4 * question, contexts[0]), firstPrefix));
    const b = this.#line(hash(hash(4 * question + 1, contexts[1]), prefix));
    const c = this.#line(hash(hash(4 * question + 2, contexts[2]), prefix));
    const d = this.#line(hash(hash(4 * question + 3, contexts[3]), prefix));
    let node = 1;
    for (let bit = bits - 1; bit >= 0; bit--) {
      node = 2 * node + this.#mix(question, a + node, b + node, c + node, d + node, (value >> bit) & 1);
    }
    return node - (1 << bits);
  }

  /** Takes two questions. */
  byte(question: number, value: number): number {
    const high = this.nibble(question, 0, 4, value >> 4);
    return (high << 4) | this.nibble(question + 1, high, 4, value);
  }

  /** Codes 32 unsigned bits: how many are significant, then those below the first. Takes three questions. */
  number(question: number, value: number): number {
    const known = 32 - Math.clz32(value);
    let length = this.nibble(question, 0, 4, Math.min(known, 15));
    if (length === 15) length += this.nibble(question, 1, 4, Math.min(known - 15, 15));
    if (length === 30) length = Math.min(length + this.nibble(question, 2, 2, known - 30), 32);
    let coded = length === 0 ? 0 : 1;
    for (let left = length - 1; left > 0; ) {
      const bits = ((left - 1) & 3) + 1;
      const prefix = hash(coded, length);
      left -= bits;
      // The last four bits show alignment, so the first context sees them apart from the bits above.
      coded =
        (coded << bits) |
        this.nibble(
          question + (left > 0 ? 1 : 2),
          prefix,
          bits,
          value >> left,
          left > 0 ? prefix : Math.min(length, 6),
        );
    }
    return coded;
  }

  /** Codes a signed word: its sign, then its size. Takes four questions, and spoils the contexts. */
  signed(question: number, value: number): number {
    const negative = this.flag(question + 3, value >>> 31);
    for (let input = 0; input < 4; input++) this.#contexts[input] ^= 0 - negative;
    const size = this.number(question, negative ? (0 - value) | 0 : value);
    return negative ? (0 - size) | 0 : size;
  }

  #line(check: number): number {
    const counters = this.#counters;
    const line = (1 << FLAG_BITS) + ((check >>> (32 - LINE_BITS)) << 4);
    if (counters[line] !== check) {
      counters[line] = check;
      for (let node = 1; node < 16; node++) counters[line + node] = 0;
    }
    return line;
  }

  #mix(question: number, slotA: number, slotB: number, slotC: number, slotD: number, bit: number): number {
    const counters = this.#counters;
    const weights = this.#weights;
    const stretch = this.#stretch;
    const experience = this.#experience;
    const a = counters[slotA];
    const b = counters[slotB];
    const c = counters[slotC];
    const d = counters[slotD];
    const oddsA = stretch[(a >> 20) + 2048];
    const oddsB = stretch[(b >> 20) + 2048];
    const oddsC = stretch[(c >> 20) + 2048];
    const oddsD = stretch[(d >> 20) + 2048];
    const weightA = (question << 4) | experience[a & MOST_USES];
    const weightB = (question << 4) | 4 | experience[b & MOST_USES];
    const weightC = (question << 4) | 8 | experience[c & MOST_USES];
    const weightD = (question << 4) | 12 | experience[d & MOST_USES];
    const sum =
      (Math.imul(weights[weightA] >> 4, oddsA) +
        Math.imul(weights[weightB] >> 4, oddsB) +
        Math.imul(weights[weightC] >> 4, oddsC) +
        Math.imul(weights[weightD] >> 4, oddsD)) >>
      12;
    const chance = this.#squash[Math.max(Math.min(sum, MOST_ODDS), -MOST_ODDS) + MOST_ODDS];
    const coded = this.#coder.code(bit, chance);
    const error = (coded << 16) - chance;
    if (error > SMALL_ERROR || error < -SMALL_ERROR) {
      weights[weightA] += (Math.imul(oddsA, error) + (1 << (LEARNING - 1))) >> LEARNING;
      weights[weightB] += (Math.imul(oddsB, error) + (1 << (LEARNING - 1))) >> LEARNING;
      weights[weightC] += (Math.imul(oddsC, error) + (1 << (LEARNING - 1))) >> LEARNING;
      weights[weightD] += (Math.imul(oddsD, error) + (1 << (LEARNING - 1))) >> LEARNING;
    }
    const rates = this.#rates;
    counters[slotA] = counted(a, coded, rates);
    counters[slotB] = counted(b, coded, rates);
    counters[slotC] = counted(c, coded, rates);
    counters[slotD] = counted(d, coded, rates);
    return coded;
  }
}

/** Moves a counter towards the bit, by less the more it has seen. */
function counted(counter: number, bit: number, rates: Int32Array): number {
  const uses = counter & MOST_USES;
  const distance = (bit << 15) - 16_384 - bit - (counter >> 17);
  return (counter + ((Math.imul(distance, rates[uses]) >> 9) << 10) + ((uses - MOST_USES) >>> 31)) | 0;
}
