import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { serveFolder } from '../support/server.ts';
import { removeGz } from '../support/trees.ts';

test('manifests, patches and .gz files may each have a host of their own', async () => {
  const { dir, host, device } = await fleet();
  const [bin, diff] = [await serveFolder(join(dir, 'public')), await serveFolder(join(dir, 'public'))];
  const urls = { binUrl: bin.url, diffUrl: diff.url };

  expect(await device('1.0').updater(urls).update()).toMatchObject({ via: 'patch' });
  expect(await device('0.9').updater(urls).update()).toMatchObject({ via: 'full' });
  expect(diff.paths()).toEqual([expect.stringContaining('/myapp/1.0/1.1/linux-amd64')]);
  expect(bin.paths()).toEqual(['/myapp/1.1/linux-amd64.gz']);
  expect(host.paths().filter((path) => !path.endsWith('.json'))).toEqual([]);
});

test('`diffUrl: false` turns patches off', async () => {
  const { host, device } = await fleet();

  expect(await device().updater({ diffUrl: false }).update()).toMatchObject({ to: '1.1', via: 'full' });
  expect(host.paths()).toEqual(['/myapp/linux-amd64.json', '/myapp/1.1/linux-amd64.gz']);
});

test.for([
  ['public', ''],
  ['public/', ''],
  ['public?sig=a%2Fb&v=1', '?sig=a%2Fb&v=1'],
  ['public/?sig=1', '?sig=1'],
])('the base URL /%s works, and keeps its query', async ([base, query]) => {
  const { dir, device } = await fleet();
  const host = await serveFolder(dir);
  const asked = [];
  host.fault = (request) => void asked.push(request.url);
  const updater = device().updater({ apiUrl: host.url + base, diffUrl: false });

  expect(await updater.update()).toMatchObject({ via: 'full' });
  expect(asked).toEqual([`/public/myapp/linux-amd64.json${query}`, `/public/myapp/1.1/linux-amd64.gz${query}`]);
});

test.for(['1.2.0+b5', '2 (beta) 100%', 'é#?'])('version %s is encoded once, on both routes', async (version) => {
  const { tree, device } = await fleet(['1.0', version]);

  expect(await device('0.9').updater().update(version)).toMatchObject({ to: version, via: 'full' });
  removeGz(tree, version);
  expect(await device('1.0').updater().update(version)).toMatchObject({ to: version, via: 'patch' });
});

test('`requester: fetch` works on both routes', async () => {
  const { tree, device } = await fleet();

  expect(await device('0.9').updater({ requester: fetch }).update()).toMatchObject({ via: 'full' });
  removeGz(tree, '1.1');
  expect(await device('1.0').updater({ requester: fetch }).update()).toMatchObject({ via: 'patch' });
});

test('every request goes through the requester', async () => {
  const { tree, host, device } = await fleet();
  removeGz(tree, '1.1');
  const requester = vi.fn((url, init) => fetch(url, { ...init, headers: { ...init.headers, 'x-device': '42' } }));

  expect(await device().updater({ requester }).update()).toMatchObject({ via: 'patch' });
  expect(host.requests.map(({ headers }) => headers['x-device'])).toEqual(['42', '42']);
  expect(requester.mock.calls[0][1].signal).toBeInstanceOf(AbortSignal);
});
