import { expect, test } from 'vitest';
import { serverWith } from './server.ts';

/** As the target of a rollback, 1.0 has a parent to talk to. */
const BROKEN_ON_RETURN = 'if (process.send) process.exit(3);';
const MIGRATES =
  'options.backup = () => "snapshot-7"; options.migrateDown = (handover) => say({ migrated: true, ...handover });';

async function updated(old, current) {
  const server = await serverWith({ '1.0': old, 1.1: current });
  expect(await server.perform('update')).toMatchObject({ version: '1.1' });
  return server;
}

test('a rollback migrates down and cuts over, and the version that was left stays out', async () => {
  const { holds, events, perform } = await updated('', MIGRATES);

  expect(await perform('rollback')).toMatchObject({ version: '1.0' });
  expect(holds('1.0')).toBe(true);
  expect(events()).toContainEqual(
    expect.objectContaining({ migrated: true, from: '1.1', to: '1.0', backup: 'snapshot-7' }),
  );
  expect((await perform('update')).lastResult).toMatchObject({ status: 'skipped' });
  expect((await perform('rollback')).lastResult).toEqual({
    status: 'refused',
    reason: 'no previous executable is kept',
  });
});

test('the app can refuse it before anything changes', async () => {
  const { holds, events, perform } = await updated(
    '',
    `${MIGRATES} options.allowRollback = () => { throw new Error('migration 7 is irreversible'); };`,
  );

  expect((await perform('rollback')).lastResult).toEqual({ status: 'refused', reason: 'migration 7 is irreversible' });
  expect(holds('1.1')).toBe(true);
  expect(events().filter(({ migrated }) => migrated)).toEqual([]);
});

test('one that fails with no migration leaves the newer version serving, on disk, and able to try again', async () => {
  const { holds, perform } = await updated(BROKEN_ON_RETURN, '');

  expect(await perform('rollback')).toMatchObject({
    version: '1.1',
    previousVersion: '1.0',
    lastResult: { status: 'failed', step: 'starting' },
  });
  expect(holds('1.1')).toBe(true);
});

test.for([
  ['the previous version does not start', BROKEN_ON_RETURN, ''],
  ['the migration itself fails', '', 'options.migrateDown = () => { throw new Error("half done"); };'],
])('when %s after migrating began, it shuts down and names the backup', async ([, old, more]) => {
  const { done, events, ask } = await updated(
    old,
    `${MIGRATES} ${more} options.exit = (status) => { say({ exit: status }); process.exit(); };`,
  );
  await ask('/admin/rollback', 'POST');
  await done;

  expect(events().slice(-2)).toMatchObject([
    { warning: expect.stringContaining('Restore the backup "snapshot-7"') },
    { exit: 78 },
  ]);
  await expect(ask('/')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});
