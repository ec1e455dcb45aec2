import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { elf, machO, pe } from '../support/headers.ts';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';

const go = { GOOS: 'freebsd', GOARCH: 'arm' };
const goNames = { win32: 'windows', x64: 'amd64', ia32: '386' };
const thisMachine = [process.platform, process.arch].map((name) => goNames[name] ?? name).join('-');

test.for([
  { by: '--platform, before GOOS', flags: ['--platform', 'linux-armv6'], env: go, platform: 'linux-armv6' },
  { by: "Go's -platform", flags: ['-platform', 'linux-arm'], platform: 'linux-arm' },
  { by: "Go's -platform=", flags: ['-platform=linux-arm'], platform: 'linux-arm' },
  { by: 'GOOS and GOARCH, before the header', env: go, file: elf('arm'), platform: 'freebsd-arm' },
  { by: 'an ELF header', file: elf('arm64'), platform: 'linux-arm64' },
  { by: 'a 32-bit ELF header', file: elf('386'), platform: 'linux-386' },
  { by: 'a Mach-O header', file: machO('arm64'), platform: 'darwin-arm64' },
  { by: 'a PE header', file: pe('amd64'), platform: 'windows-amd64' },
  { by: 'this machine, for a script', platform: thisMachine },
])('the platform is set by $by', async ({ flags = [], env, file = script('1.0'), platform }) => {
  const { tree, write, publish } = project();
  write('myapp', file);
  await publish([...flags, 'myapp', '1.0'], env);

  expect(readdirSync(tree).filter((name) => name.endsWith('.json'))).toEqual([`${platform}.json`]);
});

test('a build whose header contradicts its platform is refused', async () => {
  const { attemptRelease } = project();

  expect(await attemptRelease('1.0', [], elf('arm64'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('linux-arm64'),
  });
});
