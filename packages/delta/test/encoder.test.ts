import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.ts';
import { sortSuffixes } from '../src/bzip2/suffix-array.ts';
import { makePatches } from '../src/make/index.ts';
import { apply } from './support/engines.ts';
import { noise, relatedFiles } from './support/files.ts';

const diff = async (old, next) => (await makePatches(old, next, { formats: ['bsdiff40'] }))[0];

test('suffixes are sorted as a plain comparison sorts them', () => {
  const text = fc.array(fc.nat(2), { minLength: 1, maxLength: 300, size: 'max' });
  const property = fc.property(text, (values) => {
    const [bytes, sorted] = [Buffer.from(values), new Int32Array(values.length)];
    sortSuffixes(Int32Array.from(values), sorted, 3);
    expect([...sorted]).toEqual([...values.keys()].sort((a, b) => bytes.subarray(a).compare(bytes.subarray(b))));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

// Unlike our own decoder, libbzip2 checks the checksums.
test('bsdiff-node applies our patches', async () => {
  const dir = scratch();
  const [oldPath, nextPath, patchPath] = ['old', 'next', 'patch'].map((name) => join(dir, name));
  const property = fc.asyncProperty(relatedFiles, async ([old, next]) => {
    writeFileSync(oldPath, old);
    writeFileSync(patchPath, await diff(old, next));
    await createRequire(import.meta.url)('bsdiff-node').patch(oldPath, nextPath, patchPath);
    expect(readFileSync(nextPath).equals(next)).toBe(true);
  });
  await fc.assert(property, { seed: 2, numRuns: 50 });
});

const SIZE = 2_500_000;
const base = noise(SIZE);

test.for([
  ['all zeros', Buffer.alloc(SIZE), Buffer.alloc(SIZE + 999)],
  ['a short period', Buffer.alloc(SIZE, 'abc'), Buffer.alloc(SIZE, 'bca')],
  ['a period that the old file lacks', Buffer.alloc(SIZE), Buffer.alloc(SIZE, 'ab')],
  ['two halves swapped', base, Buffer.concat([base.subarray(SIZE / 2), base.subarray(0, SIZE / 2)])],
  ['every tenth byte raised by one', base, base.map((byte, at) => byte + Number(at % 10 === 0))],
  [
    'every third byte raised, with no exact run, after a shift',
    base,
    Buffer.concat([Buffer.from('x'), base.map((byte, at) => byte + Number(at > 999 && at < 2 ** 19 && at % 3 === 0))]),
  ],
])('%s gives a tiny patch', async ([, old, next]) => {
  const patch = await diff(old, next);

  expect((await apply(patch, old)).equals(next)).toBe(true);
  expect(patch.length).toBeLessThan(1500);
});
