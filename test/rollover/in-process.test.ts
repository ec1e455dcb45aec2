import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Rollover } from '@selfpatch/client/rollover';
import { expect, onTestFinished, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { scratch } from '../support/scratch.ts';

const UNSTARTABLE = { start: () => Promise.reject(new Error('it crashed')) };

function httpServer() {
  const server = createServer((_, response) => response.end());
  onTestFinished(() => void server.close());
  return server;
}

/** A server in this process, whose executable is the device's. */
async function serving(device, options = {}) {
  const rollover = new Rollover({ server: httpServer(), updater: device.options, factory: UNSTARTABLE, ...options });
  await rollover.listen({ host: '127.0.0.1', port: 0 });
  return rollover;
}

/** Its instance passes every probe. */
async function healthyFactory(more = {}) {
  const control = httpServer();
  await once(control.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${control.address().port}/`;
  const instance = { url, exited: new Promise(() => {}), socket: { close() {} }, async stop() {}, release() {} };
  return { start: async () => ({ ...instance, ...more }) };
}

test('an error with no message refuses a rollback too', async () => {
  const device = (await fleet()).device();
  await device.updater().update();
  const rollover = await serving(device, { allowRollback: () => Promise.reject(new Error()) });

  expect(await rollover.rollback()).toEqual({
    status: 'refused',
    reason: 'the app does not allow going back to 1.0',
  });
});

test('a failure puts the running version back, not one that another program installed meanwhile', async () => {
  const device = (await fleet(['1.0', '1.1', '1.2'])).device();
  const rollover = await serving(device);
  await device.updater().update('1.1');

  expect(await rollover.update()).toEqual({ status: 'failed', step: 'starting', reason: 'it crashed' });
  expect(device.holds('1.0')).toBe(true);
  expect(await rollover.update()).toEqual({ status: 'skipped', reason: 'version 1.2 was rolled back' });
});

test('a failed backup does not count against a release that another program installed', async () => {
  const device = (await fleet()).device();
  const rollover = await serving(device, { backup: () => Promise.reject(new Error('no room')) });
  await device.updater().update();

  expect(await rollover.update()).toMatchObject({ step: 'backing-up' });
  expect(device.holds('1.0')).toBe(true);
  expect(await device.updater().updateAvailable()).toBe('1.1');
});

test('a file in the place of the state does not stop it', async () => {
  const device = (await fleet(['1.0'])).device();
  await device.updater().check();
  const own = join(device.stateDir, readdirSync(device.stateDir)[0]);
  rmSync(own, { recursive: true });
  writeFileSync(own, 'junk');

  expect(await (await serving(device)).update()).toEqual({ status: 'up-to-date' });
});

test.for([
  ['times with fractions', { readyTimeout: 30_000.5, probeInterval: 2000.5 }, {}],
  ['a factory that throws as it lets go', {}, { release: () => JSON.parse('') }],
])('it rolls over and exits with %s', async ([, times, instance]) => {
  const [device, factory] = [(await fleet()).device(), await healthyFactory(instance)];
  let exit: unknown;
  const exited = new Promise((resolve) => {
    exit = resolve;
  });
  const rollover = await serving(device, { factory, exit, watchPeriod: 10, ...times });

  expect(await rollover.update()).toEqual({ status: 'rolled-over', from: '1.0', to: '1.1' });
  expect(await exited).toBe(0);
});

test('a factory that throws during the recovery is reported, and the old executable still goes back', async () => {
  const device = (await fleet()).device();
  const fail = () => {
    throw new Error('no such instance');
  };
  const factory = await healthyFactory({ exited: Promise.resolve('status 3'), socket: { close: fail }, stop: fail });
  const rollover = await serving(device, { factory });

  expect(await rollover.update()).toMatchObject({
    status: 'failed',
    reason: 'The new instance ended with status 3. The new instance could not be stopped: no such instance',
  });
  expect([rollover.status().state, device.holds('1.0')]).toEqual(['serving', true]);
});

test('a bad channel is refused when it is scheduled, and a socket with a path when it is asked for', async () => {
  const rollover = new Rollover({ server: httpServer(), updater: (await fleet([])).device('1.0').options });
  const path = join(scratch(), 'socket');

  await expect(rollover.schedule({ cron: '0 3 * * *', channel: 'a/b', signal: AbortSignal.abort() })).rejects.toThrow(
    'The option channel must be',
  );
  for (const address of [path, { path }]) await expect(rollover.listen(address)).rejects.toThrow('Listen on a port');
});
