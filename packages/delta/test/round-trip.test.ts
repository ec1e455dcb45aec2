import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apply, engines } from './support/engines.ts';
import { file, noise, relatedFiles } from './support/files.ts';

const empty = fc.constant(Buffer.alloc(0));

describe.for(engines)('apply(diff(a, b), a) is b, by $name', ({ diff }) => {
  async function expectRoundTrip([old, next]) {
    expect((await apply(await diff(old, next), old)).equals(next)).toBe(true);
  }

  test.for([
    ['related files', relatedFiles, 200],
    ['unrelated files', fc.tuple(file, file), 50],
    ['tiny files', fc.tuple(fc.uint8Array(), fc.uint8Array()), 50],
    ['equal files', file.map((bytes) => [bytes, bytes]), 25],
    ['an empty old file', fc.tuple(empty, file), 25],
    ['an empty new file', fc.tuple(file, empty), 5],
    ['two empty files', fc.tuple(empty, empty), 1],
  ])('for %s', ([, pairs, numRuns]) => fc.assert(fc.asyncProperty(pairs, expectRoundTrip), { seed: 1, numRuns }));

  test('for a patch whose differences and new bytes each span several bzip2 blocks', async () => {
    const old = noise(1_500_000);
    const shifted = old.map((byte, at) => (at % 4 === 0 && at % 64 > 16 ? byte + (old[at + 1] & 3) + 1 : byte));

    await expectRoundTrip([old, Buffer.concat([shifted, noise(1_000_000, 1)])]);
  });
});
