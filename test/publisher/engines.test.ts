import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { removeGz, snapshot, unpacked } from '../support/trees.ts';

const node = readFileSync(process.execPath);

/** Real machine code, long enough for several threads and gzip parts, with pieces cut out of the second version. */
function build(version) {
  const code = node.subarray(node.length >> 2, (node.length >> 2) + 4_500_000);
  const pieces = Array.from({ length: 90 }, (_, at) =>
    code.subarray(at * 50_000 + (version === '1.0' ? 0 : at * 7), (at + 1) * 50_000),
  );
  return Buffer.concat(pieces).map((byte, at) => (version !== '1.0' && at % 977 === 0 ? byte + (at % 5) : byte));
}

test('the .gz and the patches are the same with any number of threads', async () => {
  const payloads = [];
  for (const threads of [1, 3]) {
    const { tree, release, device } = await fleet(['1.0'], build);
    await release('1.1', { threads });
    payloads.push(Object.entries(snapshot(tree)).filter(([file]) => !file.endsWith('.json')));
    expect(unpacked(tree, '1.1').equals(build('1.1'))).toBe(true);
    removeGz(tree, '1.1');
    expect(await device().updater().update()).toMatchObject({ via: 'patch' });
  }

  expect(payloads[0]).toEqual(payloads[1]);
});

test('the bsdiff-node engine makes patches that the client applies', async () => {
  const { tree, release, device } = await fleet(['1.0']);
  await release('1.1', { engine: 'bsdiff-node' });
  removeGz(tree, '1.1');

  expect(await device().updater().update()).toMatchObject({ via: 'patch' });
});
