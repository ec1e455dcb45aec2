import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { filesIn } from '../support/scratch.ts';
import { listen } from '../support/server.ts';
import { patchPaths, put } from '../support/trees.ts';

const minutesLeft = (updater) => (updater.nextUpdate().getTime() - Date.now()) / 60_000;

test('a manifest is asked for with its ETag, until it or the kept copy changes', async () => {
  const { host, release, device } = await fleet(['1.0']);
  const { updater, stateDir } = device();
  expect(await updater().update()).toEqual({ status: 'up-to-date' });
  expect(await updater().update()).toEqual({ status: 'up-to-date' });
  const kept = join(
    stateDir,
    filesIn(stateDir).find((file) => file.endsWith('responses')),
  );
  put(kept, readFileSync(kept).fill('A', 200, 210));
  expect(await updater().update()).toEqual({ status: 'up-to-date' });
  await release('1.1');

  expect(await updater().update()).toMatchObject({ to: '1.1', via: 'patch' });
  expect(host.requests.map(({ status }) => status)).toEqual([200, 304, 200, 200, 200]);
});

test('the wait doubles with each failed check, up to checkTime, and a good check resets it', async () => {
  const { host, device } = await fleet(['1.0']);
  const updater = device().updater({ checkTime: 0.5, forceCheck: true });
  const shares = [];
  for (const longest of [1, 2, 4, 8, 16, 30, 30, 30, 30, 30, 30, 'good', 1]) {
    host.fault = (_, response) => longest !== 'good' && response.writeHead(404).end();
    await updater.backgroundRun();
    if (typeof longest === 'number') shares.push(minutesLeft(updater) / longest);
  }

  expect(Math.min(...shares)).toBeGreaterThan(0.5);
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  expect(Math.max(...shares) - Math.min(...shares)).toBeGreaterThan(0.06);
});

test.for([429, 503])('a short Retry-After with %i is waited out', async (status) => {
  const { host, device } = await fleet();
  const times = [];
  host.fault = (_, response) => times.push(Date.now()) === 1 && response.writeHead(status, { 'retry-after': 1 }).end();

  expect(await device().updater().backgroundRun()).toMatchObject({ via: 'patch' });
  expect(times[1] - times[0]).toBeGreaterThan(950);
});

test.for([
  [429, 'in seconds', () => 7200, 120],
  [503, 'as a date', () => new Date(Date.now() + 7_200_000).toUTCString(), 120],
  [503, 'of a year', () => 31_536_000, 1440],
] as const)('%i with a long Retry-After %s is left to a later check', async ([status, , after, minutes]) => {
  const { host, device } = await fleet([]);
  host.fault = (_, response) => response.writeHead(status, { 'retry-after': after() }).end();
  const updater = device('1.0').updater();

  expect(await updater.backgroundRun()).toMatchObject({ error: { status } });
  expect(host.requests).toHaveLength(1);
  expect(minutesLeft(updater)).toBeGreaterThan(minutes - 1);
  expect(minutesLeft(updater)).toBeLessThanOrEqual(minutes * 1.2);
});

test.for([429, 503])('a host that asks for a pause at the patch (%i) is not asked for the .gz', async (status) => {
  const { host, device } = await fleet();
  host.fault = ({ url }, response) => url.includes('/1.0/') && response.writeHead(status, { 'retry-after': 600 }).end();

  expect(await device().updater().backgroundRun()).toMatchObject({ error: { status } });
  expect(host.requests).toHaveLength(2);
});

test('offline, backgroundRun gives up after three tries and update after five', async () => {
  const server = createServer();
  let tries = 0;
  server.on('connection', (socket) => {
    tries++;
    socket.resetAndDestroy();
  });
  const apiUrl = `http://127.0.0.1:${await listen(server)}/`;
  const updater = (await fleet([])).device('1.0').updater({ apiUrl });

  expect(await updater.backgroundRun()).toMatchObject({ error: { code: 'NETWORK' } });
  expect(tries).toBe(3);
  await expect(updater.update()).rejects.toMatchObject({ code: 'NETWORK' });
  expect(tries).toBe(3 + 5);
});

test.for([
  ['a login page', '<!DOCTYPE html><title>Wi-Fi</title>'],
  ['nothing', ''],
])('a manifest that is %s is reported with its URL and content type', async ([, body]) => {
  const { host, device } = await fleet([]);
  host.fault = (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(body);
  const message = expect.stringContaining(`${host.url}myapp/linux-amd64.json (text/html)`);

  await expect(device('1.0').updater().update()).rejects.toMatchObject({ code: 'BAD_MANIFEST', message });
});

const serving = (fault) => (site) => {
  site.host.fault = fault;
};
const redirecting = (to) => serving(({ url }, response) => response.writeHead(302, { location: to(url) }).end());
const quoting = async (url, init) => {
  throw Object.assign(new Error(`${url} failed with ${JSON.stringify(init.headers)}`), { url, init });
};

test.for([
  ['a loop of redirects', redirecting((url) => url)],
  ['a redirect that is no URL', redirecting(() => 'http://[?signature=hunter2')],
  ['a page that repeats the query', serving(({ url }, response) => response.end(url.split('=')[1]))],
  ['a cut .gz', serving(({ url }, response) => url.includes('.gz') && response.destroy()), { diffUrl: false }],
  ['a bad patch', ({ tree }) => patchPaths(tree, '1.0', '1.1').map((path) => put(path, 'junk'))],
  ['a missing version', () => {}, { targetedVersion: '9' }],
  ['a requester whose error quotes the request', () => {}, { requester: quoting }],
  ['a failure of fetch', serving((_, response) => response.destroy()), { requester: fetch }],
] as const)('no secret shows or is stored after %s', async ([, spoil, options]) => {
  const site = await fleet();
  spoil(site);
  const lines = [];
  const log = (line) => lines.push(line);
  const { updater: make, stateDir } = site.device();
  const updater = make({
    apiUrl: `${site.host.url.replace('//', '//me:hunter2@')}?token=hunter2`,
    headers: { 'x-api-key': 'hunter2-key' },
    logger: { info: log, warn: log },
    ...options,
  });
  const outcome = await updater.backgroundRun();
  const stored = filesIn(stateDir).map((file) => file + readFileSync(join(stateDir, file), 'latin1'));
  const shown = inspect([outcome, lines, updater, stored], { depth: null, showHidden: true, maxStringLength: null });

  expect(outcome.error ?? outcome.fallback).toBeInstanceOf(Error);
  expect(shown).not.toContain('hunter2');
  expect(shown).not.toContain(btoa('me:hunter2'));
});
