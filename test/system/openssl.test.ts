import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mustRun, selfpatch } from '../support/commands.ts';
import { project } from '../support/project.ts';
import { head } from '../support/trees.ts';

test('openssl reads our keys, and we sign with its', async () => {
  const { cwd, tree, release } = project();
  const shell = async (line) => (await mustRun('sh', ['-c', line], { cwd })).stdout;
  await selfpatch(['keygen', 'ours'], { cwd });
  expect(await shell('openssl pkey -in ours -pubout')).toBe(readFileSync(join(cwd, 'ours.pub'), 'utf8'));

  await shell('openssl genpkey -algorithm ed25519 -out theirs && openssl pkey -in theirs -pubout -out theirs.pub');
  await release('1.0', ['--key', 'theirs']);
  expect(await selfpatch(['verify', '-o', tree, '--public-key', 'theirs.pub'], { cwd })).toMatchObject({ status: 0 });
  expect(await shell('openssl pkey -pubin -in theirs.pub -outform DER | sha256sum | cut -c1-16')).toBe(
    `${head(tree).Signatures[0].KeyId}\n`,
  );
});
