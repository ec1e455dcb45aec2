import { GROUP_SIZE, MAX_TABLES } from './format.ts';

const LONGEST_CODE = 17;
const ROUNDS = 3;

export interface Tables {
  /** Each table's code length for each symbol. */
  lengths: Uint8Array[];
  /** The table for each group of symbols. */
  selectors: Uint8Array;
}

/** Clusters the groups: each round gives a group its cheapest table, then fits each table to its groups. */
export function chooseTables(symbols: Uint16Array, alphabet: number): Tables {
  const count = Math.min(2 + Math.floor(Math.sqrt(symbols.length / 1500)), MAX_TABLES);
  const selectors = firstGuess(symbols, count);
  let lengths = fitTables(symbols, selectors, count, alphabet);
  for (let round = 0; round < ROUNDS; round++) {
    select(symbols, selectors, lengths);
    lengths = fitTables(symbols, selectors, count, alphabet);
  }
  return { lengths, selectors };
}

/** Equal shares of the groups, from the most predictable to the least. */
function firstGuess(symbols: Uint16Array, count: number): Uint8Array {
  const weights = new Uint16Array(Math.ceil(symbols.length / GROUP_SIZE));
  for (let at = 0; at < symbols.length; at++) weights[(at / GROUP_SIZE) | 0] += 32 - Math.clz32(symbols[at]);
  const sorted = weights.toSorted();
  const limits = Array.from(
    { length: count - 1 },
    (_, table) => sorted[Math.floor(((table + 1) * sorted.length) / count)],
  );
  return new Uint8Array(weights.map((weight) => limits.reduce((table, limit) => table + Number(weight > limit), 0)));
}

function select(symbols: Uint16Array, selectors: Uint8Array, lengths: Uint8Array[]): void {
  // Three tables' costs share a word, ten bits each, so that two additions price a symbol in all six.
  const packed = new Int32Array(2 * lengths[0].length);
  for (const [table, row] of lengths.entries()) {
    for (let symbol = 0; symbol < row.length; symbol++)
      packed[2 * symbol + Math.floor(table / 3)] |= row[symbol] << (10 * (table % 3));
  }
  for (let group = 0, previous = 0; group < selectors.length; group++) {
    let low = 0;
    let high = 0;
    for (let at = group * GROUP_SIZE, end = Math.min(at + GROUP_SIZE, symbols.length); at < end; at++) {
      low += packed[2 * symbols[at]];
      high += packed[2 * symbols[at] + 1];
    }
    for (let table = 0, least = 1024; table < lengths.length; table++) {
      // Staying with a table takes a shorter selector.
      const cost = (((table < 3 ? low : high) >> (10 * (table % 3))) & 1023) + (table === previous ? 0 : 2);
      if (cost >= least) continue;
      least = cost;
      selectors[group] = table;
    }
    previous = selectors[group];
  }
}

function fitTables(symbols: Uint16Array, selectors: Uint8Array, count: number, alphabet: number): Uint8Array[] {
  const counts = new Int32Array(count * alphabet);
  for (let group = 0; group < selectors.length; group++) {
    const row = selectors[group] * alphabet;
    for (let at = group * GROUP_SIZE, end = Math.min(at + GROUP_SIZE, symbols.length); at < end; at++)
      counts[row + symbols[at]]++;
  }
  return Array.from({ length: count }, (_, table) =>
    codeLengths(counts.subarray(table * alphabet, (table + 1) * alphabet)),
  );
}

/** Huffman's method, with two queues. Every symbol gets a code; rare ones are counted as commoner until none is too long. */
function codeLengths(counts: Int32Array): Uint8Array {
  const size = counts.length;
  const order = counts.map((count, symbol) => count * 512 + symbol).sort();
  const [weights, parents, depths] = [new Int32Array(2 * size), new Int32Array(2 * size), new Uint8Array(2 * size)];
  for (let floor = 1; ; floor *= 2) {
    for (let leaf = 0; leaf < size; leaf++) weights[leaf] = Math.max(order[leaf] >> 9, floor);
    for (let made = size, leaf = 0, branch = size; made < 2 * size - 1; made++) {
      weights[made] = 0;
      for (let child = 0; child < 2; child++) {
        const lightest = leaf < size && (branch === made || weights[leaf] <= weights[branch]) ? leaf++ : branch++;
        weights[made] += weights[lightest];
        parents[lightest] = made;
      }
    }
    for (let node = 2 * size - 3; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
    if (depths[0] <= LONGEST_CODE) break;
  }
  const lengths = new Uint8Array(size);
  for (let leaf = 0; leaf < size; leaf++) lengths[order[leaf] & 511] = depths[leaf];
  return lengths;
}
