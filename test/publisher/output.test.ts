import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { gzPath, head, sha256, snapshot } from '../support/trees.ts';

test('the table gives the platform, both sizes, and each patch with what it saves', async () => {
  const { release } = project();
  await release('1.0');
  const { stdout, stderr } = await release('1.1');

  expect(stdout).toMatch(/^platform +size +\.gz +patch from +format +patch +saves$/m);
  expect(stdout).toMatch(/^linux-amd64 +40\.0 kB +30\.\d kB +1\.0 +bsdiff40 +\d+ B +99\.\d%$/m);
  expect(stderr).toContain('linux-amd64: patch from 1.0');
});

test('--dry-run --json changes nothing, and reports what the real run then does', async () => {
  const { tree, release } = project();
  await release('1.0');
  const before = snapshot(tree);
  const rehearsed = JSON.parse((await release('1.1', ['--dry-run', '--json'])).stdout);
  expect(snapshot(tree)).toEqual(before);

  const real = JSON.parse((await release('1.1', ['--json'])).stdout);
  expect(rehearsed).toEqual({ ...real, dryRun: true });
  expect(real.platforms).toEqual([
    {
      platform: 'linux-amd64',
      sha256: sha256(script('1.1')),
      size: script('1.1').length,
      gzSize: statSync(gzPath(tree, '1.1')).size,
      patches: head(tree).Patches.map(({ Format, Size }) => ({ from: '1.0', format: Format, size: Size })),
      headMoved: true,
    },
  ]);
});
