import { expect, test, vi } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { agentDevice, failsFor, startAgent } from './device.ts';

const kill = 'kill -KILL $PPID';
const undone = ['after 1.1>1.0', 'after-fail 1.0>1.1'];

test.each([
  ['before', { before: kill }, 'updated', ['after-fail 1.0>1.1', 'before 1.0>1.1', 'after 1.0>1.1', 'health 1.0>1.1']],
  ['after', { after: kill }, 'updated', ['after 1.0>1.1', 'health 1.0>1.1']],
  ['health', { health: kill }, 'updated', ['health 1.0>1.1']],
  ['the after of an undo', { health: 'false', after: `${failsFor('1.0')} || ${kill}` }, 'rolled-back', undone],
  ['after-fail', { health: 'false', 'after-fail': kill }, 'rolled-back', undone],
])('a SIGKILL during %s leaves its hooks to the next run', async (_, more, status, owed) => {
  const made = await fleet();
  const device = agentDevice(made);
  // A killed agent leaves its hook's output behind.
  const env = { TMPDIR: made.dir };
  expect((await startAgent(['update', ...device.place, ...device.hooks(more)], { env }).done).signal).toBe('SIGKILL');
  device.ran();

  expect(await device.updateHere()).toMatchObject({ status });
  expect(device.ran()).toEqual(owed);
  expect(device.holds(status === 'updated' ? '1.1' : '1.0')).toBe(true);
});

test('run takes a later release, and a SIGTERM during before lets the update finish', async () => {
  const made = await fleet(['1.0']);
  const device = agentDevice(made);
  const hooks = device.hooks({ before: 'kill -TERM $PPID; sleep 0.1' });
  const { output, done } = startAgent(['run', '--interval', '200ms', ...device.place, ...hooks]);
  await vi.waitFor(() => expect(output.stdout).toContain('myapp: up to date'), 60_000);
  await made.release('1.1');

  expect(await done).toMatchObject({ status: 0, stdout: expect.stringContaining('updated from 1.0 to 1.1 (patch') });
  expect(device.ran()).toEqual(['before 1.0>1.1', 'after 1.0>1.1', 'health 1.0>1.1']);
});

test('a SIGTERM ends a download of run, which is no failure', async () => {
  const made = await fleet();
  const device = agentDevice(made);
  const { child, done } = startAgent(['run', ...device.place, ...device.hooks()]);
  made.host.fault = (request) => !request.url.endsWith('.json') && child.kill('SIGTERM');

  expect(await done).toMatchObject({ status: 0, stdout: 'myapp: skipped: the agent is stopping\n', stderr: '' });
  expect([device.holds('1.0'), device.ran()]).toEqual([true, []]);
});
