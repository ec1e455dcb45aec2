import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const bin = (name) => fileURLToPath(new URL(`bin/${name}.mjs`, import.meta.resolve('@selfpatch/publisher')));

// A developer's own settings must not send the demo to their bucket, or its requests through their proxy.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(SELFPATCH_|HELLO_|GO(OS|ARCH)$)|_proxy$/i.test(name)),
);

/** Runs the built `publish`, which prints straight to the terminal. */
export async function publish(args, { cwd, signal }) {
  const child = spawn(process.execPath, [bin('publish'), ...args], { cwd, env, signal, stdio: 'inherit' });
  const [status, killedBy] = await once(child, 'close');
  if (status !== 0) throw new Error(`publish ended with ${status ?? killedBy}`);
}

/** Starts the built `selfpatch serve` on a free port, and resolves to its URL. It runs until `signal` aborts. */
export function serve(folder, { cwd, signal }) {
  const args = [bin('selfpatch'), 'serve', folder, '--port', '0'];
  const child = spawn(process.execPath, args, { cwd, env, signal, stdio: ['ignore', 'pipe', 'inherit'] });
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', () => reject(new Error('selfpatch serve ended before it printed a URL')));
    createInterface(child.stdout).on('line', (line) => {
      const url = /http:\/\/\S+/.exec(line);
      if (url) resolve(url[0]);
    });
  });
}
