import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Updater } from '@selfpatch/client';
import { mustRun } from '../../support/commands.ts';
import { scratch } from '../../support/scratch.ts';

/** Installs `bytes` in a folder of its own, with an updater that takes `options` and self-tests what it fetches. */
export function device(bytes, options) {
  const { cmdName = 'myapp' } = options;
  const path = join(scratch(), cmdName);
  writeFileSync(path, bytes, { mode: 0o755 });
  const defaults = { cmdName, executablePath: path, platform: 'linux-amd64', newFileArgs: ['--version'] };
  return {
    path,
    updater: new Updater({ ...defaults, ...options }),
    holds: (wanted) => readFileSync(path).equals(wanted),
    says: async () => (await mustRun(path, ['--version'])).stdout.trim(),
  };
}
