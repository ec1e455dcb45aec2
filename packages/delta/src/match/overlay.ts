import { addMatch, type Matches } from './matches.ts';

/** The tables, and what they leave of the matches, less scraps too short to pay. */
export function overlay(matches: Matches, tables: number[]): Matches {
  const all: number[] = [];
  let table = 0;
  const addTablesBefore = (position: number): void => {
    for (; table < tables.length && tables[table] <= position; table += 3)
      addMatch(all, tables[table], tables[table + 1], tables[table + 2]);
  };
  for (let at = 0; at < matches.length; at += 3) {
    for (let start = matches[at]; start < matches[at + 1]; ) {
      addTablesBefore(start);
      start = Math.max(start, all.at(-2) ?? 0);
      const end = Math.min(matches[at + 1], tables[table] ?? Infinity);
      if (end - start >= 16 || (start === matches[at] && end === matches[at + 1]))
        addMatch(all, start, end, matches[at + 2]);
      start = Math.max(start, end);
    }
  }
  addTablesBefore(Infinity);
  return Int32Array.from(all);
}
