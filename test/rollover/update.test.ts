import { once } from 'node:events';
import { expect, test } from 'vitest';
import { script } from '../support/programs.ts';
import { serverWith } from './server.ts';

const LONG_WATCH = 'options.watchPeriod = 600000;';

test('a good update is patched, backed up and taken over, and the old process finishes its request and exits', async () => {
  const { child, holds, events, next, ask, perform } = await serverWith({
    '1.0': 'options.backup = ({ from, to }) => ({ file: from + to });',
    1.1: '',
  });
  const [held, exited] = [ask('/hold'), once(child, 'exit')];
  await next({ holding: true });

  expect(await perform('update')).toMatchObject({
    state: 'serving',
    version: '1.1',
    previousVersion: '1.0',
    lastBackup: { from: '1.0', to: '1.1', backup: { file: '1.01.1' } },
  });
  expect(await held).toEqual({ status: 200, body: '1.0' });
  expect(await exited).toEqual([0, null]);
  expect([(await ask('/')).body, holds('1.1')]).toEqual(['1.1', true]);
  expect(events()).toContainEqual(expect.objectContaining({ via: 'patch' }));
});

test.for([
  ['crashes at its start', 'process.exit(3);', 'starting', /ended with status 3/, ''],
  [
    'never calls listen',
    'setInterval(() => {}, 1000); return;',
    'starting',
    /listen\(\) in time/,
    'options.readyTimeout = 500;',
  ],
  ['cannot be activated', 'options.onActivate = () => { throw new Error("no queue"); };', 'activating', /500/, ''],
  ['turns unhealthy', 'afterListen = () => { ready = () => false; };', 'watching', /3 probes/, ''],
  [
    'hangs',
    'afterListen = () => setTimeout(() => process.kill(process.pid, "SIGSTOP"), 50);',
    'watching',
    /did not answer/,
    `${LONG_WATCH} options.drainTimeout = 100;`,
  ],
])(
  'a release that %s leaves the old one serving and on disk, and is not tried again',
  async ([, code, step, reason, old]) => {
    const { holds, perform } = await serverWith({ '1.0': old, 1.1: code });

    expect(await perform('update')).toMatchObject({
      version: '1.0',
      lastResult: { status: 'failed', step, reason: expect.stringMatching(reason) },
    });
    expect(holds('1.0')).toBe(true);
    expect((await perform('update')).lastResult).toMatchObject({ status: 'skipped' });
  },
);

test('two failed probes are forgiven', async () => {
  const { perform } = await serverWith({
    '1.0': '',
    1.1: 'afterListen = () => { let probes = 0; ready = () => ++probes % 3 === 0; };',
  });

  expect(await perform('update')).toMatchObject({ version: '1.1' });
});

test('a failed backup puts the old executable back, and does not count against the release', async () => {
  const { holds, perform } = await serverWith({
    '1.0': 'let tries = 0; options.backup = () => { if (++tries === 1) throw new Error("no room"); };',
    1.1: '',
  });

  expect((await perform('update')).lastResult).toEqual({ status: 'failed', step: 'backing-up', reason: 'no room' });
  expect(holds('1.0')).toBe(true);
  expect(await perform('update')).toMatchObject({ version: '1.1' });
});

test('a failed download changes nothing', async () => {
  const { host, holds, perform } = await serverWith({ '1.0': '', 1.1: '' });
  host.fault = (request, response) => !request.url.endsWith('.json') && response.end(script('other'));

  expect(await perform('update')).toMatchObject({
    version: '1.0',
    lastResult: { status: 'failed', step: 'installing' },
  });
  expect(holds('1.0')).toBe(true);
});

test('when the new instance crashes outright its request is lost, and the next connection is served', async () => {
  const { holds, next, ask } = await serverWith({ '1.0': LONG_WATCH, 1.1: '' });
  await ask('/admin/update', 'POST');
  await next({ state: 'watching' });

  await expect(ask('/crash')).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect(await ask('/')).toEqual({ status: 200, body: '1.0' });
  await next({ state: 'serving' });
  expect(holds('1.0')).toBe(true);
});

test('a second update or rollback is refused by the old process and by the new, which carries on if the old dies', async () => {
  const { child, next, ask, status } = await serverWith({ '1.0': LONG_WATCH, 1.1: '' });
  const post = async (action) => (await ask(`/admin/${action}`, 'POST')).status;
  expect([await post('update'), await post('update'), await post('rollback')]).toEqual([202, 409, 409]);
  await next({ state: 'watching' });
  expect([await post('update'), (await status()).state]).toEqual([409, 'watched']);
  expect([(await ask('/admin/update')).status, await post('other')]).toEqual([405, 404]);

  child.kill('SIGKILL');
  await next({ version: '1.1', state: 'serving' });
  expect((await ask('/')).body).toBe('1.1');
});

test('only the token activates, and only once', async () => {
  const spy = `${LONG_WATCH}
    options.factory = { async start(launch) {
      const instance = await processFactory().start(launch);
      const wrong = await fetch(instance.url + 'activate', { method: 'POST', headers: { authorization: 'Bearer guess' } });
      say({ spied: true, url: instance.url, token: launch.token, wrong: wrong.status });
      return instance;
    } };`;
  const { next, ask } = await serverWith({ '1.0': spy, 1.1: '' });
  await ask('/admin/update', 'POST');
  const { url, token, wrong } = await next({ spied: true });
  await next({ state: 'watching' });
  const again = await fetch(`${url}activate`, { method: 'POST', headers: { authorization: `Bearer ${token}` } });

  expect([wrong, again.status]).toEqual([403, 403]);
});

test('a schedule follows its channel until it is aborted, and refuses a bad expression', async () => {
  const code = `afterListen = async () => {
    say({ bad: await rollover.schedule({ cron: 'often' }).catch((error) => error.code) });
    await rollover.schedule({ cron: '* * * * * *', signal: AbortSignal.timeout(1) });
    void rollover.schedule({ cron: '* * * * * *', channel: 'beta' });
  };`;
  const { host, release, events, next } = await serverWith({ '1.0': code });
  await release('1.1', { channel: 'beta' });
  await next({ version: '1.1', state: 'serving' });

  expect(events()).toContainEqual(expect.objectContaining({ bad: 'INVALID_OPTIONS' }));
  expect(host.paths()).not.toContain('/myapp/linux-amd64.json');
});
