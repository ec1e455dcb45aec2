import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UpdateError } from '@selfpatch/client';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged } from '../../packages/delta/test/support/damage.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { goRelease, put, removeGz } from '../support/trees.ts';

/** Go's manifests give no size or hash for a patch, so all of the damage reaches the decoder. */
async function goFleet() {
  const site = await fleet();
  goRelease(site.tree, '1.1', script('1.1'));
  const patchPath = join(site.tree, '1.0/1.1/linux-amd64');
  return { ...site, patchPath, patch: readFileSync(patchPath) };
}

test('with no .gz, a damaged patch gives the right file or an UpdateError and the old file', async () => {
  const { tree, device, patchPath, patch } = await goFleet();
  removeGz(tree, '1.1');
  let refused = 0;

  await fc.assert(
    fc.asyncProperty(damaged(patch), async (bytes) => {
      put(patchPath, bytes);
      const { updater, holds } = device();
      const outcome = await updater().backgroundRun();
      if (outcome.status === 'updated') {
        // Some damage is harmless, such as a flip in the padding of a bzip2 stream.
        expect(outcome.via).toBe('patch');
        expect(holds('1.1')).toBe(true);
      } else {
        refused++;
        expect(outcome.error).toBeInstanceOf(UpdateError);
        expect(holds('1.0')).toBe(true);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
  expect(refused).toBeGreaterThan(40);
});

test('with the .gz there, a damaged patch never stops the update', async () => {
  const { device, patchPath, patch } = await goFleet();

  await fc.assert(
    fc.asyncProperty(damaged(patch), async (bytes) => {
      put(patchPath, bytes);
      const { updater, holds } = device();
      const { via, fallback } = await updater().update();
      expect(`${via} ${fallback?.code}`).toMatch(/^(patch undefined|full (BAD_PATCH|HASH_MISMATCH|TOO_LARGE))$/);
      expect(holds('1.1')).toBe(true);
    }),
    { seed: 2, numRuns: 30 },
  );
});
