// The golden patches apply to what this file, containers.ts and processors.ts make, so their bytes must not change.

import { containers, HEADERS_SIZE } from './containers.ts';
import { noise } from './files.ts';
import { processors } from './processors.ts';

export const targets = [
  ...['elf', 'pe', 'macho'].flatMap((container) => [`${container}-x64`, `${container}-arm64`]),
  'elf-arm',
  'elf-thumb',
];

/**
 * Two releases of a program that cannot be run. In the second, some functions and constants have grown and a few
 * references lead elsewhere, so that most calls, pointers and table entries differ. It ends its code with `newCalls`
 * calls to one function.
 */
export const releases = (target, options = {}) => [false, true].map((later) => link(target, later, options));

function link(target, later, { seed = 0, functions = 120, newCalls = 0 }) {
  const [container, cpu] = target.split('-');
  const { base, headers } = containers[container];
  const { plain, calls, loads } = processors[cpu];
  const pick = (...keys) => keys.reduce(mix, mix(1, seed)) >>> 4;
  const grows = (kind, id) => later && pick(kind, id) % 10 === 0;
  const ids = Array.from({ length: functions }, (_, id) => id);
  const slots = ids.map((id) => 8 + (pick(1, id) % 16) + (grows(2, id) ? 1 + (pick(3, id) % 6) : 0));
  const sizes = ids.map((id) => 8 * (4 + (pick(4, id) % 8) + (grows(5, id) ? 3 : 0)));

  const text = { start: HEADERS_SIZE, address: base + HEADERS_SIZE };
  const entries = runningTotals(text.address, slots, 16);
  text.size = entries[functions] - text.address + (later ? 16 * newCalls : 0);
  const data = { start: text.start + text.size, address: base + text.start + text.size + 0x10000 };
  const constants = runningTotals(data.address, sizes, 1);
  const words = [];
  const emit = (instruction, to, filler) => {
    const made = instruction?.(text.address + 4 * words.length, to) ?? [];
    for (let at = 0; at < 4; at++) words.push(made[at] ?? plain(filler(at)));
  };
  for (const id of ids) {
    for (let slot = 0; slot < slots[id]; slot++) {
      const other = pick(later && pick(6, id, slot) % 60 === 0 ? 7 : 8, id, slot) % functions;
      const [choices, to] = [
        [calls, entries[other]],
        [loads, constants[other]],
        [[], 0],
      ][pick(9, id, slot) % 3];
      emit(choices[pick(10, id, slot) % choices.length], to, (at) => pick(11, id, slot, at));
    }
  }
  while (4 * words.length < text.size) emit(calls[0], entries[0], () => 0x99);

  // Pointers, offsets from the code and from the data, distances from the entry itself, and records with a new one among them.
  const tables = [];
  const other = (table, id) => pick(12, table, id) % functions;
  for (const id of ids) {
    const pointer = (id % 2 ? entries : constants)[other(0, id)];
    tables.push(pointer, ...(cpu.endsWith('64') ? [Math.floor(pointer / 2 ** 32)] : []));
  }
  for (const id of ids) tables.push(entries[id] - text.address, constants[other(1, id)] - data.address);
  for (const id of ids) tables.push(entries[other(2, id)] - constants[functions] - 4 * tables.length);
  for (const id of ids) {
    tables.push(pick(13, id), pick(14, id), pick(15, id) + (later ? pick(16, id) % 3 : 0), slots[id]);
    if (later && id === functions >> 1) for (let at = 0; at < 24; at++) tables.push(pick(17, at));
  }
  data.size = constants[functions] - data.address + 4 * tables.length;
  return Buffer.concat([
    headers(cpu, base, text, data),
    bytesOf(words),
    ...ids.map((id) => noise(sizes[id], `${seed} ${id}`)),
    bytesOf(tables),
  ]);
}

function mix(state, key) {
  const mixed = Math.imul(state ^ key, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

function runningTotals(first, counts, unit) {
  const totals = [first];
  for (const count of counts) totals.push(totals.at(-1) + unit * count);
  return totals;
}

function bytesOf(words) {
  const bytes = Buffer.alloc(4 * words.length);
  for (let at = 0; at < words.length; at++) bytes.writeInt32LE(words[at] | 0, 4 * at);
  return bytes;
}
