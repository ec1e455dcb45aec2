import { chmodSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { mustRun, root } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { put } from '../support/trees.ts';

test('NOT_WRITABLE names the folder of the executable, before any download', async () => {
  const { dir, host, device } = await fleet();
  const { folder, options, holds } = device();
  for (const path of [dir, dirname(folder)]) chmodSync(path, 0o755);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
  // Root may write anywhere, so the child gives that up, once a first check has loaded all the code.
  const source = `
    const updater = new (require('@selfpatch/client').Updater)(${JSON.stringify(options)});
    updater.updateAvailable()
      .then(() => process.getuid() === 0 && process.setuid(65534))
      .then(() => updater.update())
      .catch((error) => console.log(error.code, error.message));`;

  const { stdout } = await mustRun(process.execPath, ['-e', source], { cwd: join(root, 'test') });

  expect(stdout).toContain(`NOT_WRITABLE The folder ${folder} `);
  expect(holds('1.0')).toBe(true);
  expect(host.paths().filter((path) => !path.endsWith('.json'))).toEqual([]);
});

test.for([
  ['Homebrew', 'Cellar/myapp/1.0/bin/myapp'],
  ['Nix', 'nix/store/abc-myapp/bin/myapp'],
  ['snap', 'snap/myapp/12/myapp'],
])('a file that belongs to %s is left to it', async ([manager, place]) => {
  const { dir, host, device } = await fleet();
  const executablePath = put(join(dir, place), script('1.0'));

  expect(await device().updater({ executablePath }).update()).toEqual({
    status: 'skipped',
    reason: expect.stringContaining(`belongs to ${manager}`),
  });
  expect(readFileSync(executablePath).equals(script('1.0'))).toBe(true);
  expect(host.paths()).toEqual([]);
});
