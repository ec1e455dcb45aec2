import { existsSync, mkdirSync, readFileSync, rmSync, statSync, watch } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { script } from '../support/programs.ts';
import { project, stackLine } from '../support/project.ts';
import { head, patchSources, unpacked } from '../support/trees.ts';

test('payloads are written first, then the targeted manifest, and the head last', async () => {
  const { tree, release } = project();
  await release('1.0');
  const seen = [];
  for (const folder of ['.', '1.1', '1.0/1.1']) {
    mkdirSync(join(tree, folder), { recursive: true });
    const watcher = watch(join(tree, folder), (_, name) => seen.push(join(folder, name)));
    onTestFinished(() => watcher.close());
  }
  await release('1.1');
  await vi.waitUntil(() => seen.includes('linux-amd64.json'), 30_000);

  const order = [...new Set(seen)].filter((path) => /(^|\/)linux-amd64(\.gz|\.json)?$/.test(path));
  expect(order.slice(0, 2).sort()).toEqual(['1.0/1.1/linux-amd64', '1.1/linux-amd64.gz']);
  expect(order.slice(2)).toEqual(['1.1/linux-amd64.json', 'linux-amd64.json']);
});

test('the head is replaced by a new file, so a reader never sees half of one', async () => {
  const { tree, release } = project();
  await release('1.0');
  const before = statSync(join(tree, 'linux-amd64.json')).ino;
  await release('1.1');

  expect(statSync(join(tree, 'linux-amd64.json')).ino).not.toBe(before);
});

test.for(['1.1', '1.0/1.1'])('when %s cannot be written the old head stands, until a second run', async (folder) => {
  const { tree, write, release, attemptRelease } = project();
  await release('1.0');
  const oldHead = readFileSync(join(tree, 'linux-amd64.json'), 'utf8');
  const obstacle = write(`public/myapp/${folder}`, 'a file where a folder belongs');

  const failed = await attemptRelease('1.1');
  expect(failed.status).toBe(1);
  expect(failed.stderr).not.toMatch(stackLine);
  expect(readFileSync(join(tree, 'linux-amd64.json'), 'utf8')).toBe(oldHead);
  expect(existsSync(join(tree, '1.1/linux-amd64.json'))).toBe(false);

  rmSync(obstacle);
  await release('1.1');
  expect(head(tree).Version).toBe('1.1');
  expect(patchSources(head(tree))).toEqual(['1.0']);
  expect(unpacked(tree, '1.1').equals(script('1.1'))).toBe(true);
});
