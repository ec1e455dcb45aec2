import { type Bits, BitWriter } from './bit-writer.ts';
import { burrowsWheeler } from './burrows-wheeler.ts';
import { checksumOf } from './checksum.ts';
import { BLOCK_MAGIC, GROUP_SIZE, MAX_CODE_LENGTH } from './format.ts';
import { chooseTables, type Tables } from './huffman-tables.ts';

export interface EncodedBlock extends Bits {
  checksum: number;
}

/** Compresses one block from a `BlockCutter`. */
export function encodeBlock({ block }: { block: Uint8Array }): EncodedBlock {
  const checksum = checksumOf(block);
  const { last, origin } = burrowsWheeler(block);
  const used = usedBytes(block);
  const symbols = moveToFront(last, used);
  const tables = chooseTables(symbols, used.length + 2);

  const out = new BitWriter(3 * symbols.length + 16_384);
  for (const half of BLOCK_MAGIC) out.write(half, 24);
  out.write32(checksum);
  out.write(0, 1);
  out.write(origin, 24);
  writeUsedBytes(out, used);
  writeTables(out, tables);
  writeSymbols(out, symbols, tables);
  return { ...out.finish(), checksum };
}

function usedBytes(block: Uint8Array): number[] {
  const seen = new Uint8Array(256);
  for (let at = 0; at < block.length; at++) seen[block[at]] = 1;
  return [...seen.keys()].filter((byte) => seen[byte]);
}

/** Symbols 0 and 1 spell the length of a run of the front byte; a byte at rank n is n + 1; the last symbol ends the block. */
function moveToFront(bytes: Uint8Array, used: number[]): Uint16Array {
  const list = new Uint8Array(256);
  list.set(used);
  const words = new DataView(list.buffer);
  const symbols = new Uint16Array(bytes.length + 1);
  let count = 0;
  for (let at = 0, front = list[0]; ; at++) {
    const start = at;
    while (at < bytes.length && bytes[at] === front) at++;
    for (let run = at - start; run > 0; run = (run - 1) >> 1) symbols[count++] = (run - 1) & 1;
    if (at === bytes.length) break;
    front = bytes[at];
    // Four ranks at a time: each word moves up by a byte, until the one that holds the byte.
    const pattern = Math.imul(front, 0x01010101);
    for (let rank = 0, carried = front; ; rank += 4) {
      const word = words.getInt32(rank, true);
      const others = word ^ pattern;
      const found = (others - 0x01010101) & ~others & 0x80808080;
      const moving = found ^ (found - 1);
      words.setInt32(rank, (((word << 8) | carried) & moving) | (word & ~moving), true);
      carried = word >>> 24;
      if (found === 0) continue;
      symbols[count++] = rank + 4 - (Math.clz32(moving) >> 3);
      break;
    }
  }
  symbols[count++] = used.length + 1;
  return symbols.subarray(0, count);
}

function writeUsedBytes(out: BitWriter, used: number[]): void {
  const rows = new Uint16Array(16);
  for (const byte of used) rows[byte >> 4] |= 0x8000 >> (byte & 15);
  for (const row of rows) out.write(Number(row !== 0), 1);
  for (const row of rows) if (row !== 0) out.write(row, 16);
}

function writeTables(out: BitWriter, { lengths, selectors }: Tables): void {
  out.write(lengths.length, 3);
  out.write(selectors.length, 15);
  const recent = [...lengths.keys()];
  for (const selector of selectors) {
    const rank = recent.indexOf(selector);
    out.write((2 << rank) - 2, rank + 1);
    for (let at = rank; at > 0; at--) recent[at] = recent[at - 1];
    recent[0] = selector;
  }
  for (const row of lengths) {
    let current = row[0];
    out.write(current, 5);
    for (const length of row) {
      for (; current < length; current++) out.write(0b10, 2);
      for (; current > length; current--) out.write(0b11, 2);
      out.write(0, 1);
    }
  }
}

function writeSymbols(out: BitWriter, symbols: Uint16Array, { lengths, selectors }: Tables): void {
  const tables = lengths.map(canonicalCodes);
  for (let group = 0; group < selectors.length; group++) {
    const codes = tables[selectors[group]];
    for (let at = group * GROUP_SIZE, end = Math.min(at + GROUP_SIZE, symbols.length); at < end; at++) {
      const code = codes[symbols[at]];
      out.write(code >> 5, code & 31);
    }
  }
}

/** Each symbol's code, above five bits of its length. */
function canonicalCodes(lengths: Uint8Array): Int32Array {
  const codes = new Int32Array(lengths.length);
  for (let length = 1, code = 0; length <= MAX_CODE_LENGTH; length++, code <<= 1) {
    for (let symbol = 0; symbol < lengths.length; symbol++)
      if (lengths[symbol] === length) codes[symbol] = (code++ << 5) | length;
  }
  return codes;
}
