import { noise } from '../../support/programs.ts';

const base = noise(200_000);

/** Old and new contents at the edges of the patch format and of bzip2, as `[name, old, new]`. */
export const relatedPairs = [
  ['a single changed byte', base, base.map((byte, at) => (at === 0 ? byte + 1 : byte))],
  ['a file cut short', base, base.subarray(0, 70_001)],
  ['bytes added at both ends', base, Buffer.concat([noise(99, 'head'), base, noise(99, 'tail')])],
  ['swapped halves, which seek backwards', base, Buffer.concat([base.subarray(100_000), base.subarray(0, 100_000)])],
  ['scattered changes', base, base.map((byte, at) => (at % 97 === 0 ? byte + 1 : byte))],
  [
    'runs of every short length',
    base,
    Buffer.concat([base, ...Array.from({ length: 300 }, (_, n) => Buffer.alloc(n, n))]),
  ],
  ['more new bytes than a bzip2 block holds', base, Buffer.concat([base, noise(1_000_000, 'long')])],
];

/** Pairs whose patch is no smaller than the .gz, so that only another tool would publish it. */
export const unrelatedPairs = [
  ['one byte to another', Buffer.from('a'), Buffer.from('b')],
  ['unrelated files', base, noise(150_000, 'other')],
];
