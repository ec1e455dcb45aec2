import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { put, sha256 } from '../support/trees.ts';

const json = (changes) => JSON.stringify({ Version: '1.1', Sha256: sha256(script('1.1')), ...changes });

async function offerFrom(manifest) {
  const { tree, device } = await fleet([]);
  put(join(tree, 'linux-amd64.json'), manifest);
  return device('1.0').updater().updateAvailable();
}

test('notes in a legacy code page do not hold an update back', async () => {
  expect(await offerFrom(Buffer.from(json({ Notes: 'Café' }), 'latin1'))).toBe('1.1');
});

test.for([
  ['a version in a legacy code page', Buffer.from(json({ Version: '1.1-bêta' }), 'latin1'), 'Version is not in UTF-8'],
  [
    'Shift JIS that ends in a backslash byte',
    Buffer.from(json({ Notes: '#' }).replace('#', '\x95\\'), 'latin1'),
    'as UTF-8',
  ],
  ['a size in quotes', json({ Size: '40000' }), 'without quotes'],
] as const)('a manifest with %s is refused, with the remedy', async ([, manifest, says]) => {
  await expect(offerFrom(manifest)).rejects.toMatchObject({
    code: 'BAD_MANIFEST',
    message: expect.stringContaining(says),
  });
});

test.for(['utf8', 'utf16le'] as const)(
  'cktime reads the same in %s with a byte-order mark and CRLF',
  async (encoding) => {
    const { updater, stateDir } = (await fleet([])).device('1.0');
    const tomorrow = new Date(Date.now() + 86_400_000);
    put(join(stateDir, 'cktime'), Buffer.from(`\uFEFF${tomorrow.toISOString()}\r\n`, encoding));

    expect(updater().nextUpdate()).toEqual(tomorrow);
  },
);
