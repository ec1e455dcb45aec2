import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { run } from '../../support/commands.ts';
import { scratch } from '../../support/scratch.ts';

/** Sets up a Windows 10 of its own until the calling test ends. `run` resolves to what a program printed. */
export async function wine() {
  const dir = scratch();
  const env = {
    WINEPREFIX: join(dir, 'prefix'),
    WINEDEBUG: '-all',
    // Otherwise Wine offers to download .NET and a browser, and writes menu entries to the home folder.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    DISPLAY: '',
  };
  // This reaches the processes of this prefix alone.
  onTestFinished(() => run('wineserver', ['--kill'], { env }).then(() => run('wineserver', ['--wait'], { env })));

  let runs = 0;
  async function runProgram(program, args) {
    // Node for Windows gets EBADF from a Linux pipe.
    const log = join(dir, `output-${runs++}`);
    const fd = openSync(log, 'a');
    const ended = await run('wine', [program, ...args], { env, stdio: ['ignore', fd, fd] }).finally(() =>
      closeSync(fd),
    );
    const output = readFileSync(log, 'utf8');
    if (ended.status !== 0) throw new Error(`${program} ${args.join(' ')}: ${ended.status ?? ended.signal}\n${output}`);
    return output;
  }

  await runProgram('wineboot', ['--init']);
  await runProgram('winecfg', ['-v', 'win10']);
  return { driveC: join(env.WINEPREFIX, 'drive_c'), run: runProgram };
}
