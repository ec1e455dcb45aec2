import { Updater } from '@selfpatch/client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { sha256 } from '../support/trees.ts';

test('check() tells how things stand, installs nothing, and is remembered by the next process', async () => {
  const { release, device } = await fleet(['1.0']);
  const { updater, holds } = device();
  expect(updater().lastCheck()).toEqual({ state: 'unknown', currentVersion: '1.0' });
  expect(await updater().check()).toMatchObject({ state: 'up_to_date', latestVersion: '1.0' });

  await release('1.1', { notes: 'Faster.' });
  const result = await updater().check();
  expect(result).toMatchObject({
    state: 'update_available',
    currentVersion: '1.0',
    latestVersion: '1.1',
    notes: 'Faster.',
  });
  expect(Date.parse(result.checkedAt)).toBeGreaterThan(Date.now() - 60_000);
  expect(updater().lastCheck()).toEqual(result);
  expect(holds('1.0')).toBe(true);

  await updater().update();
  expect(updater().lastCheck()).toEqual({ state: 'unknown', currentVersion: '1.1' });
});

test.for([
  ['ahead', { currentVersion: '2.0', allowDowngrade: false }],
  ['dev_build', { currentVersion: 'dev' }],
  ['no_remote', { cmdName: 'absent' }],
  ['update_available', { executablePath: undefined }],
])('check() gives %s for %j', async ([state, options]) => {
  expect(await (await fleet()).device().updater(options).check()).toMatchObject({ state });
});

test('mode check reports, with or without an executable, and mode disabled asks nothing', async () => {
  const { host, device } = await fleet();
  const { updater, holds } = device();
  for (const [method, more] of [['backgroundRun'], ['update'], ['backgroundRun', { executablePath: undefined }]]) {
    expect(await updater({ mode: 'check', ...more })[method]()).toEqual({ status: 'available', version: '1.1' });
  }
  const asked = host.requests.length;

  expect(await updater({ mode: 'disabled' }).update()).toMatchObject({ status: 'skipped' });
  vi.stubEnv('SELFPATCH_DISABLE', '1');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await updater({ mode: 'auto' }).backgroundRun()).toMatchObject({ status: 'skipped' });
  expect(await updater().check()).toMatchObject({ state: 'unknown' });
  expect(host.requests).toHaveLength(asked);
  expect(holds('1.0')).toBe(true);
});

test("a source of the user's own feeds the same pipeline, and cannot ignore publicKeys", async () => {
  const { host, device } = await fleet();
  const { options, holds } = device();
  const download = { url: `${host.url}myapp/1.1/linux-amd64.gz` };
  const own = (more) => ({
    ...options,
    apiUrl: undefined,
    source: { resolve: async () => ({ version: '1.1', download, ...more }) },
  });

  await expect(new Updater(own({ sha256: sha256('other') })).update()).rejects.toMatchObject({ code: 'HASH_MISMATCH' });
  await expect(new Updater(own({ validate: () => Promise.reject(new Error('unsigned')) })).update()).rejects.toThrow(
    'unsigned',
  );
  expect(() => new Updater({ ...own(), publicKeys: ['x'] })).toThrow('which this source lacks');
  expect(await new Updater(own({ sha256: sha256(script('1.1')) })).update()).toMatchObject({ to: '1.1', via: 'full' });
  expect(holds('1.1')).toBe(true);
});

test('periodic checks come after a minute and then hourly, jittered, and never overlap', async () => {
  const { options } = (await fleet([])).device('1.0');
  const [times, answers] = [[], []];
  const resolve = () =>
    new Promise((answer) => times.push(Date.now()) && answers.push(() => answer({ version: '1.0' })));
  const updater = new Updater({ ...options, apiUrl: undefined, source: { resolve } });
  await Promise.all([updater.check(), vi.waitUntil(() => answers.length > 0).then(() => answers.pop()())]);
  times.length = 0;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const until = async (condition) => {
    while (!condition()) await new Promise(setImmediate);
  };
  const results = [];
  const stop = updater.startPeriodicCheck({ onCheck: ({ state }) => results.push(state) });

  const waits = [];
  for (let round = 1; round <= 4; round++) {
    const from = Date.now();
    await vi.advanceTimersToNextTimerAsync();
    await until(() => times.length === round);
    waits.push(times.at(-1) - from);
    expect(vi.getTimerCount()).toBe(0);
    answers.pop()();
    await until(() => results.length === round);
  }
  stop();

  expect(vi.getTimerCount()).toBe(0);
  expect(Math.abs(waits[0] - 60_000)).toBeLessThanOrEqual(6000);
  for (const wait of waits.slice(1)) expect(Math.abs(wait - 3_600_000)).toBeLessThanOrEqual(360_000);
  expect(new Set(waits).size).toBe(4);
});

test('a periodic check installs what it finds', async () => {
  const updater = (await fleet()).device().updater();
  const outcome = await new Promise((resolve) =>
    onTestFinished(updater.startPeriodicCheck({ firstAfter: 1, onCheck: (_, result) => resolve(result) })),
  );

  expect(outcome).toMatchObject({ to: '1.1', via: 'patch' });
});
