import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withOddHeaders } from './support/damage.ts';
import { apply, builtin } from './support/engines.ts';
import { releases, targets } from './support/executables.ts';
import { noise } from './support/files.ts';

const WINDOW = 256 * 1024;

async function roundTrip([old, next]) {
  const patch = await builtin('sp1').diff(old, next);
  expect((await apply(patch, old)).equals(next)).toBe(true);
  return patch;
}

const holdsFor = (pairs, seed, numRuns) =>
  fc.assert(
    fc.asyncProperty(pairs, async (pair) => void (await roundTrip(pair))),
    { seed, numRuns },
  );

function countFrames(patch) {
  let count = 0;
  for (let at = 20 + patch.readUInt32LE(16); at < patch.length; at += 4 + patch.readUInt32LE(at)) count++;
  return count;
}

test.for(targets)('prediction pays on %s', async (target) => {
  const files = releases(target, { seed: 2, functions: 200 });
  const predicted = await roundTrip(files);
  const unrecognised = await roundTrip(files.map((file) => Buffer.from(file).fill(0, 0, 4)));

  expect(predicted.length).toBeLessThan(0.55 * (await builtin('bsdiff40').diff(...files)).length);
  expect(predicted.length).toBeLessThan(0.7 * unrecognised.length);
});

const program = fc
  .record({ target: fc.constantFrom(...targets), seed: fc.nat(), functions: fc.integer({ min: 1, max: 40 }) })
  .map(({ target, ...options }) => releases(target, options));

test('executables round-trip, forwards and backwards', () =>
  holdsFor(
    fc.tuple(program, fc.boolean()).map(([files, back]) => (back ? files.toReversed() : files)),
    1,
    16,
  ));

test('unrelated executables round-trip, whatever their formats and processors', () =>
  holdsFor(
    fc.tuple(program, program).map(([[old], [, next]]) => [old, next]),
    2,
    8,
  ));

test.for(targets)('%s round-trips with odd headers', (target) =>
  holdsFor(fc.tuple(...releases(target, { functions: 10 }).map(withOddHeaders)), targets.indexOf(target), 6),
);

test.for(['elf-x64', 'elf-arm64', 'elf-arm', 'elf-thumb'])('the code of %s may cross the window', async (target) => {
  const files = releases(target, { seed: 3, functions: 1100 });

  expect(files[1].length).toBeGreaterThan(WINDOW);
  await roundTrip(files);
});

test.for([-3, -1, 0, 1, 3])('a match, or the file, may end %i bytes from the end of the window', async (distance) => {
  const old = noise(WINDOW + 2000);
  const start = Buffer.from(old.subarray(7, 7 + WINDOW + distance));
  for (let back = 1; back < 400; back += 12) start[start.length - back]++;

  await roundTrip([old, start]);
  await roundTrip([old, Buffer.concat([start, noise(50, 1), old.subarray(-1000)])]);
});

test.for([
  ['incompressible bytes', noise(40_000, 1), 1],
  ['exactly a frame of text', Buffer.alloc(2 ** 20, 'new text '), 1],
  ['a frame of text and one byte', Buffer.alloc(2 ** 20 + 1, 'new text '), 2],
])('%s go into Brotli frames', async ([, next, frames]) => {
  expect(countFrames(await roundTrip([noise(100), next]))).toBe(frames);
});

test('calls to one function look alike to Brotli', async () => {
  const patch = await roundTrip(releases('elf-x64', { functions: 20, newCalls: 20_000 }));

  expect(countFrames(patch)).toBe(1);
  expect(patch.length).toBeLessThan(3000);
});
