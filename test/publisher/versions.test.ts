import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { project, stackLine } from '../support/project.ts';
import { filesIn } from '../support/scratch.ts';
import { head, patchSources, readJson, snapshot } from '../support/trees.ts';

test.for(['1.10', '007', '0x10'])('%s is kept as typed', async (version) => {
  const { tree, release } = project();
  const { stderr } = await release(version);

  expect(head(tree).Version).toBe(version);
  expect(readJson(tree, version, 'linux-amd64.json').Version).toBe(version);
  expect(stderr).not.toMatch(/warn/i);
});

test.for(['_index', '.1', '..', 'a/b', 'a\\b', '1\t2', 'install.sh', 'linux-arm.json', ''])(
  '%j is refused',
  async (version) => {
    const { tree, release } = await fleet([]);

    await expect(release(version)).rejects.toMatchObject({
      code: 'USAGE',
      message: expect.stringContaining('version'),
    });
    expect(existsSync(tree)).toBe(false);
  },
);

test('dev is refused as wrong usage', async () => {
  const { cwd, attemptRelease } = project();
  const { status, stderr } = await attemptRelease('dev');

  expect(status).toBe(2);
  expect(stderr).not.toMatch(stackLine);
  expect(filesIn(cwd)).toEqual(['myapp']);
});

test('a version that Go clients would encode wrongly goes out with a warning', async () => {
  const { tree, release } = project();

  expect((await release('1.2.0+b5')).stderr).toMatch(/\bGo\b/);
  expect(head(tree).Version).toBe('1.2.0+b5');
});

test('a version that differs from another only by letter case is refused', async () => {
  const { tree, release, attemptRelease } = project();
  await release('1.0-rc');
  const before = snapshot(tree);

  expect(await attemptRelease('1.0-RC')).toMatchObject({ status: 1, stderr: expect.stringContaining('1.0-rc') });
  expect(snapshot(tree)).toEqual(before);
});

test('the same version with other bytes is refused', async () => {
  const { tree, release, attemptRelease } = project();
  await release('1.0');
  const before = snapshot(tree);

  const again = await attemptRelease('1.0', [], script('rebuilt'));

  expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining('1.0') });
  expect(snapshot(tree)).toEqual(before);
});

test('a refusal for one platform of a folder moves no head', async () => {
  const { tree, write, release, attempt } = project();
  await release('1.0');
  write('dist/darwin-arm64', script('1.0'));
  write('dist/linux-amd64', script('rebuilt'));
  const before = snapshot(tree);

  expect(await attempt(['dist', '1.0', '--name', 'myapp'])).toMatchObject({ status: 1 });
  expect(snapshot(tree)).toEqual(before);
});

test.for(['1.0', '1.1'])('running the job for %s again succeeds and changes nothing', async (version) => {
  const { tree, release } = project();
  await release('1.0');
  await release('1.1');
  const before = snapshot(tree);
  await release(version);

  expect(snapshot(tree)).toEqual(before);
});

test('an old job run again does not undo a rollback made by copying a manifest', async () => {
  const { tree, write, release } = project();
  await release('1.0');
  await release('1.1');
  write('public/myapp/linux-amd64.json', JSON.stringify(readJson(tree, '1.0/linux-amd64.json')));
  await release('1.1');

  expect(head(tree).Version).toBe('1.0');
});

test('versions are ordered by when they were published, not by their names', async () => {
  const { tree, release } = project();
  for (const version of ['9', '10', '2']) await release(version, ['--patches', '1']);

  expect(head(tree).Version).toBe('2');
  expect(patchSources(head(tree))).toEqual(['10']);
});
