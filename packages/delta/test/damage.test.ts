import { brotliCompressSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PatchError } from '../src/index.ts';
import { damaged, withLength } from './support/damage.ts';
import { apply, builtin, engines } from './support/engines.ts';
import { releases, targets } from './support/executables.ts';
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
      { seed: 1, numRuns: 150 },
    );
    expect(refused).toBeGreaterThan(75);
  });

  test('when cut short, throws PatchError or gives the right file', async () => {
    const patch = await diff(old, next);

    for (let end = 0; end < patch.length; end += end < 40 || end > patch.length - 20 ? 1 : 11) {
      const result = await apply(patch.subarray(0, end), old).catch((error) => error);
      expect(result instanceof PatchError || next.equals(result), `cut at ${end}`).toBe(true);
    }
  });
});

describe.for(engines.filter(({ format }) => format === 'bsdiff40'))('a BSDIFF40 patch by $name', ({ diff }) => {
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

describe('an sp1 patch', () => {
  const { diff } = builtin('sp1');

  async function expectRefusal(patch, base, says, options = { maxSize }) {
    const error = await apply(patch, base, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PatchError);
    expect(error.message).toContain(says);
  }

  test.for([
    ['another old size', 1, 7999n, 'for a file of 7999 bytes, not 8000'],
    ['a result past maxSize', 2, 50_001n, `limit of ${maxSize}`],
    ['a result that its matches overrun', 2, 10n, 'match outside'],
    ['a coded part that runs past its end', 3, 2n ** 32n - 1n, 'cut short'],
    ['a coded part that ends too early', 3, 30n, 'cut short'],
  ])('is refused when it states %s', async ([, field, value, says]) => {
    await expectRefusal(withLength(await diff(old, next), field, value), old, says);
  });

  test('is refused when it states a result of 2 GiB, whatever maxSize allows', async () => {
    await expectRefusal(withLength(await diff(old, next), 2, 2n ** 31n), old, 'past the limit', { maxSize: 2 ** 40 });
  });

  test('is refused when its first count is huge', async () => {
    await expectRefusal((await diff(old, next)).fill(0, 20), old, 'count past the limits');
  });

  test.for(targets)('of %s, when damaged, throws PatchError or gives the size that it states', async (target) => {
    const [before, after] = releases(target, { functions: 30 });
    const property = fc.asyncProperty(damaged(await diff(before, after)), async (patch) => {
      const result = await apply(patch, before, { maxSize }).catch((error) => error);
      if (Buffer.isBuffer(result)) expect(result.length).toBe(patch.readUInt32LE(12));
      else expect(result).toBeInstanceOf(PatchError);
    });
    await fc.assert(property, { seed: targets.indexOf(target), numRuns: 12 });
  });

  const fresh = noise(20_000, 2);
  const frame = (bytes, length = bytes.length) => {
    const prefix = Buffer.alloc(4);
    prefix.writeUInt32LE(length);
    return Buffer.concat([prefix, bytes]);
  };
  const packed = (bytes) => frame(brotliCompressSync(bytes));

  test.for([
    ['missing', () => [], 'cut short'],
    ['cut short', () => [packed(fresh).subarray(0, -1)], 'cut short'],
    ['not Brotli', () => [frame(Buffer.alloc(99, 255))], 'damaged frame'],
    ['stated to take 4 GiB', () => [frame(fresh, 2 ** 32 - 1)], 'oversized frame'],
    ['more than a mebibyte when unpacked', () => [packed(Buffer.alloc(2 ** 20 + 1))], 'damaged frame'],
    ['empty', () => [packed(Buffer.alloc(0))], 'cut short'],
    ['short, and not the last', () => [packed(fresh.subarray(0, 9)), packed(fresh.subarray(9))], 'short frame'],
  ])('is refused when its frame is %s', async ([, frames, says]) => {
    const patch = await diff(old, fresh);
    const start = patch.subarray(0, 20 + patch.readUInt32LE(16));

    await expectRefusal(Buffer.concat([start, ...frames()]), old, says);
  });
});
