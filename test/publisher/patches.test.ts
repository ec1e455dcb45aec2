import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { publish } from '../support/commands.ts';
import { fleet, platform } from '../support/fleet.ts';
import { noise, script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { filesIn } from '../support/scratch.ts';
import { goRelease, gzPath, head, patchSources, put, readJson, removeGz } from '../support/trees.ts';

const publishTo = ({ dir, tree }, version, flags = []) =>
  publish([put(join(dir, 'myapp'), script(version)), version, '-o', tree, '--platform', platform, ...flags]);

test.for([
  { flags: [], from: ['3', '4', '5'] },
  { flags: ['--patches', '2'], from: ['4', '5'] },
  { flags: ['--patches', '0'], from: ['5'] },
  { flags: ['--patches', 'all'], from: ['1', '2', '3', '4', '5'] },
])('with $flags there are patches from $from', async ({ flags, from }) => {
  const site = await fleet(['1', '2', '3', '4', '5']);
  await publishTo(site, '6', flags);

  expect(patchSources(head(site.tree))).toEqual(from);
  expect(filesIn(site.tree).filter((file) => file.endsWith(`/6/${platform}`))).toEqual(
    from.map((version) => `${version}/6/${platform}`),
  );
});

test('there is always a patch from the head being replaced', async () => {
  const site = await fleet(['1', '2', '3']);
  put(join(site.tree, `${platform}.json`), JSON.stringify(readJson(site.tree, `1/${platform}.json`)));
  await publishTo(site, '4', ['--patches', '1']);

  expect(patchSources(head(site.tree))).toEqual(['1', '3']);
});

test('after two hundred versions the work is bounded, and the oldest device still updates', async () => {
  const site = await fleet([]);
  for (let build = 1; build <= 200; build++) goRelease(site.tree, `1.${build}`, script(`1.${build}`));
  await publishTo(site, '2.0');

  expect(patchSources(head(site.tree))).toEqual(['1.198', '1.199', '1.200']);
  expect(await site.device('1.1').updater().update()).toMatchObject({ to: '2.0', via: 'full' });
});

test('a patch no smaller than the .gz is left out with a warning', async () => {
  const { tree, release } = project();
  await release('1.0', [], noise(20_000, 'one'));
  const { stderr } = await release('1.1', [], noise(20_000, 'another'));

  expect(stderr).toMatch(/patch.*1\.0|1\.0.*patch/i);
  expect(head(tree).Version).toBe('1.1');
  expect(patchSources(head(tree))).toEqual([]);
  expect(existsSync(join(tree, '1.0/1.1', platform))).toBe(false);
});

test.for([
  ['missing', (tree) => removeGz(tree, '1.0')],
  ['not gzip', (tree) => put(gzPath(tree, '1.0'), 'junk')],
  ['of other bytes', (tree) => put(gzPath(tree, '1.0'), gzipSync(script('other')))],
])('an old .gz that is %s costs its patch, not the release', async ([, spoil]) => {
  const site = await fleet(['1.0', '1.1']);
  spoil(site.tree);
  const { stderr } = await publishTo(site, '1.2');

  expect(stderr).toContain('1.0');
  expect(head(site.tree).Version).toBe('1.2');
  expect(patchSources(head(site.tree))).toEqual(['1.1']);
});

test('files too large to diff cost the patch, not the release', async () => {
  const { tree, release } = project();
  await release('1.0', [], script('1.0', { size: 600_000 }));
  const { stderr } = await release('1.1', ['--memory', '1'], script('1.1', { size: 600_000 }));

  expect(stderr).toMatch(/too large to diff/);
  expect(head(tree)).toMatchObject({ Version: '1.1', Patches: [] });
});

test('a forged index cannot lead a patch out of the tree', async () => {
  const { dir, tree, release } = await fleet(['1.0']);
  const index = readJson(tree, `_index/${platform}.json`);
  put(gzPath(dir, 'outside'), gzipSync(script('1.0')));
  index.Versions.push({ ...index.Versions[0], Version: '../../outside' });
  put(join(tree, `_index/${platform}.json`), JSON.stringify(index));

  expect((await release('1.1')).warnings).toEqual([expect.stringContaining('cannot be part of a path')]);
  expect(filesIn(join(dir, 'outside'))).toEqual([`${platform}.gz`]);
});
