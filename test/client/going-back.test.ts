import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';

/** A device that has gone from 1.0 to 1.1. `start` is the Updater of a new run of 1.1. */
async function updated(options) {
  const { updater, holds } = (await fleet()).device();
  expect(await updater(options).update()).toMatchObject({ to: '1.1', via: 'patch' });
  return { updater, holds, start: (more) => updater({ currentVersion: '1.1', ...more }) };
}

test('after rollback(), the release that was left returns only when update() names it', async () => {
  const { updater, holds, start } = await updated();

  expect(await start().rollback()).toEqual({ status: 'rolled-back', from: '1.1', to: '1.0' });
  expect(await updater().backgroundRun()).toMatchObject({ status: 'skipped' });
  expect(await updater().update()).toMatchObject({ status: 'skipped' });
  expect(holds('1.0')).toBe(true);
  expect(await updater().update('1.1')).toMatchObject({ to: '1.1', via: 'patch' });
});

test('`keepPrevious: false` leaves nothing to go back to', async () => {
  const { holds, start } = await updated({ keepPrevious: false });

  await expect(start().rollback()).rejects.toMatchObject({ code: 'VERSION_NOT_FOUND' });
  expect(holds('1.1')).toBe(true);
});

test('a version that uses up its trialStarts is rolled back', async () => {
  const { holds, start } = await updated();
  start({ trialStarts: 1 });
  expect(holds('1.1')).toBe(true);

  expect(await start({ trialStarts: 1 }).backgroundRun()).toEqual({ status: 'rolled-back', from: '1.1', to: '1.0' });
  expect(holds('1.0')).toBe(true);
});

test('confirm() ends the trial', async () => {
  const { holds, start } = await updated();
  start({ trialStarts: 1 }).confirm();

  expect(await start({ trialStarts: 1 }).backgroundRun()).toEqual({ status: 'up-to-date' });
  expect(holds('1.1')).toBe(true);
});
