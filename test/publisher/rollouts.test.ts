import { existsSync } from 'node:fs';
import { promote, prune, verify } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { selfpatch } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { gzPath, head, patchSources, put, readJson, sha256, snapshot } from '../support/trees.ts';

test('promoting from beta writes no .gz again, and adds the patch from the head that it replaces', async () => {
  const { tree, release } = await fleet(['1.0']);
  for (const version of ['1.1', '1.2']) await release(version, { channel: 'beta', patches: 0 });
  expect(readJson(tree, '_channels/beta/linux-amd64.json')).toMatchObject({ Version: '1.2', Channel: 'beta' });
  expect(head(tree).Version).toBe('1.0');
  const before = snapshot(tree);

  expect(await selfpatch(['promote', '1.2', '--channel', 'stable', '-o', tree])).toMatchObject({ status: 0 });
  const changed = Object.entries(snapshot(tree)).filter(
    ([file, hash]) => before[file] !== hash && !file.endsWith('.json'),
  );
  expect(changed.filter(([file]) => !file.startsWith('1.0/1.2/'))).toEqual([]);
  expect(patchSources(head(tree))).toEqual(['1.0', '1.1']);
  expect(head(tree)).toMatchObject({ Version: '1.2', Channel: 'stable' });
});

test('a rollout is staged, listed, widened and completed', async () => {
  const { tree, release } = project();
  await release('1.0');
  await release('1.1', ['--rollout', '10']);
  expect(head(tree)).toMatchObject({
    Version: '1.0',
    Sha256: sha256(script('1.0')),
    Staged: { Version: '1.1', Sha256: sha256(script('1.1')), Percent: 10 },
  });
  expect((await selfpatch(['list', '-o', tree])).stdout).toMatch(/1\.1 +stable \(staged, 10%\)/);

  await promote({ output: tree, version: '1.1', rollout: 50 });
  await release('1.1', ['--rollout', '10']);
  expect(head(tree)).toMatchObject({ Version: '1.0', Staged: { Percent: 50 } });
  expect((await verify({ output: tree })).problems).toEqual([]);

  await promote({ output: tree, version: '1.1', rollout: 100 });
  expect(head(tree).Version).toBe('1.1');
  expect(head(tree)).not.toHaveProperty('Staged');
});

test('promoting the old version aborts a rollout, and its job run again does not restart it', async () => {
  const { tree, release } = await fleet(['1.0']);
  await release('1.1', { rollout: 10 });
  expect(await selfpatch(['promote', '1.0', '-o', tree])).toMatchObject({
    stdout: 'linux-amd64: stays at 1.0\n',
    stderr: expect.stringContaining('ends the rollout of 1.1'),
  });
  await release('1.1', { rollout: 10 });

  expect(head(tree)).not.toHaveProperty('Staged');
  expect(patchSources(head(tree))).toEqual(['1.1']);
});

test('a new publish replaces what is staged, says so, and has patches from both', async () => {
  const { tree, release } = await fleet(['1.0']);
  await release('1.1', { rollout: 10 });
  const { warnings } = await release('1.2', { patches: 0 });

  expect(warnings).toEqual([expect.stringContaining('ends the rollout of 1.1')]);
  expect(patchSources(head(tree))).toEqual(['1.0', '1.1']);
});

test('a platform that began with the staged version does not hold up widening', async () => {
  const { tree, release } = await fleet(['1.0']);
  for (const platform of ['linux-amd64', 'any']) await release('1.1', { rollout: 10, platform });
  const widen = (platform = undefined) => promote({ output: tree, version: '1.1', rollout: 50, platform });

  expect((await widen()).warnings).toEqual([expect.stringContaining('any is offered 1.1 already')]);
  expect(head(tree).Staged.Percent).toBe(50);
  await expect(widen('any')).rejects.toMatchObject({ code: 'CONFLICT' });
});

test('a damaged head does not turn a rollout into a release for everyone', async () => {
  const { tree, release } = await fleet(['1.0']);
  put(`${tree}/linux-amd64.json`, '{');
  await expect(release('1.1', { rollout: 10 })).rejects.toMatchObject({ code: 'BAD_TREE' });

  await promote({ output: tree, version: '1.0' });
  await release('1.1', { rollout: 10 });
  expect(head(tree)).toMatchObject({ Version: '1.0', Staged: { Version: '1.1' } });
});

test('prune spares what any head names or stages', async () => {
  const { tree, release } = await fleet(['1', '2']);
  await release('3', { rollout: 10 });
  for (const version of ['4', '5', '6']) await release(version, { channel: version === '4' ? 'beta' : 'nightly' });
  await prune({ output: tree, keep: 1 });

  expect([...'123456'].filter((version) => existsSync(gzPath(tree, version)))).toEqual([...'2346']);
});

test.for([{ rollout: 101 }, { rollout: 'half' }, { channel: '../x' }, { channel: 'Stable' }, { expires: '30' }])(
  '%j is wrong usage',
  async (options) => {
    const { release } = await fleet([]);

    await expect(release('1.0', options)).rejects.toMatchObject({
      code: 'USAGE',
      message: expect.stringContaining(Object.keys(options)[0]),
    });
  },
);
