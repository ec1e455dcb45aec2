import { list, promote, prune } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { gzPath, head, put } from '../support/trees.ts';

test.for([
  ['UTF-8', ({ release }) => release('1.0-\uFFFD')],
  ['region', () => list({ output: 's3://bucket/myapp', endpoint: 'http://127.0.0.1:1', region: '' })],
  ['version', ({ tree }) => promote({ output: tree, version: 1.1 })],
  ['protect', ({ tree }) => prune({ output: tree, keep: 1, protect: '1.0' })],
  ['retire', ({ release }) => release('1.0', { retireKeys: null })],
])('wrong usage is named: %s', async ([word, command]) => {
  await expect(command(await fleet([]))).rejects.toMatchObject({
    code: 'USAGE',
    message: expect.stringContaining(word),
  });
});

test('a stray folder whose name no index can hold does not stop a publish', async () => {
  const { tree, release } = await fleet(['1.0']);
  put(gzPath(tree, '0.9\r'), 'stray');
  await release('1.1');

  expect(head(tree).Version).toBe('1.1');
});
