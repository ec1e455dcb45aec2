import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { routeNames, routeTo } from '../support/crash/routes.ts';
import { victim } from '../support/crash/victim.ts';
import { scratch } from '../support/scratch.ts';

const KINDS = ['rename', 'link', 'unlink', 'mkdir', 'chmod', 'fsync', 'write'];

/** The calls of one run that succeeded on the device's files, as `{ kind, from, path }`. */
async function trace(name) {
  const route = await routeTo(name);
  const { device, job } = await route.prepare();
  const log = join(scratch(), 'strace');
  const traced = victim(['strace', '-fyz', '-s0', '-o', log, '-e', `trace=/${KINDS.join('|')}`]);
  const { outcome, steps } = await traced.call({ ...job, plan: {} });
  await traced.end();
  expect(outcome).toMatchObject(route.outcome);

  const calls = [];
  for (const line of readFileSync(log, 'utf8').split('\n')) {
    const paths = line.split(/["<>]/).filter((part) => part.startsWith(device.folder));
    const kind = /^\d+ +\w*?(rename|unlink|link|mkdir|chmod|fsync|write)/.exec(line)?.[1];
    if (kind && paths.length > 0) calls.push({ kind, from: paths[0], path: paths.at(-1) });
  }
  return { device, calls, steps };
}

test.each(routeNames)('%s: all that the swap relies on is synced before it, and the swap after', async (name) => {
  const { device, calls, steps } = await trace(name);
  const swap = calls.findIndex(({ kind, path }) => kind === 'rename' && path === device.path);
  const staged = calls[swap].from;
  const lastBefore = (end, matches) => calls.slice(0, end).findLastIndex(matches);
  const syncedBetween = (start, end) =>
    calls
      .slice(start, end)
      .filter(({ kind }) => kind === 'fsync')
      .map(({ path }) => path);
  const expectSyncedFile = (file, end) => {
    const changed = lastBefore(end, ({ kind, path }) => path === file && kind !== 'fsync');
    expect(syncedBetween(changed, end)).toContain(file);
  };

  // Its bytes and its mode.
  expect(dirname(staged)).toBe(device.folder);
  expectSyncedFile(staged, swap);

  // The record of the trial or the hold.
  const record = lastBefore(swap, ({ kind, path }) => kind === 'rename' && path.endsWith('/state.json'));
  expectSyncedFile(calls[record].from, record);
  expect(syncedBetween(record, swap)).toContain(dirname(calls[record].path));

  // The folders that hold the record, and the kept executable.
  for (const [at, { kind, path }] of calls.slice(0, swap).entries()) {
    if (kind === 'mkdir' || (kind === 'link' && path !== staged))
      expect(syncedBetween(at, swap)).toContain(dirname(path));
  }

  expect(calls[swap + 1]).toMatchObject({ kind: 'fsync', path: device.folder });
  expect(calls.filter(({ path }) => path === device.path)).toEqual([calls[swap]]);

  // The crash tests can strike only at what their preload sees.
  const seen = steps.map((step) => step.split(' ')[0].replace(/^rm$/, 'unlink'));
  const butWrites = (kinds) => kinds.filter((kind) => KINDS.includes(kind) && kind !== 'write');
  expect(butWrites(seen)).toEqual(butWrites(calls.map(({ kind }) => kind)));
});
