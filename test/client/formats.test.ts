import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { releases } from '../../packages/delta/test/support/executables.ts';
import { fleet } from '../support/fleet.ts';
import { editLatest, head, put, removeGz, sha256 } from '../support/trees.ts';

const SP1 = '1.0/1.1/linux-amd64.sp1';
const patchesFetched = (host) => host.paths().flatMap((path) => /^\/myapp\/([\d.]+\/[\d.]+\/.*)/.exec(path)?.[1] ?? []);
const editSp1 = (tree, changes) =>
  editLatest(tree, {
    Patches: head(tree).Patches.map((entry) => (entry.Format === 'sp1' ? { ...entry, ...changes } : entry)),
  });

test('an executable is updated by its sp1 patch alone', async () => {
  const [old, next] = releases('elf-x64');
  const { tree, host, device } = await fleet(['1.0', '1.1'], (version) => (version === '1.0' ? old : next));
  removeGz(tree, '1.1');
  const { updater, holds } = device();

  expect(await updater().update()).toMatchObject({ via: 'patch', bytes: readFileSync(join(tree, SP1)).length });
  expect(patchesFetched(host)).toEqual([SP1]);
  expect(holds('1.1')).toBe(true);
});

test.for([
  ['is listed as the larger', { Size: 5000 }],
  ['gives way to a smaller format from the future', { Format: 'sp2', Size: 1 }],
])('BSDIFF40 is taken when sp1 %s', async ([, changes]) => {
  const { tree, host, device } = await fleet();
  editSp1(tree, changes);

  expect(await device().updater().update()).toMatchObject({ to: '1.1', via: 'patch' });
  expect(patchesFetched(host)).toEqual(['1.0/1.1/linux-amd64']);
});

test('each step of a chain is in its own cheapest format', async () => {
  const { host, release, device } = await fleet(['1']);
  await release('2', { patches: 1 });
  await release('3', { patches: 1, formats: ['bsdiff40'] });
  await release('4', { patches: 1 });
  const { updater, holds } = device();

  expect(await updater().update()).toMatchObject({ to: '4', via: 'patch' });
  expect(patchesFetched(host)).toEqual(['1/2/linux-amd64.sp1', '2/3/linux-amd64', '3/4/linux-amd64.sp1']);
  expect(holds('4')).toBe(true);
});

const damage = (path) => put(path, readFileSync(path).fill(0, 20));

test.for([
  ['missing', undefined, (path) => rmSync(path)],
  ['damaged on the server', 'BAD_PATCH', damage],
  [
    'listed with its damage',
    'BAD_PATCH',
    (path, tree) => editSp1(tree, { Sha256: sha256(readFileSync(damage(path))) }),
  ],
])('the .gz is taken when the sp1 patch is %s', async ([, code, spoil]) => {
  const { tree, host, device } = await fleet();
  spoil(join(tree, SP1), tree);
  const { updater, holds } = device();
  const { via, fallback } = await updater().update();

  expect([via, fallback?.code]).toEqual(['full', code]);
  expect(patchesFetched(host)).toEqual([SP1]);
  expect(holds('1.1')).toBe(true);
});
