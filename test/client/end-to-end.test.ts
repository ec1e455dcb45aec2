import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { app, callApp, versionOf } from '../support/app.ts';
import { bin, start } from '../support/commands.ts';
import { project } from '../support/project.ts';
import { removeGz, smallestPatchSize } from '../support/trees.ts';

/** Starts the built `selfpatch serve` until the test ends, and resolves to its URL. */
async function serve(cwd) {
  const { child, done } = start(process.execPath, [bin('selfpatch'), 'serve', '--port', '0'], { cwd });
  onTestFinished(() => {
    child.kill();
    return done;
  });
  const [line] = await once(createInterface(child.stdout), 'line');
  return /http:\/\/\S+/.exec(line)[0];
}

test('what `publish` writes and `selfpatch serve` serves, a running program installs over itself', async () => {
  const { cwd, tree, write, release } = project();
  for (const version of ['1.0', '1.1']) await release(version, [], app(version));
  removeGz(tree, '1.0', '1.1');
  const path = write('device/myapp', app('1.0'));
  chmodSync(path, 0o755);
  const options = { apiUrl: await serve(cwd), newFileArgs: ['--version'], newFileTimeout: 60_000 };

  expect(await callApp(path, 'backgroundRun', options)).toMatchObject({
    status: 0,
    stderr: '',
    result: { from: '1.0', to: '1.1', via: 'patch', bytes: smallestPatchSize(tree, '1.0', '1.1') },
  });
  expect(await versionOf(path)).toBe('1.1');
  expect((await callApp(path, 'backgroundRun', options)).result).toEqual({ status: 'up-to-date' });
});
