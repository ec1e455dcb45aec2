import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { gzPath, put, removeGz } from '../support/trees.ts';

const HOUR = 3_600_000;
const cktime = (stateDir) => readFileSync(join(stateDir, 'cktime'), 'utf8');

/** Runs `action`, and checks that it set `cktime` between `least` and `most` hours ahead, to the second. */
async function expectNextCheck(stateDir, action, least, most = least) {
  const before = Date.now();
  const result = await action();
  const next = Date.parse(cktime(stateDir));
  expect(next).toBeGreaterThanOrEqual(before + least * HOUR - 1000);
  expect(next).toBeLessThanOrEqual(Date.now() + most * HOUR + 1000);
  return result;
}

test('backgroundRun checks once in checkTime; forceCheck and update() check regardless', async () => {
  const { tree, host, release, device } = await fleet(['1.0']);
  const { updater, stateDir } = device();
  const background = (more) => updater({ checkTime: 6, ...more }).backgroundRun();

  expect(await expectNextCheck(stateDir, background, 6)).toEqual({ status: 'up-to-date' });
  await release('1.1');
  expect(await background()).toMatchObject({ status: 'skipped' });
  expect(host.requests).toHaveLength(1);

  expect(await background({ forceCheck: true })).toMatchObject({ to: '1.1', via: 'patch' });
  await release('1.2');
  removeGz(tree, '1.2');
  expect(await updater({ checkTime: 6 }).update()).toMatchObject({ to: '1.2', via: 'patch' });
});

test('with no checkTime every run checks', async () => {
  const { host, device } = await fleet(['1.0']);
  const updater = device().updater();

  expect(await updater.backgroundRun()).toEqual({ status: 'up-to-date' });
  expect(await updater.backgroundRun()).toEqual({ status: 'up-to-date' });
  expect(host.requests).toHaveLength(2);
});

test('setUpdateTime, nextUpdate, wantUpdate and clearUpdateState work on cktime', async () => {
  const { updater, stateDir } = (await fleet([])).device('1.0');
  const schedule = updater({ checkTime: 0.5 });
  expect(schedule.wantUpdate()).toBe(true);

  await expectNextCheck(stateDir, () => schedule.setUpdateTime(), 0.5);
  expect(cktime(stateDir)).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/);
  expect(schedule.nextUpdate()).toEqual(new Date(cktime(stateDir)));
  expect(schedule.wantUpdate()).toBe(false);
  expect(updater({ forceCheck: true }).wantUpdate()).toBe(true);

  schedule.clearUpdateState();
  expect(existsSync(join(stateDir, 'cktime'))).toBe(false);
  expect(schedule.wantUpdate()).toBe(true);
});

test('randomizeTime spreads the checks over that many more hours', async () => {
  const { updater, stateDir } = (await fleet([])).device('1.0');
  const minutes = new Set();
  for (let round = 0; round < 20; round++) {
    await expectNextCheck(stateDir, () => updater({ checkTime: 2, randomizeTime: 10 }).setUpdateTime(), 2, 12);
    minutes.add(cktime(stateDir).slice(0, 16));
  }

  expect(minutes.size).toBeGreaterThan(5);
});

test.for([
  ['junk', 'soon', true],
  ['the year 2099', '2099-01-01T00:00:00Z', true],
  ['a past time with a zone', '2020-01-01T00:00:00+02:00', true],
  ['tomorrow, with a line end', `${new Date(Date.now() + 24 * HOUR).toISOString()}\n`, false],
])('another program writes %s to cktime', async ([, text, due]) => {
  const { updater, stateDir } = (await fleet([])).device('1.0');
  put(join(stateDir, 'cktime'), text);

  expect(updater({ checkTime: 1 }).wantUpdate()).toBe(due);
});

test('a changed pin makes a check due at once', async () => {
  const { updater } = (await fleet(['1.0', '1.1', '1.2'])).device();
  const pinned = (targetedVersion) => updater({ checkTime: 6, targetedVersion }).backgroundRun();

  expect(await pinned('1.0')).toEqual({ status: 'up-to-date' });
  expect(await pinned('1.0')).toMatchObject({ status: 'skipped' });
  expect(await pinned('1.1')).toMatchObject({ to: '1.1', via: 'patch' });
  expect(await pinned(undefined)).toMatchObject({ to: '1.2', via: 'patch' });
});

test('a failed backgroundRun tries again in about a minute, not after the whole interval', async () => {
  const { updater, stateDir } = (await fleet([])).device('1.0');
  const outcome = await expectNextCheck(stateDir, () => updater({ checkTime: 24 }).backgroundRun(), 0.5 / 60, 2 / 60);

  expect(outcome).toMatchObject({ status: 'failed', error: { code: 'HTTP_STATUS' } });
});

test.for([
  ['HASH_MISMATCH', {}, (tree) => put(gzPath(tree, '1.1'), readFileSync(gzPath(tree, '1.0')))],
  ['SELF_TEST_FAILED', { body: 'exit 1' }, () => {}],
])('after %s, backgroundRun leaves that release alone but update() does not', async ([code, build, spoil]) => {
  const { tree, host, release, device } = await fleet(['1.0']);
  await release('1.1', { bytes: script('1.1', build) });
  spoil(tree);
  const installed = device();
  const updater = installed.updater({ newFileArgs: [], diffUrl: false });
  const whenDue = () => {
    put(join(installed.stateDir, 'cktime'), '2020-01-01T00:00:00Z');
    return updater.backgroundRun();
  };
  const downloads = () => host.paths().filter((path) => path.endsWith('.gz')).length;
  expect(await whenDue()).toMatchObject({ status: 'failed', error: { code } });
  const first = downloads();

  expect(await whenDue()).toMatchObject({ status: 'skipped' });
  expect(downloads()).toBe(first);
  await expect(updater.update()).rejects.toMatchObject({ code });
  expect(downloads()).toBeGreaterThan(first);

  await release('1.2');
  expect(await whenDue()).toMatchObject({ to: '1.2', via: 'full' });
});

test('`dir` is relative to the folder of the executable, or absolute', async () => {
  const { dir, device } = await fleet([]);
  const { updater, folder, stateDir } = device('1.0');
  updater({ dir: 'update/' }).setUpdateTime();
  updater({ dir: join(dir, 'state') }).setUpdateTime();

  expect(existsSync(join(folder, 'update/cktime'))).toBe(true);
  expect(existsSync(join(dir, 'state/cktime'))).toBe(true);
  expect(existsSync(stateDir)).toBe(false);
});
