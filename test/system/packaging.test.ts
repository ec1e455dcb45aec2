import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { mustRun } from '../support/commands.ts';
import { script } from '../support/programs.ts';
import { scratch } from '../support/scratch.ts';
import { installProject, loaders, publishFrom, serveFrom, typeCheck, updateFrom } from './support/consumer.ts';
import { gitRepository, packedTarballs } from './support/distributions.ts';
import { removeFullDownloads } from './support/trees.ts';

// pnpm would otherwise take an addon that it compiled earlier from its store.
const noCompiler = { CC: 'false', CXX: 'false', npm_config_side_effects_cache: 'false' };
const noScripts = { npm_config_ignore_scripts: 'true' };
const large = (version) => script(version, { size: 1_000_000 });
const hasAddon = (project) => existsSync(join(project, 'node_modules/bsdiff-node/build/Release/bsdiff.node'));

describe.each([
  {
    from: 'the packed tarballs',
    lean: noScripts,
    make: packedTarballs,
    client: '@selfpatch/client',
    publisher: '@selfpatch/publisher',
  },
  { from: 'git', lean: noCompiler, make: gitRepository, client: 'selfpatch/client', publisher: 'selfpatch' },
])('installed from $from', ({ make, lean, client, publisher }) => {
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

  test('its agent installs a program', async () => {
    const url = await serveFrom(project, await publishFrom(project, ['1.0']));
    const target = join(scratch(), 'myapp');

    const agent = join(project, 'node_modules/.bin/selfpatch-agent');
    const { stdout } = await mustRun(agent, ['update', '--url', url, '--target', target]);

    expect(stdout).toContain('myapp: installed 1.0 (full');
    expect((await mustRun(target)).stdout).toBe('myapp 1.0\n');
  });

  test('its types serve ESM and CommonJS', async () => {
    expect(await typeCheck(project, { client, publisher })).toMatchObject({ status: 0, stdout: '' });
  });

  test('with --ignore-scripts, or no compiler where git needs scripts, it still installs, publishes and patches', async () => {
    const bare = await installProject(scratch(), specs, lean);
    expect([project, bare].map(hasAddon)).toEqual([true, false]);

    await expectPatching(bare);
  });

  async function expectPatching(project) {
    // Large enough for the engine to start its threads.
    const site = await publishFrom(project, ['1.0', '1.1'], large);
    removeFullDownloads(site);
    const result = await updateFrom(project, {
      client,
      loader: loaders.ESM,
      apiUrl: await serveFrom(project, site),
      build: large,
    });

    expect(result).toMatchObject({ status: 'updated', to: '1.1', via: 'patch', says: 'myapp 1.1' });
  }
});
