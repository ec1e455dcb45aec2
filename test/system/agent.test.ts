import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { agentJson } from '../agent/device.ts';
import { mustRun } from '../support/commands.ts';
import { fleet, platform } from '../support/fleet.ts';
import { esbuildPair } from './support/releases.ts';

test('the agent installs esbuild, patches it, follows a pin and undoes an unhealthy update', async () => {
  const [older, newer] = await esbuildPair();
  const made = await fleet([]);
  const release = ({ version, path }) => made.release(version, { bytes: readFileSync(path) });
  const [target, log] = [join(made.dir, 'device/esbuild'), join(made.dir, 'restarts')];
  const flags = ['--url', made.host.url, '--name', 'myapp', '--target', target, '--platform', platform];
  const agent = (...args) => agentJson([...args, ...flags, '--after', `"$SELFPATCH_TARGET" --version >> '${log}'`]);
  const healthy = ['--health', 'test "$("$SELFPATCH_TARGET" --version)" = "$SELFPATCH_TO"'];

  await release(older);
  expect((await agent('update', ...healthy)).report).toMatchObject({ from: 'none', to: older.version, via: 'full' });

  await release(newer);
  // As on a device that got the program some other way.
  rmSync(join(made.dir, 'device/.esbuild-update'), { recursive: true });
  const { report } = await agent('update', ...healthy);
  expect(report).toMatchObject({ from: older.version, to: newer.version, via: 'patch' });
  expect(report.bytes).toBeLessThan(statSync(newer.path).size / 10);

  await agent('pin', older.version);
  expect((await agent('update', ...healthy)).report).toMatchObject({ to: older.version, via: 'kept' });
  await agent('unpin');

  expect(await agent('update', '--health', '"$SELFPATCH_TARGET" --no-such-flag')).toMatchObject({
    status: 1,
    report: { status: 'rolled-back', from: newer.version, to: older.version },
  });
  expect(await agent('update', ...healthy)).toMatchObject({ status: 0, report: { status: 'skipped' } });
  expect((await mustRun(target, ['--version'])).stdout.trim()).toBe(older.version);
  expect(readFileSync(log, 'utf8').trim().split('\n')).toEqual(
    [older, newer, older, newer, older].map(({ version }) => version),
  );
});
