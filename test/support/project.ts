import { join } from 'node:path';
import { bin, publish, run } from './commands.ts';
import { platform } from './fleet.ts';
import { script } from './programs.ts';
import { scratch } from './scratch.ts';
import { put } from './trees.ts';

/** An empty working directory in which to run the built `publish` command. `tree` is the default output for `myapp`. */
export function project() {
  const cwd = scratch();
  const write = (name, bytes) => put(join(cwd, name), bytes);
  const attempt = (args, env) => run(process.execPath, [bin('publish'), ...args], { cwd, env });
  const releaseArgs = (version, flags, bytes = script(version)) => {
    write('myapp', bytes);
    return ['myapp', version, '--platform', platform, ...flags];
  };
  return {
    cwd,
    tree: join(cwd, 'public/myapp'),
    write,
    /** Runs `publish`, which must succeed. */
    publish: (args, env) => publish(args, { cwd, env }),
    /** Runs `publish`, whatever its status. */
    attempt,
    /** Builds `myapp` and publishes it. */
    release: (version, flags = [], bytes = undefined) => publish(releaseArgs(version, flags, bytes), { cwd }),
    attemptRelease: (version, flags = [], bytes = undefined) => attempt(releaseArgs(version, flags, bytes)),
  };
}

/** Matches a line of a stack trace. */
export const stackLine = /^\s+at .*:\d+/m;
