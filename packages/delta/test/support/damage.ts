import fc from 'fast-check';

/** A copy of a BSDIFF40 patch with another value for one of the three lengths in its header, counted from 1. */
export function withLength(patch, field, value) {
  const copy = Buffer.from(patch);
  copy.writeBigUInt64LE(value, 8 * field);
  return copy;
}

/** The patch with bits flipped, cut short, with bytes spliced in, or with another length in its header. */
export function damaged(patch) {
  const offset = fc.nat(patch.length - 1);
  return fc.oneof(
    fc.array(fc.tuple(offset, fc.nat(7)), { minLength: 1, maxLength: 4 }).map((flips) => {
      const copy = Buffer.from(patch);
      for (const [at, bit] of flips) copy[at] ^= 1 << bit;
      return copy;
    }),
    offset.map((end) => patch.subarray(0, end)),
    fc
      .tuple(offset, fc.nat(16), fc.uint8Array({ maxLength: 32 }))
      .map(([at, dropped, added]) => Buffer.concat([patch.subarray(0, at), added, patch.subarray(at + dropped)])),
    fc
      .tuple(fc.integer({ min: 1, max: 3 }), fc.oneof(fc.bigInt(0n, 100_000n), fc.bigInt(0n, 2n ** 64n - 1n)))
      .map(([field, value]) => withLength(patch, field, value)),
  );
}
