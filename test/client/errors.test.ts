import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { UpdateError } from '@selfpatch/client';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { elf } from '../support/headers.ts';
import { script } from '../support/programs.ts';
import { filesIn } from '../support/scratch.ts';
import { editLatest, goRelease, gzPath, put, removeGz } from '../support/trees.ts';

const headIs =
  (text) =>
  ({ tree }) =>
    put(join(tree, 'linux-amd64.json'), text);
const answers =
  (status, headers) =>
  ({ host }) => {
    host.fault = (_, response) => response.writeHead(status, headers).end();
  };
const hangsUp = ({ host }) => {
  host.fault = (request) => request.socket.destroy();
};

const cases = [
  { code: 'NETWORK', when: 'the server hangs up', spoil: hangsUp, says: '/myapp/linux-amd64.json' },
  { code: 'HTTP_STATUS', when: 'there is no head', spoil: answers(404), says: '/myapp/linux-amd64.json' },
  { code: 'HTTP_STATUS', when: 'the head is forbidden', spoil: answers(403), says: 'private' },
  { code: 'HTTP_STATUS', when: 'the server fails', spoil: answers(500), says: '500' },
  { code: 'HTTP_STATUS', when: 'the .gz is missing', spoil: ({ tree }) => removeGz(tree, '1.1'), says: '.gz' },
  { code: 'RATE_LIMITED', when: 'told to wait a day', spoil: answers(429, { 'retry-after': 86_400 }) },
  { code: 'VERSION_NOT_FOUND', when: 'the pin was never published', options: { targetedVersion: '9.9' }, says: '9.9' },
  { code: 'BAD_MANIFEST', when: 'the head is empty', spoil: headIs(''), says: '/myapp/linux-amd64.json' },
  { code: 'BAD_MANIFEST', when: 'the head is a login page', spoil: headIs('<html>Sign in</html>') },
  { code: 'BAD_MANIFEST', when: 'the head has no hash', spoil: headIs('{"Version":"1.1"}'), says: 'Sha256' },
  {
    code: 'BAD_MANIFEST',
    when: 'Version is a number',
    spoil: ({ tree }) => editLatest(tree, { Version: 1.1 }),
    says: 'quote',
  },
  {
    code: 'BAD_MANIFEST',
    when: 'the targeted manifest names another version',
    options: { targetedVersion: '1.1' },
    spoil: ({ tree }) => editLatest(tree, { Version: '1.2' }),
  },
  {
    code: 'HASH_MISMATCH',
    when: 'the .gz holds another file',
    spoil: ({ tree }) => put(gzPath(tree, '1.1'), readFileSync(gzPath(tree, '1.0'))),
    says: '.gz',
  },
  { code: 'HASH_MISMATCH', when: 'the .gz is cut', spoil: ({ tree }) => truncateSync(gzPath(tree, '1.1'), 9000) },
  { code: 'HASH_MISMATCH', when: 'the .gz is a page', spoil: ({ tree }) => put(gzPath(tree, '1.1'), '<html></html>') },
  { code: 'TOO_LARGE', when: 'the head is over 1 MiB', spoil: headIs(' '.repeat(2 ** 21)) },
  { code: 'TOO_LARGE', when: 'the release is over maxSize', options: { maxSize: 1000 }, says: 'maxSize' },
  {
    code: 'TOO_LARGE',
    when: 'the .gz unpacks past Size',
    spoil: ({ tree }) => put(gzPath(tree, '1.1'), gzipSync(Buffer.alloc(10_000_000))),
  },
  { code: 'WRONG_PLATFORM', when: 'the build is for ARM', spoil: ({ tree }) => goRelease(tree, '1.2', elf('arm64')) },
  {
    code: 'SELF_TEST_FAILED',
    when: 'the new file cannot start',
    options: { newFileArgs: [] },
    spoil: ({ tree }) => goRelease(tree, '1.2', Buffer.from('#!/no/such/interpreter\n')),
  },
];

test.for(cases)('$code when $when', async ({ code, spoil, options, says = '' }) => {
  const site = await fleet();
  spoil?.(site);
  // No patch starts from this version, so each fault is met on the only route.
  const { updater, holds, path, folder } = site.device('0.9');
  const { ino, mtimeMs } = statSync(path);

  const error = await updater(options)
    .update()
    .catch((thrown) => thrown);

  expect(error).toBeInstanceOf(UpdateError);
  expect(error).toMatchObject({ code, message: expect.stringContaining(says) });
  expect(holds('0.9')).toBe(true);
  expect(statSync(path)).toMatchObject({ ino, mtimeMs });
  expect(filesIn(folder).filter((file) => !file.startsWith('.myapp-update/'))).toEqual(['myapp']);
  expect(await site.device('0.9').updater(options).backgroundRun()).toMatchObject({
    status: 'failed',
    error: { code },
  });
});

test.for([
  { currentVersion: undefined },
  { currentVersion: 1.1 },
  { cmdName: '' },
  { apiUrl: undefined },
  { apiUrl: 'not a URL' },
  { binUrl: 'ftp://127.0.0.1/' },
  { checkTime: -1 },
  { randomizeTime: '6' },
  { newFileArgs: '--version' },
  { requester: 'fetch' },
  { onProgress: true },
  { cmdName: '..' },
  { currentVersion: '1.0\n' },
  { platform: '\ud800' },
  { dir: 'a\0b' },
  { newFileArgs: ['a\0b'] },
  { headers: { authorization: 'Bearer x\n' } },
  { headers: { 'x device': '42' } },
  { headers: new Headers({ authorization: 'Bearer x' }) },
  { signal: { aborted: false } },
  { checktime: 6 },
])('INVALID_OPTIONS names the option in %j', async (bad) => {
  const { updater } = (await fleet([])).device('1.0');
  const message = expect.stringContaining(Object.keys(bad)[0]);

  expect(() => updater(bad)).toThrow(expect.objectContaining({ code: 'INVALID_OPTIONS', message }));
});

test('NO_TARGET when the executable is not there', async () => {
  const { updater, path, folder } = (await fleet()).device();
  rmSync(path);

  await expect(updater().update()).rejects.toMatchObject({ code: 'NO_TARGET', message: expect.stringContaining(path) });
  expect(readdirSync(folder)).not.toContain('myapp');
});

test('NOT_WRITABLE, before any download, when `dir` cannot be made', async () => {
  const { host, device } = await fleet();
  const { updater, folder, holds } = device();
  const dir = join(put(join(folder, 'a-file'), script('')), 'state');

  await expect(updater({ dir }).update()).rejects.toMatchObject({
    code: 'NOT_WRITABLE',
    message: expect.stringContaining(dir),
  });
  expect(holds('1.0')).toBe(true);
  expect(host.paths().filter((path) => !path.endsWith('.json'))).toEqual([]);
});

test.for([
  ['a refusal', answers(403)],
  ['a network fault', hangsUp],
])('the secrets of a URL stay out of %s, the log and the updater', async ([, spoil]) => {
  const site = await fleet();
  spoil(site);
  const lines = [];
  const log = (line) => lines.push(line);
  const apiUrl = `${site.host.url.replace('//', '//user:hunter2@')}?token=hunter2`;
  const updater = site.device().updater({ apiUrl, logger: { info: log, warn: log } });
  const outcome = await updater.backgroundRun();

  expect(outcome.status).toBe('failed');
  expect(inspect([outcome, lines, updater], { depth: null, showHidden: true })).not.toContain('hunter2');
});
