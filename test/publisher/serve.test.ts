import { readFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bin, selfpatch, start } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { stackLine } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';
import { listen } from '../support/server.ts';
import { gzPath, head, put, removeGz } from '../support/trees.ts';

async function serve(cwd, args = []) {
  const { child, output, done } = start(process.execPath, [bin('selfpatch'), 'serve', ...args, '--port', '0'], { cwd });
  onTestFinished(async () => {
    child.kill();
    await done;
  });
  const [url] = await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(output.stdout), 60_000);
  return url;
}

/** Unlike `fetch`, this leaves the path as it is and adds no cache headers. */
const statusOf = (url, options) =>
  new Promise((resolve, reject) => {
    get(url, options, (response) => resolve(response.resume().statusCode)).on('error', reject);
  });

test('serves public/ by default, and a client updates from it by patch', async () => {
  const { dir, tree, device } = await fleet(['1.0', '1.1+b5']);
  removeGz(tree, '1.1+b5');
  const apiUrl = await serve(dir);

  expect(await device().updater({ apiUrl }).update()).toMatchObject({ to: '1.1+b5', via: 'patch' });
});

test('answers a Range with those bytes, and leaves the .gz as it is', async () => {
  const { dir, tree } = await fleet(['1.0']);
  const gz = readFileSync(gzPath(tree, '1.0'));
  const url = await serve(dir, ['public/myapp']);
  const response = await fetch(`${url}1.0/linux-amd64.gz`, { headers: { range: 'bytes=100-' } });

  expect(response.status).toBe(206);
  expect(response.headers.get('content-range')).toBe(`bytes 100-${gz.length - 1}/${gz.length}`);
  expect(response.headers.get('content-encoding')).toBeNull();
  expect(Buffer.from(await response.arrayBuffer()).equals(gz.subarray(100))).toBe(true);
});

test('an ETag holds until the next release', async () => {
  const { dir, tree, release } = await fleet(['1.0']);
  const url = `${await serve(dir)}myapp/linux-amd64.json`;
  const first = await fetch(url);
  const headers = { 'if-none-match': first.headers.get('etag') };

  expect(await first.json()).toEqual(head(tree));
  expect(await statusOf(url, { headers })).toBe(304);
  await release('1.1');
  expect(await statusOf(url, { headers })).toBe(200);
});

test('gives only the files of its folder', async () => {
  const { dir } = await fleet(['1.0']);
  put(join(dir, 'outside.txt'), 'not published');
  const url = await serve(dir);

  for (const path of ['/myapp/absent.json', '/myapp/', '/../outside.txt', '/%2e%2e/outside.txt', '/%']) {
    expect([400, 403, 404], path).toContain(await statusOf(url, { path }));
  }
  expect(await statusOf(url, { path: '/myapp/linux-amd64.json' })).toBe(200);
});

test('a port in use, a missing folder and a bad port each get a sentence', async () => {
  const cwd = scratch();
  const taken = String(await listen(createServer()));

  for (const [args, status, says] of [
    [['.', '--port', taken], 1, taken],
    [['absent', '--port', '0'], 1, 'absent'],
    [['.', '--port', 'http'], 2, 'port'],
  ]) {
    const result = await selfpatch(['serve', ...args], { cwd, timeout: 60_000 });
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(says) });
    expect(result.stderr).not.toMatch(stackLine);
  }
});
