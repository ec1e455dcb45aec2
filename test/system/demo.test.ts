import { expect, test } from 'vitest';
import { mustRun, root } from '../support/commands.ts';

test('the demo takes a single executable through every route', async ({ signal }) => {
  const { stdout } = await mustRun(process.execPath, ['examples/hello/demo.mjs'], { cwd: root, signal });

  const steps = [...stdout.matchAll(/^hello (\S+) → hello (\S+) by (.+): ([\d,]+) bytes/gm)];
  expect(steps.map((step) => step.slice(1, 4))).toEqual([
    ['1.0', '1.2', 'a patch'],
    ['1.2', '1.1', 'the .gz'],
    ['1.1', '1.2', 'the kept executable'],
    ['1.1', '1.2', 'the .gz'],
  ]);
  const [patch, pinned, kept, damaged] = steps.map((step) => Number(step[4].replaceAll(',', '')));
  expect(patch).toBeGreaterThan(0);
  expect(patch).toBeLessThan(pinned / 100);
  expect(kept).toBe(0);
  expect(damaged).toBeGreaterThan(patch * 100);
  expect(stdout).toMatch(/the patch failed with (BAD_PATCH|HASH_MISMATCH)/);
});
