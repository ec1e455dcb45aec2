import { readFileSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { applyPatch, bytesSource } from '../../src/index.ts';
import { makePatches } from '../../src/make/index.ts';

/** Everything that makes patches. Each `diff(old, next)` resolves to the bytes of one. */
export const engines = [
  { name: 'bsdiff-node', format: 'bsdiff40', diff: diffByAddon },
  builtin('bsdiff40'),
  builtin('sp1'),
];

export function builtin(format) {
  return {
    format,
    name: `the built-in engine as ${format}`,
    diff: async (old, next) => (await makePatches(old, next, { formats: [format] }))[0],
  };
}

export async function apply(patch, old, options = {}) {
  const pieces = [];
  for await (const piece of applyPatch(bytesSource(old), bytesSource(patch), { maxSize: 2 ** 24, ...options })) {
    pieces.push(Buffer.from(piece));
  }
  return Buffer.concat(pieces);
}

async function diffByAddon(old, next) {
  const dir = await mkdtemp(join(tmpdir(), 'selfpatch-test-'));
  const [oldPath, nextPath, patchPath] = ['old', 'next', 'patch'].map((name) => join(dir, name));
  try {
    writeFileSync(oldPath, old);
    writeFileSync(nextPath, next);
    await createRequire(import.meta.url)('bsdiff-node').diff(oldPath, nextPath, patchPath);
    return readFileSync(patchPath);
  } finally {
    await rm(dir, { recursive: true });
  }
}
