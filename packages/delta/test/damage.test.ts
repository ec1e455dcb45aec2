import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PatchError } from '../src/index.ts';
import { damaged, withLength } from './support/damage.ts';
import { apply, engines } from './support/engines.ts';
import { noise } from './support/files.ts';

const maxSize = 50_000;
const old = noise(8000);
const shifted = old.subarray(0, 3000).map((byte, at) => (at % 20 === 0 ? byte + 7 : byte));
const next = Buffer.concat([old.subarray(5000), noise(200, 1), shifted, Buffer.alloc(600)]);

describe.for(engines)('a patch by $name', ({ diff }) => {
  test('when damaged, throws PatchError or gives no more than maxSize', async () => {
    let refused = 0;

    await fc.assert(
      fc.asyncProperty(damaged(await diff(old, next)), async (patch) => {
        const result = await apply(patch, old, { maxSize }).catch((error) => error);
        if (Buffer.isBuffer(result)) return void expect(result.length).toBeLessThanOrEqual(maxSize);
        expect(result).toBeInstanceOf(PatchError);
        refused++;
      }),
      { seed: 1, numRuns: 2000 },
    );
    expect(refused).toBeGreaterThan(1000);
  });

  test('when cut at any byte, throws PatchError or gives the right file', async () => {
    const patch = await diff(old, next);

    for (let end = 0; end < patch.length; end++) {
      const result = await apply(patch.subarray(0, end), old).catch((error) => error);
      expect(result instanceof PatchError || next.equals(result), `cut at ${end}`).toBe(true);
    }
  });

  test.for([
    ['a negative length', 1, 2n ** 63n + 1n, 'negative'],
    ['a block that runs past its end', 2, 2n ** 40n, 'cut short'],
    ['a result past maxSize', 3, 2n ** 40n, `limit of ${maxSize}`],
    ['a result that its instructions overrun', 3, 10n, 'writes past'],
    ['a result that its instructions do not fill', 3, 40_000n, 'ends too early'],
  ])('is refused when it states %s', async ([, field, value, says]) => {
    const patch = withLength(await diff(old, next), field, value);

    await expect(apply(patch, old, { maxSize })).rejects.toThrow(says);
  });

  test('on an old file of any other length, gives the size that it states', async () => {
    const patch = await diff(old, next);

    for (const length of [0, 1, 4000, 20_000]) expect(await apply(patch, noise(length))).toHaveLength(next.length);
  });
});
