import { expect, test } from 'vitest';
import { selfpatch } from '../support/commands.ts';
import { script } from '../support/programs.ts';
import { project, stackLine } from '../support/project.ts';
import { filesIn } from '../support/scratch.ts';

test.for([
  { args: [], status: 2, says: /argument/i },
  { args: ['myapp'], status: 2, says: /argument/i },
  { args: ['myapp', '1.0', 'extra'], status: 2, says: /extra/ },
  { args: ['myapp', '1.0', '--pathces', '2'], status: 2, says: /pathces/ },
  { args: ['myapp', '1.0', '--patches', 'some'], status: 2, says: /patches/ },
  { args: ['myapp', '1.0', '--patches=-1'], status: 2, says: /patches/ },
  { args: ['myapp', '1.0', '--patches', '1.5'], status: 2, says: /patches/ },
  { args: ['myapp', '1.0', '--platform', '../linux'], status: 2, says: /platform/ },
  { args: ['myapp', '1.0', '--name', '../other'], status: 2, says: /name/ },
  { args: ['myapp', '1.0', '--engine', 'xdelta'], status: 2, says: /builtin or bsdiff-node/ },
  { args: ['myapp', '1.0', '-o'], status: 2, says: /\bo\b|output/ },
  { args: ['absent', '1.0'], status: 1, says: /absent/ },
  { args: ['myapp', '1.0', '--notes', 'absent.md'], status: 1, says: /absent\.md/ },
  { args: ['myapp', '1.0', '-o', 'myapp/below-a-file'], status: 1, says: /below-a-file/ },
])('publish $args exits $status with a sentence', async ({ args, status, says }) => {
  const { cwd, write, attempt } = project();
  write('myapp', script('1.0'));
  const result = await attempt(args);

  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(says) });
  expect(result.stderr).not.toMatch(stackLine);
  expect(filesIn(cwd)).toEqual(['myapp']);
});

test('a damaged index is a failure that names the file', async () => {
  const { write, release, attemptRelease } = project();
  await release('1.0');
  write('public/myapp/_index/linux-amd64.json', '{"Format": 1, "Vers');
  const { status, stderr } = await attemptRelease('1.1');

  expect(status).toBe(1);
  expect(stderr).toContain('_index/linux-amd64.json');
  expect(stderr).not.toMatch(stackLine);
});

test.for([[[]], [['pubilsh']]])('selfpatch %j is wrong usage', async ([args]) => {
  expect(await selfpatch(args, { cwd: project().cwd })).toMatchObject({ status: 2, stdout: '' });
});

test('--help lists the flags and exits 0', async () => {
  const { stdout } = await project().publish(['--help']);

  for (const flag of ['-o', '--name', '--platform', '--patches', '--notes', '--dry-run', '--json']) {
    expect(stdout).toContain(flag);
  }
});
