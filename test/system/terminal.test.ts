import { join } from 'node:path';
import { publish } from '@selfpatch/publisher';
import { expect, onTestFinished, test } from 'vitest';
import { mustRun, root, run } from '../support/commands.ts';
import { scratch } from '../support/scratch.ts';
import { serveFolder } from '../support/server.ts';

test('in a terminal the example asks before a major version, heeds no and yes, and draws a bar', async () => {
  const dir = scratch();
  const host = await serveFolder(join(dir, 'public'));
  const build = (version, path) => mustRun(process.execPath, [join(root, 'examples/greet/build.mjs'), version, path]);
  const [greet, next] = [join(dir, 'greet'), join(dir, 'next/greet')];
  await build('1.0', greet);
  await build('2.0', next);
  await publish({ input: next, version: '2.0', output: join(dir, 'public/greet') });
  const installed = async () => (await mustRun(greet, ['--version'])).stdout.trim();

  const env = { GREET_UPDATES: host.url, XDG_STATE_HOME: join(dir, 'state'), CI: '', LC_ALL: 'C.UTF-8' };
  const socket = ['-S', join(dir, 'tmux'), '-f', '/dev/null'];
  const tmux = (...args) => mustRun('tmux', [...socket, ...args], { env });
  await tmux('new-session', '-d', '-x', '120', '-y', '40', '-c', dir, 'env', 'PS1=ready> ', 'sh');
  onTestFinished(() => run('tmux', [...socket, 'kill-server']));
  const screen = async () => (await tmux('capture-pane', '-p')).stdout.trimEnd();
  async function type(line, expected) {
    await tmux('send-keys', line, 'Enter');
    await expect.poll(screen, { timeout: 60_000 }).toMatch(expected);
  }
  await expect.poll(screen, { timeout: 60_000 }).toBe('ready>');

  await type('./greet hello', /from 1\.0\.\ngreet 2\.0 is available .*\nInstall this new major version\? \[y\/N\]$/);
  await type('n', /Staying on 1\.0\.\nready>$/);
  expect(await installed()).toBe('1.0');

  await type('./greet self-update', /self-update\n.*\n.*\[y\/N\]$/);
  await type('y', /y\nDownloading \[={24}\] 100% \d+ kB\nUpdated greet from 1\.0 to 2\.0\.\nready>$/);
  expect(await installed()).toBe('2.0');
  expect(host.paths().at(-1)).toMatch(/^\/greet\/2\.0\/.*\.gz$/);
});
