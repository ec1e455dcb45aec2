import { join } from 'node:path';
import { expect, test } from 'vitest';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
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

test.for(['1', 'true'])('SELFPATCH_DRY_RUN=%s writes nothing', async (value) => {
  const { tree, publish } = configured();
  await publish(['myapp', '1.0', '--platform', 'any'], { SELFPATCH_DRY_RUN: value });

  expect(() => head(tree, 'any')).toThrow('ENOENT');
});
