import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mustRun } from '../support/commands.ts';
import { script } from '../support/programs.ts';
import { filesIn } from '../support/scratch.ts';
import { device } from './support/device.ts';
import { nginx } from './support/nginx.ts';
import { writeTree } from './support/trees.ts';

const hex = 'sha256sum myapp | cut -c 1-64';
const base64 = `${hex} | tr a-f A-F | basenc --base16 --decode | base64`;

async function deviceOnHandMadeTree(hashCommand) {
  const cwd = writeTree({ myapp: script('2.0') });
  const commands = `
    mkdir -p public/myapp/2.0
    gzip -c myapp > public/myapp/2.0/linux-amd64.gz
    printf '{"Version": "2.0", "Sha256": "%s"}\\n' "$(${hashCommand})" > public/myapp/linux-amd64.json`;
  await mustRun('bash', ['-eo', 'pipefail', '-c', commands], { cwd });
  expect(filesIn(join(cwd, 'public'))).toHaveLength(2);
  const { url } = await nginx(join(cwd, 'public'));
  return device(script('1.0'), { currentVersion: '1.0', apiUrl: url });
}

test.each([
  ['base64', base64],
  ['hex', hex],
])('two files made in a shell, with the hash in %s, are enough to update from', async (_, hashCommand) => {
  const myapp = await deviceOnHandMadeTree(hashCommand);

  const outcome = await myapp.updater.update();

  expect(outcome).toMatchObject({ status: 'updated', from: '1.0', to: '2.0', via: 'full' });
  expect(outcome.fallback).toBeUndefined();
  expect(await myapp.says()).toBe('myapp 2.0');
});

test('with no targeted manifests, only the version that the head names can be pinned', async () => {
  const myapp = await deviceOnHandMadeTree(hex);

  await expect(myapp.updater.update('1.5')).rejects.toMatchObject({ code: 'VERSION_NOT_FOUND' });
  expect(await myapp.says()).toBe('myapp 1.0');
  expect(await myapp.updater.update('2.0')).toMatchObject({ status: 'updated', to: '2.0', via: 'full' });
  expect(await myapp.says()).toBe('myapp 2.0');
});
