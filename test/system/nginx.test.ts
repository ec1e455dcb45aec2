import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mustRun, publish } from '../support/commands.ts';
import { scratch } from '../support/scratch.ts';
import { device } from './support/device.ts';
import { nginx } from './support/nginx.ts';
import { esbuildPair } from './support/releases.ts';
import { removeFullDownloads, writeTree } from './support/trees.ts';

const [older, newer] = await esbuildPair();

async function publishEsbuild(...releases) {
  const cwd = scratch();
  for (const { path, version } of releases) await publish([path, version], { cwd });
  return join(cwd, 'public');
}

const olderDevice = (host) =>
  device(readFileSync(older.path), { cmdName: 'esbuild', currentVersion: older.version, apiUrl: host.url });

test('a real esbuild release updates by patch through nginx, and then compiles', async () => {
  const site = await publishEsbuild(older, newer);
  const gzSize = statSync(join(site, 'esbuild', newer.version, 'linux-amd64.gz')).size;
  removeFullDownloads(site);
  const host = await nginx(site);
  const esbuild = olderDevice(host);
  expect(await esbuild.says()).toBe(older.version);

  const outcome = await esbuild.updater.update();

  expect(outcome).toMatchObject({ status: 'updated', from: older.version, to: newer.version, via: 'patch' });
  expect(outcome.bytes).toBeLessThan(gzSize / 10);
  await expect
    .poll(() => host.log().join('\n'))
    .toContain(`200 /esbuild/${older.version}/${newer.version}/linux-amd64`);
  expect(esbuild.holds(readFileSync(newer.path))).toBe(true);
  expect(await esbuild.says()).toBe(newer.version);
  const cwd = writeTree({ 'answer.ts': 'export const answer: number = 42;' });
  expect((await mustRun(esbuild.path, ['answer.ts'], { cwd })).stdout).toBe('export const answer = 42;\n');
  expect(await esbuild.updater.update()).toEqual({ status: 'up-to-date' });
});

test.each([
  ['as it comes', ''],
  ['set to compress everything', 'gzip on; gzip_types *; gzip_min_length 1;'],
])('with no patch published, esbuild updates by its .gz through nginx %s', async (_, directives) => {
  const esbuild = olderDevice(await nginx(await publishEsbuild(newer), directives));

  const outcome = await esbuild.updater.update();

  expect(outcome).toMatchObject({ status: 'updated', to: newer.version, via: 'full' });
  expect(outcome.fallback).toBeUndefined();
  expect(await esbuild.says()).toBe(newer.version);
});
