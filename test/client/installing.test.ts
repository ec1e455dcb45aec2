import { chmodSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { app, callApp, versionOf } from '../support/app.ts';
import { start } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { elf, machO, pe } from '../support/headers.ts';
import { script } from '../support/programs.ts';
import { filesIn } from '../support/scratch.ts';
import { goRelease, put } from '../support/trees.ts';

const payloads = (host) => host.paths().filter((path) => !path.endsWith('.json'));

test('mode 750 survives a umask of 077, on a new inode', async () => {
  const { path, updater } = (await fleet()).device();
  chmodSync(path, 0o750);
  const { ino } = statSync(path);
  const umask = process.umask(0o077);
  onTestFinished(() => void process.umask(umask));

  expect(await updater().update()).toMatchObject({ via: 'patch' });
  expect(statSync(path).mode & 0o7777).toBe(0o750);
  expect(statSync(path).ino).not.toBe(ino);
});

test('of eight copies that start at once, one downloads and swaps, and none fails', async () => {
  const { host, device } = await fleet(['1.0', '1.1'], app);
  const { path } = device();
  const copies = await Promise.all(
    Array.from({ length: 8 }, () => callApp(path, 'backgroundRun', { apiUrl: host.url })),
  );
  const outcomes = copies.map(({ result }) => result);

  expect(outcomes.filter(({ status }) => !['up-to-date', 'skipped'].includes(status))).toMatchObject([
    { to: '1.1', via: 'patch' },
  ]);
  expect(payloads(host)).toHaveLength(1);
  expect(await versionOf(path)).toBe('1.1');
});

test.for([
  ['was killed', (name) => name],
  ['has an id that a living process now has', (name) => name.replace(/-\d+(-\w+-\w+)$/, `-${process.pid}$1`)],
  ['ran before a reboot', (name) => name.replace(/(lock-\w+)-\w+-(\w+)-\d+/, `$1-otherboot-$2-${process.pid}`)],
])("when the lock's holder %s, the next run takes over and clears the debris", async ([, rename]) => {
  const { host, device } = await fleet(['1.0', '1.1'], app);
  const { path, folder, updater } = device();
  host.fault = (request) => !request.url.endsWith('.json');
  const holder = start(path, ['update', JSON.stringify({ apiUrl: host.url })]);
  await vi.waitUntil(() => payloads(host).length > 0, 60_000);
  holder.child.kill('SIGKILL');
  await holder.done;
  host.fault = undefined;
  const lock = filesIn(folder).find((file) => file.includes('update.lock-'));
  renameSync(join(folder, lock), join(folder, rename(lock)));

  expect(await updater().backgroundRun()).toMatchObject({ to: '1.1', via: 'patch' });
  expect(readdirSync(folder)).toEqual(['.myapp-update', 'myapp']);
  expect(filesIn(folder).filter((file) => /lock|download|tmp/.test(file))).toEqual([]);
});

test('a release that was built claiming the old version is downloaded once', async () => {
  const { host, device } = await fleet();
  const { updater, stateDir } = device();
  expect(await updater().backgroundRun()).toMatchObject({ to: '1.1', via: 'patch' });

  expect(await updater({ currentVersion: '1.0' }).backgroundRun()).toEqual({ status: 'up-to-date' });
  for (const file of filesIn(stateDir)) put(join(stateDir, file), 'lost');
  expect(await updater({ currentVersion: '1.0' }).backgroundRun()).toEqual({ status: 'up-to-date' });
  expect(payloads(host)).toHaveLength(1);
});

test('a program that is reinstalled by hand is believed, whatever the state says', async () => {
  const { release, device } = await fleet();
  const { path, updater, holds } = device();
  await updater().update();
  writeFileSync(path, script('1.0'));
  expect(await updater().update()).toMatchObject({ from: '1.0', to: '1.1', via: 'patch' });

  await release('1.2');
  writeFileSync(path, script('1.2'));
  expect(await updater({ currentVersion: '1.2' }).update()).toEqual({ status: 'up-to-date' });
  expect(holds('1.2')).toBe(true);
});

const universal = Buffer.concat([Buffer.from('cafebabe00000002', 'hex'), Buffer.alloc(248)]);

async function offer(platform, bytes) {
  const { tree, device } = await fleet([]);
  goRelease(tree, '1.1', bytes, { platform });
  const { path, updater } = device('1.0');
  return { outcome: await updater({ platform }).backgroundRun(), installed: readFileSync(path) };
}

test.for([
  ['linux-amd64', elf('386')],
  ['linux-arm', elf('arm64')],
  ['linux-amd64', pe('amd64')],
  ['windows-amd64', pe('arm64')],
  ['darwin-arm64', machO('amd64')],
  ['linux-arm64', universal],
])('%s refuses a build for another system or processor (case %#)', async ([platform, bytes]) => {
  expect(await offer(platform, bytes)).toMatchObject({
    outcome: { error: { code: 'WRONG_PLATFORM' } },
    installed: script('1.0'),
  });
});

test.for([
  ['windows-amd64', script('1.1')],
  ['darwin-arm64', universal],
  ['kiosk', elf('arm64')],
])('%s takes a script, a universal Mach-O, or anything under a name of its own', async ([platform, bytes]) => {
  expect(await offer(platform, bytes)).toMatchObject({ outcome: { via: 'full' }, installed: bytes });
});

test('an older client keeps the state fields that it does not know', async () => {
  const { release, device } = await fleet();
  const { stateDir, updater } = device();
  await updater().update();
  const path = join(
    stateDir,
    filesIn(stateDir).find((file) => file.endsWith('state.json')),
  );
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), format: 2, future: [1] }));
  await release('1.2');

  expect(await updater().update()).toMatchObject({ to: '1.2', via: 'patch' });
  expect(JSON.parse(readFileSync(path))).toMatchObject({ format: 2, future: [1] });
});
