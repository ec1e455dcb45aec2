import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { scratch } from '../support/scratch.ts';
import { removeGz } from '../support/trees.ts';

/** A device on 1.0, in front of a 1.1 that runs `body` and can only be had by patch. */
async function offering(body) {
  const { tree, device } = await fleet(['1.0', '1.1'], (version) => script(version, version === '1.1' ? { body } : {}));
  removeGz(tree, '1.1');
  return device();
}

test('the new file is run with newFileArgs, and no shell between', async () => {
  const log = join(scratch(), 'args');
  const { updater, holds } = await offering(`printf '%s\\n' "$@" > '${log}'`);

  expect(await updater({ newFileArgs: ['--check', 'two $words'] }).update()).toMatchObject({ via: 'patch' });
  expect(readFileSync(log, 'utf8')).toBe('--check\ntwo $words\n');
  expect(holds('1.1')).toBe(true);
});

test('without newFileArgs the new file is not run', async () => {
  const log = join(scratch(), 'ran');
  const { updater } = await offering(`touch '${log}'`);

  expect(await updater().update()).toMatchObject({ via: 'patch' });
  expect(existsSync(log)).toBe(false);
});

test('a new file that prints a great deal passes', async () => {
  const { updater } = await offering('head -c 5000000 /dev/zero; head -c 5000000 /dev/zero >&2');

  expect(await updater({ newFileArgs: [], newFileTimeout: 60_000 }).update()).toMatchObject({ via: 'patch' });
});

test.for([
  ['exits 3', 'echo "libfoo is missing" >&2; exit 3', /libfoo is missing/, 60_000],
  ['dies of a signal', 'kill -KILL $$', /SIGKILL/, 60_000],
  ['never ends', 'exec sleep 600', /200/, 200],
])('a new file that %s is not installed', async ([, body, says, newFileTimeout]) => {
  const { updater, holds } = await offering(body);

  await expect(updater({ newFileArgs: [], newFileTimeout }).update()).rejects.toMatchObject({
    code: 'SELF_TEST_FAILED',
    message: expect.stringMatching(says),
  });
  expect(holds('1.0')).toBe(true);
});
