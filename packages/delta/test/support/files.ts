import { createHash } from 'node:crypto';
import fc from 'fast-check';

/** Bytes that look random and are the same for the same seed. */
export const noise = (length, seed = 0) =>
  createHash('shake256', { outputLength: length }).update(String(seed)).digest();

const stretch = fc.oneof(
  fc.tuple(fc.nat(3000), fc.nat()).map(([length, seed]) => noise(length, seed)),
  // bzip2 codes a run differently from 4 bytes on, and again past 255.
  fc
    .tuple(fc.oneof(fc.nat(6), fc.integer({ min: 250, max: 265 }), fc.nat(2000)), fc.constantFrom(0, 1, 251, 255))
    .map(([length, byte]) => Buffer.alloc(length, byte)),
  fc.tuple(fc.nat(1000), fc.uint8Array({ minLength: 1 })).map(([length, pattern]) => Buffer.alloc(length, pattern)),
);

/** Noise, runs and repeats, as in an executable. */
export const file = fc.array(stretch, { maxLength: 6 }).map((stretches) => Buffer.concat(stretches));

/** A file, and one made of new stretches and of its own: reordered, and with every `step`th byte shifted. */
export const relatedFiles = file.chain((old) => {
  const taken = fc
    .record({ from: fc.nat(old.length), length: fc.nat(old.length), shift: fc.nat(255), step: fc.nat(40) })
    .map(({ from, length, shift, step }) =>
      old.subarray(from, from + length).map((byte, at) => (at % step === 0 ? byte + shift : byte)),
    );
  const next = fc.array(fc.oneof(taken, stretch), { maxLength: 8 }).map((stretches) => Buffer.concat(stretches));
  return fc.tuple(fc.constant(old), next);
});
