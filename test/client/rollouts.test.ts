import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isInShare } from '../../packages/client/src/source/rollout.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { newKey, signedFleet } from '../support/signed-fleet.ts';
import { goRelease, sha256, snapshot } from '../support/trees.ts';

const ids = Array.from({ length: 10_000 }, (_, at) => `device-${at}`);
const share = (version, percent) => ids.filter((id) => isInShare(id, version, percent));
const idBetween = (low, high) => ids.find((id) => !isInShare(id, '1.1', low) && isInShare(id, '1.1', high));

test('over 10,000 ids the share is as asked, only grows, and differs between releases', () => {
  for (const version of ['1.1', '1.2']) {
    let before = [];
    for (const percent of [0, 0.5, 10, 50, 90, 100]) {
      const now = new Set(share(version, percent));
      expect(Math.abs(now.size / 100 - percent)).toBeLessThanOrEqual(percent % 100 ? 1.5 : 0);
      expect(before.filter((id) => !now.has(id))).toEqual([]);
      before = [...now];
    }
  }
  // Independent tenths have about 100 in common.
  expect(share('1.1', 10).filter((id) => isInShare(id, '1.2', 10)).length).toBeLessThan(150);
});

test("a rollout's life: 10, 50, narrowed, aborted, and 100", async () => {
  const { release, promote, device } = await signedFleet(['1.0']);
  const devices = [idBetween(0, 10), idBetween(10, 50), idBetween(50, 100)].map((deviceId) => ({
    ...device(),
    deviceId,
  }));
  const round = () =>
    Promise.all(
      devices.map(async ({ updater, deviceId, holds }) => {
        const offered = await updater({ deviceId }).updateAvailable();
        const { to, via = 'stays' } = await updater({ deviceId }).update();
        expect(to).toBe(offered);
        return `${['1.0', '1.1'].find(holds)} ${via}`;
      }),
    );

  await release('1.1', { rollout: 10 });
  expect(await round()).toEqual(['1.1 patch', '1.0 stays', '1.0 stays']);
  await promote('1.1', { rollout: 50 });
  expect(await round()).toEqual(['1.1 stays', '1.1 patch', '1.0 stays']);
  await promote('1.1', { rollout: 0 });
  expect(await round()).toEqual(['1.1 stays', '1.1 stays', '1.0 stays']);
  await promote('1.0');
  expect(await round()).toEqual(['1.0 kept', '1.0 kept', '1.0 stays']);
  await promote('1.1', { rollout: 100 });
  expect(await round()).toEqual(['1.1 kept', '1.1 kept', '1.1 patch']);
});

test('a pin overrides a rollout, either way', async () => {
  const { release, device } = await signedFleet(['1.0']);
  await release('1.1', { rollout: 10 });
  const [inside, outside] = [idBetween(0, 10), idBetween(10, 100)].map((deviceId) => device().updater({ deviceId }));

  expect(await inside.update('1.0')).toEqual({ status: 'up-to-date' });
  expect(await outside.update('1.1')).toMatchObject({ to: '1.1', via: 'patch' });
});

test("the staged version's manifest must be there, signed, and have the staged hash", async () => {
  const { tree, release, device, resign, expectRefusal } = await signedFleet(['1.0']);
  await release('1.1', { rollout: 10 });
  const [one, deviceId, path] = [device(), idBetween(0, 10), join(tree, '1.1/linux-amd64.json')];
  resign({}, { path, by: await newKey() });
  await expectRefusal(one, 'BAD_SIGNATURE', { deviceId });
  resign({ Sha256: sha256('other') }, { path });
  await expectRefusal(one, 'BAD_MANIFEST', { deviceId, message: 'another hash' });
  rmSync(path);
  await expectRefusal(one, 'VERSION_NOT_FOUND', { deviceId, message: 'is staged' });
});

test('with no deviceId, devices differ, updateAvailable foretells the update, and the id is kept', async () => {
  const { release, device } = await signedFleet(['1.0']);
  await release('1.1', { rollout: 50 });
  const routes = new Set();
  for (let count = 0; count < 30; count++) {
    const { updater, folder, path } = device();
    const before = snapshot(folder);
    const offered = await updater().updateAvailable();
    expect(snapshot(folder)).toEqual(before);
    const { to, via } = await updater().update();
    expect(to).toBe(offered);
    routes.add(via);
    if (to) continue;
    utimesSync(path, 1000, 1000);
    expect(await updater().updateAvailable()).toBeUndefined();
  }
  expect(routes).toEqual(new Set(['patch', undefined]));
});

test('each channel has its own head and floor, and a changed channel makes a check due', async () => {
  const { release, promote, device } = await signedFleet(['1.0']);
  await release('1.1', { channel: 'beta' });
  const { updater } = device();
  const on = (channel) => updater({ channel, checkTime: 6 }).backgroundRun();

  expect(await on(undefined)).toEqual({ status: 'up-to-date' });
  expect(await on('stable')).toEqual({ status: 'skipped', reason: 'no check is due' });
  expect(await on('beta')).toMatchObject({ to: '1.1', via: 'patch' });
  expect(await on('beta')).toEqual({ status: 'skipped', reason: 'no check is due' });
  expect(await on('stable')).toMatchObject({ to: '1.0', via: 'kept' });
  expect(await on('nightly')).toMatchObject({ error: { status: 404, message: expect.stringContaining('nightly') } });
  await promote('1.1', { channel: 'stable' });
  expect(await device().updater().update()).toMatchObject({ to: '1.1', via: 'patch' });
});

test('a bad channel, deviceId or allowDowngrade is refused', async () => {
  const { updater } = (await fleet([])).device('1.0');
  for (const bad of [
    { channel: '' },
    { channel: '..' },
    { channel: 'a/b' },
    { deviceId: '' },
    { allowDowngrade: 'no' },
  ]) {
    expect(() => updater(bad)).toThrow(`The option ${Object.keys(bad)} must be`);
  }
});

test.for([
  ['1.10.0', '1.9.0', false],
  ['1.10', '1.9', false],
  ['v2.0.0', '2.0.0-rc.1', false],
  ['2026.12.01', '2026.02.01', false],
  ['1.9.0', '1.10.0', true],
  ['1.0.0+b', '1.0.0+a', true],
  ['9000000', '1234567', true],
])('with allowDowngrade off, %s moves to %s: %s', async ([from, to, moves]) => {
  const { tree, device } = await fleet([]);
  goRelease(tree, to, script(to));
  const one = device(from);
  const updater = one.updater({ allowDowngrade: false });
  const updated = { to, via: 'full' };

  expect(await updater.updateAvailable()).toBe(moves ? to : undefined);
  expect(await updater.update()).toMatchObject(moves ? updated : { reason: expect.stringContaining('allowDowngrade') });
  expect(one.holds(moves ? to : from)).toBe(true);
  expect(await updater.update(to)).toMatchObject(moves ? { status: 'up-to-date' } : updated);
});

test('a release that was rolled back is on offer only where update would install it', async () => {
  const updater = (await fleet()).device().updater();
  expect(await updater.update()).toMatchObject({ via: 'patch' });
  await updater.rollback();

  expect(await updater.updateAvailable()).toBeUndefined();
  expect(await updater.update()).toMatchObject({ status: 'skipped' });
  expect(await updater.updateAvailable('1.1')).toBe('1.1');
});
