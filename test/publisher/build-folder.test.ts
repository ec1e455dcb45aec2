import { existsSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { head, patchSources, sha256, snapshot } from '../support/trees.ts';

const heads = (tree) => readdirSync(tree).filter((name) => name.endsWith('.json'));

test('usual spellings map to platforms, and strays are skipped with a notice', async () => {
  const { tree, write, publish } = project();
  const builds = {
    myapp_Linux_x86_64: 'linux-amd64',
    'linux-arm': 'linux-arm',
    'myapp-aarch64-apple-darwin': 'darwin-arm64',
    'windows-amd64.exe': 'windows-amd64',
  };
  const strays = ['.DS_Store', 'checksums.txt', 'myapp_Linux_x86_64.sha256'];
  for (const file of [...Object.keys(builds), ...strays]) write(`dist/${file}`, script(file));

  const { stderr } = await publish(['dist/', '1.0', '--name', 'myapp']);

  expect(heads(tree)).toHaveLength(4);
  for (const [file, platform] of Object.entries(builds)) expect(head(tree, platform).Sha256).toBe(sha256(script(file)));
  for (const stray of strays) expect(stderr).toContain(stray);
});

test('two files for one platform is an error that names both', async () => {
  const { tree, write, attempt } = project();
  for (const file of ['darwin-arm64', 'linux-amd64', 'myapp_Linux_x86_64']) write(`dist/${file}`, script(file));

  const { status, stderr } = await attempt(['dist', '1.0', '--name', 'myapp']);

  expect(status).not.toBe(0);
  expect(stderr).toContain('linux-amd64');
  expect(stderr).toContain('myapp_Linux_x86_64');
  expect(existsSync(tree)).toBe(false);
});

test('a folder with no build in it is an error', async () => {
  const { tree, write, attempt } = project();
  write('dist/checksums.txt', 'none');

  const { status, stderr } = await attempt(['dist', '1.0', '--name', 'myapp']);

  expect(status).not.toBe(0);
  expect(stderr).toContain('dist');
  expect(existsSync(tree)).toBe(false);
});

test('each platform has its own history, and shares no file with another', async () => {
  const { tree, write, publish, release } = project();
  await release('1.0');
  for (const platform of ['linux-amd64', 'linux-arm']) write(`dist/${platform}`, script(`1.1 ${platform}`));
  await publish(['dist', '1.1', '--name', 'myapp']);
  expect(patchSources(head(tree))).toEqual(['1.0']);
  expect(patchSources(head(tree, 'linux-arm'))).toEqual([]);

  const before = snapshot(tree);
  await release('1.2');
  const changed = Object.entries(snapshot(tree)).filter(([file, hash]) => before[file] !== hash);
  expect(changed.filter(([file]) => !file.includes('linux-amd64'))).toEqual([]);
  expect(head(tree, 'linux-arm').Version).toBe('1.1');
});
