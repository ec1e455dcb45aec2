import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratch } from '../support/scratch.ts';
import { installProject, loaders, publishFrom, serveFrom, typeCheck, updateFrom } from './support/consumer.ts';
import { gitRepository, packedTarballs } from './support/distributions.ts';
import { removeFullDownloads } from './support/trees.ts';

// pnpm would otherwise take an addon that it compiled earlier from its store.
const noCompiler = { CC: 'false', CXX: 'false', npm_config_side_effects_cache: 'false' };
const hasAddon = (project) => existsSync(join(project, 'node_modules/bsdiff-node/build/Release/bsdiff.node'));

describe.each([
  { from: 'the packed tarballs', make: packedTarballs, client: '@selfpatch/client', publisher: '@selfpatch/publisher' },
  { from: 'git', make: gitRepository, client: 'selfpatch/client', publisher: 'selfpatch' },
])('installed from $from', ({ make, client, publisher }) => {
  let specs = [];
  let project = '';

  beforeAll(async () => {
    const dir = mkdtempSync(join(tmpdir(), 'selfpatch-test-'));
    const remove = () => rmSync(dir, { recursive: true, force: true });
    try {
      specs = await make(mkdtempSync(join(dir, 'source-')));
      project = await installProject(join(dir, 'project'), specs);
    } catch (error) {
      remove();
      throw error;
    }
    return remove;
  });

  test.each(Object.keys(loaders))('it publishes, serves, and updates by patch from %s', async (kind) => {
    const site = await publishFrom(project, ['1.0', '1.1']);
    removeFullDownloads(site);

    const result = await updateFrom(project, { client, loader: loaders[kind], apiUrl: await serveFrom(project, site) });

    expect(result).toMatchObject({ status: 'updated', to: '1.1', via: 'patch', says: 'myapp 1.1', stderr: '' });
  });

  test('its types serve ESM and CommonJS', async () => {
    expect(await typeCheck(project, { client, publisher })).toMatchObject({ status: 0, stdout: '' });
  });

  test('where bsdiff-node cannot be compiled, it still installs, publishes and updates', async () => {
    const bare = await installProject(scratch(), specs, noCompiler);
    expect([project, bare].map(hasAddon)).toEqual([true, false]);

    // The second release is the one that wants a diff engine. Whether it finds another decides the route.
    const site = await publishFrom(bare, ['1.0', '1.1']);
    const via = existsSync(join(site, 'myapp/1.0/1.1')) ? 'patch' : 'full';
    const result = await updateFrom(bare, { client, loader: loaders.ESM, apiUrl: await serveFrom(bare, site) });

    expect(result).toMatchObject({ status: 'updated', to: '1.1', via, says: 'myapp 1.1' });
    expect(result.fallback).toBeUndefined();
  });
});
