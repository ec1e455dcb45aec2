import { statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { gzPath, patchPaths, put, removeGz } from '../support/trees.ts';

const large = (version) => script(version, { size: 300_000 });

test('onSuccessfulUpdate runs once, with the new file in place', async () => {
  const { updater, holds } = (await fleet()).device();
  const onSuccessfulUpdate = vi.fn(() => holds('1.1'));
  const running = updater({ onSuccessfulUpdate });

  await expect(running.update('9')).rejects.toMatchObject({ code: 'VERSION_NOT_FOUND' });
  expect(await running.update()).toMatchObject({ via: 'patch' });
  expect(await running.update()).toEqual({ status: 'up-to-date' });
  expect(onSuccessfulUpdate).toHaveBeenCalledOnce();
  expect(onSuccessfulUpdate).toHaveReturnedWith(true);
});

test('onProgress counts up to the size of the download', async () => {
  const { tree, device } = await fleet(['1.1'], large);
  const total = statSync(gzPath(tree, '1.1')).size;
  const seen = [];
  const updater = device('1.0').updater({ onProgress: (progress) => seen.push(progress) });

  expect(await updater.update()).toMatchObject({ via: 'full', bytes: total });
  const received = seen.map((progress) => progress.received);
  expect(received.length).toBeGreaterThan(1);
  expect(received).toEqual(received.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toMatchObject({ received: total, total });
});

test('the logger hears of the update, and is warned of a bad patch', async () => {
  const { tree, device } = await fleet();
  for (const path of patchPaths(tree, '1.0', '1.1')) put(path, 'junk');
  const logger = { info: vi.fn(), warn: vi.fn() };

  expect(await device().updater({ logger }).update()).toMatchObject({ via: 'full' });
  expect(logger.info).toHaveBeenCalledWith(expect.stringContaining('1.1'));
  expect(logger.warn).toHaveBeenCalledWith(expect.stringMatching(/patch/i));
  expect(await device().updater({ logger: {} }).update()).toMatchObject({ via: 'full' });
});

const fail = () => {
  throw new Error('a fault in the app');
};

test.for([
  ['throw', fail],
  ['reject', async () => fail()],
])('hooks that %s spoil neither the update nor the process', async ([, hook]) => {
  const { tree, device } = await fleet();
  removeGz(tree, '1.1');
  const { updater, holds } = device();
  const unhandled = vi.fn();
  process.on('unhandledRejection', unhandled);
  onTestFinished(() => process.off('unhandledRejection', unhandled));
  const hooks = { onSuccessfulUpdate: hook, onProgress: hook, logger: { info: hook, warn: hook } };

  expect(await updater(hooks).backgroundRun()).toMatchObject({ status: 'updated', via: 'patch' });
  expect(holds('1.1')).toBe(true);
  await setImmediate();
  expect(unhandled).not.toHaveBeenCalled();
});

test('a signal that is already aborted stops the run before any request', async () => {
  const { host, device } = await fleet();
  const updater = device().updater({ signal: AbortSignal.abort() });

  await expect(updater.update()).rejects.toMatchObject({ code: 'ABORTED' });
  expect(await updater.backgroundRun()).toMatchObject({ status: 'failed', error: { code: 'ABORTED' } });
  expect(host.paths()).toEqual([]);
});

test.for([
  ['the manifest', '.json'],
  ['the patch', '/1.0/1.1/'],
])('aborting while %s is stalled leaves the old file, and the next run works', async ([, part]) => {
  const { host, device } = await fleet();
  const { updater, holds } = device();
  const controller = new AbortController();
  host.fault = (request, response, file) =>
    request.url.includes(part) && response.writeHead(200).write(file.subarray(0, 20), () => controller.abort());

  await expect(updater({ signal: controller.signal }).update()).rejects.toMatchObject({ code: 'ABORTED' });
  expect(holds('1.0')).toBe(true);
  expect(host.paths().filter((path) => path.endsWith('.gz'))).toEqual([]);

  host.fault = undefined;
  expect(await updater().update()).toMatchObject({ to: '1.1', via: 'patch' });
});
