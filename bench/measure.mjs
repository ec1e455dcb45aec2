import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs a whole process, and gives its wall time and, from GNU time, its peak resident bytes. */
export function measure(command) {
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync('time', ['-f', '%M', ...command], { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (error || status !== 0) throw new Error(`${command.join(' ')} failed: ${error?.message ?? stdout + stderr}`);
  return { seconds, memory: Number(stderr.trim().split('\n').at(-1)) * 1024 };
}

/** Measures a patcher, and throws unless it makes the pair's new file. */
export function measureApply(tool, { old, next }, patch) {
  const output = `${patch}.applied`;
  const command = tool(old, output, patch);
  const result = measure(command);
  if (sha256(output) !== sha256(next)) throw new Error(`${command.join(' ')} made a file that differs from ${next}`);
  rmSync(output);
  return result;
}

/** Calls the synchronous `work` with a folder that is removed afterwards. */
export function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'selfpatch-bench-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function sha256(path) {
  return createHash('sha256').update(readFileSync(path)).digest('hex');
}
