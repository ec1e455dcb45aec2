import { constants, copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../support/commands.ts';
import { fleet, platform } from '../support/fleet.ts';

test('a script with no executablePath gets NO_TARGET, and node is untouched', async () => {
  const { dir, host } = await fleet();
  // A copy, so that a fault here cannot cost the machine its Node.
  const node = join(dir, 'node');
  copyFileSync(process.execPath, node, constants.COPYFILE_FICLONE);
  const { ino, size } = statSync(node);
  const options = { currentVersion: '1.0', cmdName: 'myapp', apiUrl: host.url, platform };
  const source = `
    const { Updater } = require('@selfpatch/client');
    new Updater(${JSON.stringify(options)}).update().catch((error) => console.log(error.code, error.message));`;

  const { stdout } = await run(node, ['-e', source], { cwd: join(root, 'test') });

  expect(stdout).toMatch(/^NO_TARGET .*executablePath/);
  expect(statSync(node)).toMatchObject({ ino, size });
});
