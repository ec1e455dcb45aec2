import { brotliCompressSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { noise } from '../support/programs.ts';
import { sendFile, serveFolder } from '../support/server.ts';
import { goRelease, removeGz } from '../support/trees.ts';

const isGz = (request) => request.url.endsWith('.gz');

describe.for([
  ['got', undefined],
  ['fetch', fetch],
])('through %s', ([, requester]) => {
  test.for([
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
  ])('both routes work when the host compresses every file with %s', async ([encoding, compress]) => {
    const { host, device } = await fleet();
    const headers = { 'content-encoding': encoding };
    host.fault = (request, response, file) => sendFile(request, response, file && compress(file), { headers });

    expect(await device('1.0').updater({ requester }).update()).toMatchObject({ to: '1.1', via: 'patch' });
    expect(await device('0.9').updater({ requester }).update()).toMatchObject({ to: '1.1', via: 'full' });
    expect(host.paths().filter((path) => !path.endsWith('.json'))).toHaveLength(2);
  });

  test.for([0, 1])('a .gz labelled `Content-Encoding: gzip` installs after %i cuts', async (cuts) => {
    const { host, device } = await fleet();
    const { updater, holds } = device('0.9');
    const headers = { 'content-encoding': 'gzip' };
    let sent = 0;
    host.fault = (request, response, file) =>
      isGz(request) && sendFile(request, response, file, { headers, ...(sent++ < cuts && { cutAfter: 20_000 }) });

    expect(await updater({ requester }).update()).toMatchObject({ to: '1.1', via: 'full' });
    expect(holds('1.1')).toBe(true);
    expect(sent).toBe(cuts + 1);
  });

  test('a download that keeps being cut is resumed', async () => {
    const { host, device } = await fleet();
    const { updater, holds } = device('0.9');
    host.fault = (request, response, file) => isGz(request) && sendFile(request, response, file, { cutAfter: 12_000 });

    expect(await updater({ requester }).update()).toMatchObject({ to: '1.1', via: 'full' });
    expect(holds('1.1')).toBe(true);
    expect(host.requests.at(-1).status).toBe(206);
  });

  test('a download of several megabytes arrives whole, in one request', async () => {
    const { tree, host, device } = await fleet([]);
    goRelease(tree, '1.1', noise(5_000_000));

    expect(await device('1.0').updater({ requester }).update()).toMatchObject({ to: '1.1', via: 'full' });
    expect(host.paths().filter((path) => path.endsWith('.gz'))).toHaveLength(1);
  });

  test('`headers` go to the given origin, and not to one that it redirects to', async () => {
    const { dir, tree, host, device } = await fleet();
    removeGz(tree, '1.1');
    const front = await serveFolder(dir);
    front.fault = (request, response) => response.writeHead(302, { location: host.url + request.url.slice(1) }).end();
    const updater = device().updater({ requester, apiUrl: front.url, headers: { Authorization: 'Bearer x' } });
    const credentials = ({ requests }) => requests.map(({ headers }) => headers.authorization);

    expect(await updater.update()).toMatchObject({ via: 'patch' });
    expect(credentials(front)).toEqual(['Bearer x', 'Bearer x']);
    expect(credentials(host)).toEqual([undefined, undefined]);
  });
});
