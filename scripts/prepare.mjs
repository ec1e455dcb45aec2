// npm runs this when it installs the repository from git. pnpm runs it too, from the very install that the build starts.
import { spawnSync } from 'node:child_process';

if (!process.env.SELFPATCH_IN_PNPM && !process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  const { status } = spawnSync('npm', ['run', 'build'], { stdio: 'inherit', shell: process.platform === 'win32' });
  process.exit(status ?? 1);
}
