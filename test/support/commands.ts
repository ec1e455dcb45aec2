import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../', import.meta.url));

/** The environment without the settings that would steer our commands or send a request off this machine. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(SELFPATCH_|AWS_|GO(OS|ARCH)$|GIT(HUB|LAB)_)|_proxy$/i.test(name)),
);

/** Starts a process. `done` resolves to `{ status, signal, stdout, stderr }`, whatever the status. */
export function start(command, args = [], options = {}) {
  const child = spawn(command, args, {
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
    env: { ...cleanEnv, ...options.env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, output, done };
}

export const run = (command, args, options) => start(command, args, options).done;

/** Like `run`, but a status other than 0 throws with all that the process printed. */
export async function mustRun(command, args = [], options = {}) {
  const result = await run(command, args, options);
  if (result.status !== 0) {
    throw new Error(
      `${command} ${args.join(' ')}: ${result.status ?? result.signal}\n${result.stdout}${result.stderr}`,
    );
  }
  return result;
}

export const bin = (name) => `${root}packages/publisher/dist/bin/${name}.mjs`;
export const selfpatch = (args, options) => run(process.execPath, [bin('selfpatch'), ...args], options);
export const publish = (args, options) => mustRun(process.execPath, [bin('publish'), ...args], options);
