import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { selfpatch } from '../support/commands.ts';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { filesIn } from '../support/scratch.ts';
import { bsdiffEntries, gzPath, head, readJson, sha256, unpacked } from '../support/trees.ts';

test('a first release is two manifests, a .gz and the index', async () => {
  const { tree, release } = project();
  await release('1.0');

  expect(filesIn(tree)).toEqual([
    '1.0/linux-amd64.gz',
    '1.0/linux-amd64.json',
    '_index/linux-amd64.json',
    'linux-amd64.json',
  ]);
  expect(unpacked(tree, '1.0').equals(script('1.0'))).toBe(true);
});

test('both manifests describe the build, and only the head has a channel and a sequence', async () => {
  const { tree, release } = project();
  await release('1.0');

  const described = {
    Version: '1.0',
    Sha256: sha256(script('1.0')),
    Name: 'myapp',
    Platform: 'linux-amd64',
    Size: script('1.0').length,
    GzSize: statSync(gzPath(tree, '1.0')).size,
    Published: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
  };
  const targeted = readJson(tree, '1.0/linux-amd64.json');
  expect(head(tree)).toMatchObject({ ...described, Channel: 'stable', Sequence: expect.any(Number) });
  expect(targeted).toMatchObject(described);
  expect(targeted).not.toHaveProperty('Channel');
  expect(targeted).not.toHaveProperty('Sequence');
});

test('a second release adds a BSDIFF40 patch, which the manifests and the index list', async () => {
  const { tree, release } = project();
  await release('1.0');
  await release('1.1');

  const patch = readFileSync(join(tree, '1.0/1.1/linux-amd64'));
  const entry = { From: '1.0', Format: 'bsdiff40', Size: patch.length, Sha256: sha256(patch) };
  const index = readJson(tree, '_index/linux-amd64.json');
  expect(patch.toString('latin1', 0, 8)).toBe('BSDIFF40');
  for (const manifest of [head(tree), readJson(tree, '1.1/linux-amd64.json')]) {
    expect(bsdiffEntries(manifest)).toEqual([{ ...entry, FromSha256: sha256(script('1.0')) }]);
  }
  expect(bsdiffEntries(index)).toMatchObject([{ ...entry, To: '1.1' }]);
  expect(index).toMatchObject({
    Heads: { stable: '1.1' },
    Versions: ['1.0', '1.1'].map((Version) => ({ Version, Sha256: sha256(script(Version)) })),
  });
});

test('the sequence rises even when the last publisher had a fast clock', async () => {
  const { tree, release, write } = project();
  await release('1.0');
  const Sequence = Date.now() + 1e9;
  write('public/myapp/linux-amd64.json', JSON.stringify({ ...head(tree), Sequence }));
  await release('1.1');

  expect(head(tree).Sequence).toBe(Sequence + 1);
});

test('--notes puts the text of a file in both manifests', async () => {
  const { tree, release, write } = project();
  write('NOTES.md', '# 1.0\n\nSchneller: größere Puffer.');
  await release('1.0', ['--notes', 'NOTES.md']);

  expect(head(tree).Notes).toBe('# 1.0\n\nSchneller: größere Puffer.');
  expect(readJson(tree, '1.0/linux-amd64.json').Notes).toBe(head(tree).Notes);
});

test('`selfpatch publish` is the long form of `publish`', async () => {
  const { cwd, tree, write } = project();
  write('myapp', script('1.0'));

  expect(await selfpatch(['publish', 'myapp', '1.0', '--platform', 'any'], { cwd })).toMatchObject({ status: 0 });
  expect(head(tree, 'any').Version).toBe('1.0');
});
