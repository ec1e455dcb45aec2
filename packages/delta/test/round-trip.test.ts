import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apply, builtin, engines } from './support/engines.ts';
import { file, noise, relatedFiles } from './support/files.ts';

const empty = fc.constant(Buffer.alloc(0));

describe.for(engines)('apply(diff(a, b), a) is b, by $name', ({ diff }) => {
  async function expectRoundTrip([old, next]) {
    expect((await apply(await diff(old, next), old)).equals(next)).toBe(true);
  }

  test.for([
    ['related files', relatedFiles, 30],
    ['unrelated files', fc.tuple(file, file), 8],
    ['tiny files', fc.tuple(fc.uint8Array(), fc.uint8Array()), 12],
    ['equal files', file.map((bytes) => [bytes, bytes]), 4],
    ['an empty old file', fc.tuple(empty, file), 4],
    ['an empty new file', fc.tuple(file, empty), 2],
    ['two empty files', fc.tuple(empty, empty), 1],
  ])('for %s', ([, pairs, numRuns]) => fc.assert(fc.asyncProperty(pairs, expectRoundTrip), { seed: 1, numRuns }));
});

test('differences and new bytes may each span several bzip2 blocks', async () => {
  const old = noise(1_500_000);
  const shifted = old.map((byte, at) => (at % 4 === 0 && at % 64 > 16 ? byte + (old[at + 1] & 3) + 1 : byte));
  const next = Buffer.concat([shifted, noise(1_000_000, 1)]);

  expect((await apply(await builtin('bsdiff40').diff(old, next), old)).equals(next)).toBe(true);
});

test('new bytes may span several of the bzip2 blocks that bsdiff-node writes', async () => {
  const [old, next] = [noise(100), noise(1_000_000, 1)];
  const { diff } = engines.find(({ name }) => name === 'bsdiff-node');

  expect((await apply(await diff(old, next), old)).equals(next)).toBe(true);
});
