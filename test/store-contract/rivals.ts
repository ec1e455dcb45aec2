import { gunzipSync } from 'node:zlib';
import { verify } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { script } from '../support/programs.ts';
import { sha256 } from '../support/trees.ts';

export function rivalJobs(open) {
  const together = (site, jobs) => Promise.all(jobs.map((job) => site.run(...site.publishArgs(...job))));

  test('jobs for different platforms, all at once, each write only their own objects', async () => {
    const site = await open();
    const platforms = ['linux-amd64', 'linux-arm64', 'darwin-arm64'];
    const results = await together(
      site,
      platforms.map((platform) => ['1.0', script(platform), platform]),
    );

    expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
    expect(await site.keys()).toEqual(
      platforms.flatMap((name) => [`1.0/${name}.gz`, `1.0/${name}.json`, `_index/${name}.json`, `${name}.json`]).sort(),
    );
  });

  test("jobs for one platform do not lose each other's index entries", async () => {
    const site = await open();
    await site.release('1');
    const versions = ['2', '3', '4', '5'];
    const results = await together(
      site,
      versions.map((version) => [version]),
    );
    // In one process, jobs meet at nearly every write.
    await Promise.all(['6', '7', '8', '9'].map((version) => site.release(version)));

    expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
    expect((await site.indexed()).sort()).toEqual([...'123456789']);
    expect(await verify(site)).toMatchObject({ problems: [], warnings: [] });
  });

  test('of rival builds of one version exactly one wins, with its own manifest, .gz and patch', async () => {
    const site = await open();
    await site.release('1.0');
    const builds = ['a', 'b', 'c', 'd'].map((mark) => script('1.1', { body: `# ${mark}` }));
    const results = await together(
      site,
      builds.map((bytes) => ['1.1', bytes]),
    );

    expect(results.map(({ status }) => status).sort()).toEqual([0, 1, 1, 1]);
    for (const { status, stderr } of results) if (status) expect(stderr).toMatch(/1\.1 .* other bytes/);
    const winner = builds[results.findIndex(({ status }) => status === 0)];
    expect(await site.json('linux-amd64.json')).toMatchObject({ Version: '1.1', Sha256: sha256(winner) });
    expect(gunzipSync(await site.read('1.1/linux-amd64.gz')).equals(winner)).toBe(true);
    expect(await verify(site)).toMatchObject({ problems: [] });
    expect(await site.update('1.0')).toMatchObject({ to: '1.1', via: 'patch' });
  });

  test('twin jobs with the same build both succeed', async () => {
    const site = await open();
    await site.release('1.0');
    await Promise.all([site.release('1.1'), site.release('1.1')]);

    expect(await site.indexed()).toEqual(['1.0', '1.1']);
    expect(await verify(site)).toMatchObject({ problems: [], warnings: [] });
  });
}
