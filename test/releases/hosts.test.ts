import { describe, expect, test } from 'vitest';
import { commitOf } from '../support/github.ts';
import { hosted, updatedTo } from '../support/hosted.ts';
import { scratch } from '../support/scratch.ts';
import { serveFolder } from '../support/server.ts';

describe.for(['github', 'gitlab'])('%s', (kind) => {
  test('the highest version wins whatever its prefix, with its notes, date and page', async () => {
    const { release, device } = await hosted(kind, ['1.0.2']);
    release('release-1.0.10', { notes: 'Faster.' });
    for (const tag of ['v1.0.6', 'nightly', 'v2.0.0-rc.1']) release(tag);
    const { updater, holds } = device();
    expect(await updater().check()).toMatchObject({
      state: 'update_available',
      notes: 'Faster.',
      published: expect.stringMatching(/^2025-/),
      url: expect.stringMatching(/\/release-1\.0\.10$/),
    });
    expect(await updater().update()).toMatchObject(updatedTo('1.0.10'));
    expect(holds('release-1.0.10')).toBe(true);
  });

  test("drafts, another program's releases and those not yet uploaded are passed over", async () => {
    const { release, device } = await hosted(kind, ['v1.1.0']);
    release('v1.2.0', { draft: true, upcoming: true });
    release('v1.3.0', { assets: {} });
    release('other-v9.0.0', { assets: { other_linux_amd64: 'x' } });
    const { updater } = device('1.0.0', { token: 'good-token' });
    expect(await updater().updateAvailable()).toBe('1.1.0');
    await expect(updater().update('1.2.0')).rejects.toMatchObject({ code: 'VERSION_NOT_FOUND' });
    await expect(updater().update('1.3.0')).rejects.toThrow(/v1\.3\.0 has no asset/);
  });

  test('a stable release behind a page of prereleases is found, also when the pages are unchanged', async () => {
    const tags = ['v1.0.0', 'v1.0.1', 'v1.1.0', 'v2.0.0-rc.1', 'v2.0.0-rc.2'];
    const { host, device } = await hosted(kind, tags, { pageSize: 2 });
    const { updater } = device();
    expect(await updater().check()).toMatchObject({ latestVersion: '1.1.0' });
    expect(await updater().check()).toMatchObject({ latestVersion: '1.1.0' });
    expect(host.requests.map(({ status }) => status)).toEqual([200, 200, 304, 304]);
  });

  test('paging ends, and stays on the host wherever the links lead', async () => {
    const { host, device } = await hosted(kind);
    const elsewhere = await serveFolder(scratch());
    host.fault = (_, response) => response.writeHead(200, { link: `<${elsewhere.url}?page=2>; rel="next"` }).end('[]');
    const updater = device('1.0.0', { token: 'good-token' }).updater();
    await expect(updater.update()).rejects.toMatchObject({ code: 'VERSION_NOT_FOUND' });
    expect([host.requests.length, elsewhere.requests.length]).toEqual([10, 0]);
  });

  test.for([
    ['2.0.0', 'ahead', 'skipped'],
    ['v1.1.0', 'up_to_date', 'up-to-date'],
    ['1.1.0+abc1234', 'up_to_date', 'up-to-date'],
  ])('%s against the tag v1.1.0 is %s, and stays', async ([version, state, status]) => {
    const { updater, holds } = (await hosted(kind, ['v1.1.0'])).device(version);
    expect(await updater().check()).toMatchObject({ state });
    expect(await updater().update()).toMatchObject({ status });
    expect(holds(version)).toBe(true);
  });

  test.for(['1.2.0', 'v1.2.0', 'release-1.2.0', 'cli/v1.2.0'])('the target 1.2.0 finds the tag %s', async (tag) => {
    const { device } = await hosted(kind, [tag, 'v1.2.0-rc.1', 'v11.2.0'], { pageSize: 2 });
    const { updater, holds } = device('3.0.0');
    expect(await updater().update('1.2.0')).toMatchObject(updatedTo('1.2.0'));
    expect(holds(tag)).toBe(true);
  });

  test('a release candidate follows rc, and then a newer stable release', async () => {
    const { release, device } = await hosted(kind, ['v1.0.0', 'v2.0.0-rc.10', 'v2.0.0-rc.2', 'v3.0.0-beta1', 'edge']);
    const { updater } = device('2.0.0-rc.1');
    expect(await updater().channels()).toEqual(['stable', 'beta', 'edge', 'rc']);
    expect(await updater({ channel: 'beta' }).updateAvailable()).toBe('3.0.0-beta1');
    expect(await updater().update()).toMatchObject(updatedTo('2.0.0-rc.10'));
    release('v2.0.0');
    expect(await updater().update()).toMatchObject(updatedTo('2.0.0'));
  });

  test('a moving tag is followed once for each build, and not left while it is missing', async () => {
    const { host, release, device } = await hosted(kind, ['v1.0.0']);
    const { updater, holds } = device();
    const moved = updatedTo(expect.stringMatching(/^unstable\+build\.[\da-f]{12}$/));
    release('unstable', { holding: 'one', commit: 'one' });
    expect(await updater({ channel: 'unstable' }).update()).toMatchObject(moved);
    expect(await updater().update()).toEqual({ status: 'up-to-date' });
    release('unstable', { holding: 'two', commit: 'two' });
    expect(await updater().update()).toMatchObject(moved);
    expect(holds('two')).toBe(true);

    host.releases.shift();
    await expect(updater().update()).rejects.toThrow(/no release unstable now/);
    expect(await updater({ channel: 'stable' }).update()).toMatchObject(updatedTo('1.0.0'));
  });

  test('a build named by a commit is replaced only by a release that has that commit, or on request', async () => {
    const history = ['before', 'tagged', 'after'];
    const { host, release, device } = await hosted(kind, [], { history });
    host.commits?.('main', history);
    release('v1.1.0', { commit: 'tagged' });
    release('unstable', { commit: 'after' });
    const short = (name) => commitOf(name).slice(0, 7);

    expect(await device(short('before')).updater().update()).toMatchObject(updatedTo('1.1.0'));
    for (const version of [short('tagged'), `unstable+${short('after')}`]) {
      expect(await device(version).updater().update()).toEqual({ status: 'up-to-date' });
    }
    for (const version of [`v1.1.0-1-g${short('after')}`, `main+${short('after')}`, short('unpushed')]) {
      const { updater } = device(version);
      expect(await updater().update()).toEqual({ status: 'skipped', reason: expect.stringMatching(/commit .* lacks/) });
      expect(await updater().update('1.1.0')).toMatchObject(updatedTo('1.1.0'));
    }
  });

  test.for([
    ['<html>', /not JSON.*baseUrl/],
    ['[{"tag_name":1}]', /0\.tag_name is wrong/],
  ])('the answer %s is refused', async ([body, message]) => {
    const { host, device } = await hosted(kind);
    host.fault = (_, response) => response.end(body);
    await expect(device().updater().update()).rejects.toThrow(message);
  });

  test('bad options are refused by name', async () => {
    const { host, device } = await hosted(kind);
    for (const bad of [
      { repo: 'myapp' },
      { repo: 'a/..' },
      { baseUrl: `${host.url}?a` },
      { token: 'a\nb' },
      { tokn: 1 },
    ]) {
      expect(() => device('1.0.0', bad)).toThrow(`option ${Object.keys(bad)[0]}`);
    }
    expect(() => device().updater({ publicKeys: ['key'] })).toThrow(/publicKeys is for signed manifests/);
  });
});
