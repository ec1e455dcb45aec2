import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installScript, prune, verify } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { selfpatch } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { scratch } from '../support/scratch.ts';
import { goRelease, snapshot } from '../support/trees.ts';

const url = 'https://updates.example.com/';

function goTree() {
  const output = join(scratch(), 'myapp');
  goRelease(output, '1.0', Buffer.from('one'));
  return output;
}

test('the command writes the script and prints the line to run', async () => {
  const output = goTree();
  const result = await selfpatch(['install-script', '-o', output, '--url', url]);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(result.stdout).toContain(`curl -fsSL ${url}myapp/install.sh | sh`);
  expect(readFileSync(join(output, 'install.sh'), 'utf8')).toMatch(/^#!\/bin\/sh\n[^{]*does not check signatures/);
});

test('the command asks for --url', async () => {
  const result = await selfpatch(['install-script', '-o', goTree()]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('Give --url') });
});

test('verify and prune let the script be', async () => {
  const { tree: output, release } = await fleet(['1.0']);
  await release('1.1', { patches: 0, formats: ['sp1'] });
  const { file } = await installScript({ output, url });
  await prune({ output, keep: 1 });
  expect(await verify({ output })).toMatchObject({ problems: [], warnings: [] });
  expect(existsSync(file)).toBe(true);
});

test('a dry run writes nothing, and a base URL keeps its query', async () => {
  const output = goTree();
  const before = snapshot(output);
  expect(await installScript({ output, url: `${url}a?b=1&c=2#d`, name: 'my app', dryRun: true })).toMatchObject({
    command: `curl -fsSL '${url}a/my%20app/install.sh?b=1&c=2' | sh`,
    warnings: [],
  });
  expect(snapshot(output)).toEqual(before);
});

test.for([
  [{ url: 'updates.example.com' }, /http or https URL/],
  [{ url: 's3://bucket/' }, /http or https URL/],
  [{ url: 'https://me:secret@example.com/' }, /^(?!.*secret).*no user or password/],
  [{ name: '../other' }, /name of one folder/],
])('%j is refused', async ([options, says]) => {
  const output = goTree();
  await expect(installScript({ output, url, ...options })).rejects.toThrow(says);
  expect(existsSync(join(output, 'install.sh'))).toBe(false);
});

test('a folder with no releases is refused', () =>
  expect(installScript({ output: scratch(), url })).rejects.toThrow(/holds no releases/));

test.for([
  [`${url}myapp/`, /myapp\/myapp\/.*once too often/],
  ['http://updates.example.com/', /plain HTTP/],
])('%s draws a warning', async ([url, says]) => {
  expect((await installScript({ output: goTree(), url })).warnings).toEqual([expect.stringMatching(says)]);
});
