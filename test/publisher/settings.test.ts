import { join } from 'node:path';
import { expect, test } from 'vitest';
import { selfpatch as run } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { newKey } from '../support/signed-fleet.ts';
import { head } from '../support/trees.ts';

function configured(selfpatch) {
  const made = project();
  made.write('myapp', script('1.0'));
  made.write('NOTES', 'First.');
  made.write('package.json', JSON.stringify({ name: 'unrelated', version: '9.9.9', selfpatch }));
  return made;
}

test('flags come from SELFPATCH_* variables', async () => {
  const { cwd, publish } = configured();
  const { stdout } = await publish(['myapp', '1.0'], {
    SELFPATCH_OUTPUT: 'site',
    SELFPATCH_NAME: 'tool',
    SELFPATCH_PLATFORM: 'any',
    SELFPATCH_NOTES: 'NOTES',
    SELFPATCH_JSON: 'true',
  });

  expect(head(join(cwd, 'site'), 'any')).toMatchObject({ Version: '1.0', Name: 'tool', Notes: 'First.' });
  expect(JSON.parse(stdout)).toMatchObject({ version: '1.0' });
});

test('flags come from the selfpatch key of package.json', async () => {
  const { cwd, publish } = configured({ output: 'site', name: 'tool', platform: 'any', notes: 'NOTES', patches: 2 });
  await publish(['myapp', '1.0']);

  expect(head(join(cwd, 'site'), 'any')).toMatchObject({ Version: '1.0', Name: 'tool', Notes: 'First.' });
});

test('the command line comes before a variable, and a variable before package.json', async () => {
  const { cwd, publish } = configured({ output: 'from-package', name: 'from-package', platform: 'from-package' });
  await publish(['myapp', '1.0', '--name', 'from-flag'], {
    SELFPATCH_NAME: 'from-env',
    SELFPATCH_PLATFORM: 'from-env',
  });

  expect(head(join(cwd, 'from-package'), 'from-env').Name).toBe('from-flag');
});

test('settings meant for the client or another command are no error', async () => {
  const { tree, publish } = configured({ port: 8080 });
  await publish(['myapp', '1.0', '--platform', 'any'], { SELFPATCH_DISABLE: '1', SELFPATCH_PORT: '8080' });

  expect(head(tree, 'any').Version).toBe('1.0');
});

test("a release's rollout and platform in package.json do not narrow a rollback", async () => {
  const { tree, release } = await fleet(['1.0', '1.1']);
  for (const version of ['1.0', '1.1']) await release(version, { platform: 'any' });
  const { cwd } = configured({ output: tree, rollout: 10, platform: 'any' });

  expect(await run(['promote', '1.0'], { cwd })).toMatchObject({ status: 0 });
  expect([head(tree).Version, head(tree, 'any').Version]).toEqual(['1.0', '1.0']);
});

test('promote names a channel that it took from package.json', async () => {
  const { tree } = await fleet(['1.0']);
  const { cwd } = configured({ output: tree, channel: 'beta' });

  expect((await run(['promote', '1.0'], { cwd })).stdout).toContain('to 1.0 on beta');
});

test('SELFPATCH_SIGNING_KEY comes before a key in package.json', async () => {
  const [{ tree, publish }, { privateKey, keyId }] = [configured({ key: 'not-in-ci.key' }), await newKey()];
  await publish(['myapp', '1.0', '--platform', 'any'], { SELFPATCH_SIGNING_KEY: privateKey });

  expect(head(tree, 'any').Signatures).toMatchObject([{ KeyId: keyId }]);
});

test.for(['1', 'true'])('SELFPATCH_DRY_RUN=%s writes nothing', async (value) => {
  const { tree, publish } = configured();
  await publish(['myapp', '1.0', '--platform', 'any'], { SELFPATCH_DRY_RUN: value });

  expect(() => head(tree, 'any')).toThrow('ENOENT');
});
