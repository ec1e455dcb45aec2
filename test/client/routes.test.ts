import { readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { editLatest, goRelease, gzPath, patchPaths, put, removeGz, smallestPatchSize } from '../support/trees.ts';

test('updates by patch, and counts its bytes', async () => {
  const { tree, device } = await fleet();
  removeGz(tree, '1.1');
  const { updater, holds } = device();

  expect(await updater().update()).toEqual({
    status: 'updated',
    from: '1.0',
    to: '1.1',
    via: 'patch',
    bytes: smallestPatchSize(tree, '1.0', '1.1'),
  });
  expect(holds('1.1')).toBe(true);
});

test.for([
  ['its version was never published', '0.9', script('0.9')],
  ["its file differs from the patch's base", '1.0', script('altered')],
])('takes the .gz, and asks for no patch, when %s', async ([, from, bytes]) => {
  const { tree, host, device } = await fleet();
  const { updater, holds } = device(from, bytes);
  const size = statSync(gzPath(tree, '1.1')).size;

  expect(await updater().update()).toEqual({ status: 'updated', from, to: '1.1', via: 'full', bytes: size });
  expect(holds('1.1')).toBe(true);
  expect(host.paths().filter((path) => path.includes(`/${from}/1.1/`))).toEqual([]);
});

test.for([
  ['cut short', (path) => truncateSync(path, statSync(path).size >> 1)],
  ['a web page', (path) => put(path, '<html>Sign in</html>')],
  ['empty', (path) => put(path, '')],
  ['full of absurd lengths', (path) => put(path, readFileSync(path).fill(0xff, 8, 32))],
])('falls back to the .gz when the patch is %s, and says why', async ([, damage]) => {
  const { tree, device } = await fleet();
  for (const path of patchPaths(tree, '1.0', '1.1')) damage(path);
  const { updater, holds } = device();

  expect(await updater().update()).toMatchObject({ to: '1.1', via: 'full', fallback: { code: 'BAD_PATCH' } });
  expect(holds('1.1')).toBe(true);
});

test('where the manifest lists no patches, as in Go, it tries the usual path', async () => {
  const { tree, host, device } = await fleet();
  goRelease(tree, '1.1', script('1.1'));
  removeGz(tree, '1.1');
  const { updater, holds } = device();

  expect(await updater().update()).toMatchObject({ to: '1.1', via: 'patch' });
  expect(host.paths()).toContain('/myapp/1.0/1.1/linux-amd64');
  expect(holds('1.1')).toBe(true);
});

test('an unlisted patch that gives the wrong file falls back to the .gz', async () => {
  const { tree, device } = await fleet();
  goRelease(tree, '1.1', script('1.1'));
  const { updater, holds } = device('1.0', script('1.0').fill('x', 1000, 1010));

  expect(await updater().update()).toMatchObject({ via: 'full', fallback: { code: 'HASH_MISMATCH' } });
  expect(holds('1.1')).toBe(true);
});

test.for([404, 403])('a patch that was never published (%i) is no error', async (status) => {
  const { tree, host, device } = await fleet([]);
  goRelease(tree, '1.1', script('1.1'));
  host.fault = (_, response, file) => !file && response.writeHead(status).end();
  const outcome = await device('1.0').updater().update();

  expect(outcome).toMatchObject({ to: '1.1', via: 'full' });
  expect(outcome.fallback).toBeUndefined();
});

test('patch formats and fields from the future are ignored', async () => {
  const { tree, device } = await fleet();
  editLatest(tree, { Novelty: true, Patches: [{ From: '1.0', Format: 'future', Size: 1 }] });
  put(join(tree, '1.0/1.1/linux-amd64.future'), '?');
  const outcome = await device().updater().update();

  expect(outcome).toMatchObject({ to: '1.1', via: 'patch' });
  expect(outcome.fallback).toBeUndefined();
});

test('returns to the previous executable without a download', async () => {
  const { tree, device } = await fleet();
  removeGz(tree, '1.0', '1.1');
  const { updater, holds } = device();
  expect(await updater().update()).toMatchObject({ via: 'patch' });

  const back = await updater({ currentVersion: '1.1' }).update('1.0');

  expect(back).toEqual({ status: 'updated', from: '1.1', to: '1.0', via: 'kept', bytes: 0 });
  expect(holds('1.0')).toBe(true);
});

test('one process updates twice by patch before it restarts', async () => {
  const { tree, release, device } = await fleet();
  const { updater, holds } = device();
  const running = updater();
  expect(await running.update()).toMatchObject({ to: '1.1', via: 'patch' });
  expect(await running.update()).toEqual({ status: 'up-to-date' });
  await release('1.2');
  removeGz(tree, '1.2');

  expect(await running.update()).toMatchObject({ from: '1.1', to: '1.2', via: 'patch' });
  expect(holds('1.2')).toBe(true);
});
