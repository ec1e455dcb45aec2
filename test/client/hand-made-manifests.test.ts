import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { gzPath, put, sha256 } from '../support/trees.ts';

const Sha256 = sha256(script('1.1'));
const json = (changes) => JSON.stringify({ Version: '1.1', Sha256, ...changes });
const hashIn = (encoding) => Buffer.from(Sha256, 'base64').toString(encoding);

test.for([
  ['two fields', json()],
  ['keys in another case', JSON.stringify({ version: '1.1', SHA256: Sha256 })],
  ['nulls', json({ Size: null, Patches: null })],
  ['a hash in hex', json({ Sha256: hashIn('hex').toUpperCase() })],
  ['a hash in URL-safe base64', json({ Sha256: hashIn('base64url') })],
  ['a byte-order mark', `\uFEFF${json()}\r\n`],
  ['UTF-16', Buffer.from(`\uFEFF${json()}\r\n`, 'utf16le')],
])('a tree of two files works when its manifest has %s', async ([, manifest]) => {
  const { tree, device } = await fleet([]);
  put(join(tree, 'linux-amd64.json'), manifest);
  put(gzPath(tree, '1.1'), gzipSync(script('1.1')));
  const { updater, holds } = device('1.0');

  expect(await updater().update()).toMatchObject({ to: '1.1', via: 'full' });
  expect(holds('1.1')).toBe(true);
});
