// Runs the pinned pnpm, so that a fresh clone needs nothing but Node. pnpm 11 does not run on Node 20.
import { spawnSync } from 'node:child_process';

// npm hands its own settings to scripts. Those of a surrounding `npm install` (global, omit=dev) are not meant for us.
// Nor is the silence of `npm run -s`, under which a failed install would give no reason.
const inherited = /^npm_config_(global|location|prefix|omit|production|only|force|dry_run|loglevel)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));

const { status } = spawnSync('npx', ['--yes', '--prefer-offline', 'pnpm@10.34.10', ...process.argv.slice(2)], {
  stdio: 'inherit',
  shell: process.platform === 'win32',
  env: { ...env, SELFPATCH_IN_PNPM: '1' },
});
process.exit(status ?? 1);
