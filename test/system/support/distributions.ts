import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { mustRun, root } from '../../support/commands.ts';
import { registryEnv } from './npm.ts';

/** Packs the built client, publisher and agent into `dir`, and resolves to what `npm install` takes. */
export async function packedTarballs(dir) {
  for (const name of ['client', 'publisher', 'agent']) {
    await mustRun(process.execPath, [join(root, 'scripts/pnpm.mjs'), 'pack', '--pack-destination', dir], {
      cwd: join(root, 'packages', name),
      env: registryEnv,
    });
  }
  return readdirSync(dir).map((name) => join(dir, name));
}

/**
 * Commits the checkout's files to a new repository in `dir`, and resolves to what `npm install` takes.
 * From the checkout's own URL npm would install the last commit, and not the code under test.
 */
export async function gitRepository(dir) {
  const { stdout } = await mustRun('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  for (const name of stdout.split('\0')) {
    if (name && existsSync(join(root, name))) cpSync(join(root, name), join(dir, name));
  }
  const settings = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgSign=false'];
  for (const args of [['init'], ['add', '--all'], ['commit', '--message', 'Snapshot']]) {
    await mustRun('git', [...settings, ...args], { cwd: dir });
  }
  return [`git+${pathToFileURL(dir)}`];
}
