import fc from 'fast-check';

/** A copy of a patch with another value for one of the three lengths in its header, counted from 1. */
export function withLength(patch, field, value) {
  const copy = Buffer.from(patch);
  if (copy.toString('latin1', 0, 8) === 'BSDIFF40') copy.writeBigUInt64LE(value, 8 * field);
  else copy.writeUInt32LE(Number(BigInt.asUintN(32, value)), 4 + 4 * field);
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

/** An executable with odd values in its headers, and perhaps cut short. */
export function withOddHeaders(file) {
  const value = fc.oneof(fc.nat(300), fc.nat(file.length), fc.constantFrom(0, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(255)), value), { minLength: 1, maxLength: 10 });
  const end = fc.oneof({ arbitrary: fc.constant(file.length), weight: 4 }, fc.nat(600), fc.nat(file.length));
  return fc.tuple(edits, end).map(([changes, length]) => {
    const copy = Buffer.from(file);
    for (const [half, word] of changes) copy.writeUInt32LE(word, 2 * half);
    return copy.subarray(0, length);
  });
}
