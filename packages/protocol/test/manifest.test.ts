import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { FormatError, parseDocument, readManifest } from '../src/index.ts';

const hash = createHash('sha256').update('myapp').digest();
const minimal = { Version: '1.10', Sha256: hash.toString('base64') };
const json = (changes) => JSON.stringify({ ...minimal, ...changes });
const read = (bytes) => readManifest(parseDocument(Buffer.from(bytes)));

test.for([
  ['keys in another case', JSON.stringify({ version: '1.10', SHA256: minimal.Sha256 })],
  ['nulls and unknown fields', json({ Size: null, Patches: null, Novelty: [1] })],
  ['a hash in hex', json({ Sha256: hash.toString('hex').toUpperCase() })],
  ['a hash in URL-safe base64', json({ Sha256: hash.toString('base64url') })],
  ['a byte-order mark', `\uFEFF${json()}\r\n`],
  ['UTF-16LE', Buffer.from(`\uFEFF${json()}`, 'utf16le')],
  ['UTF-16BE with no mark', Buffer.from(json(), 'utf16le').swap16()],
])('a manifest with %s reads the same', ([, bytes]) => {
  expect(read(bytes)).toEqual(minimal);
});

test.for([
  ['', 'empty'],
  ['<html>Sign in</html>', 'web page'],
  ['{"Version":', 'not JSON'],
  ['[]', 'not a JSON object'],
  [json({ Sha256: undefined }), 'Sha256 is missing'],
  [json({ Sha256: 'abc' }), 'Sha256 must be a SHA-256'],
  [json({ Version: 1.1 }), 'put it in quotes'],
  [json({ Version: '..' }), 'Version must not be'],
  [json({ version: '2' }), 'Version twice'],
  [json({ Size: -1 }), 'Size must be a whole number'],
  [json({ Patches: [{ Size: 1 }] }), 'Patches.0.From is missing'],
])('%j is refused with "%s"', ([text, says]) => {
  expect(() => read(text)).toThrow(FormatError);
  expect(() => read(text)).toThrow(says);
});

test('a patch is BSDIFF40 unless it says otherwise, and one of an unknown format is dropped', () => {
  const Patches = [{ From: '1.9' }, { Format: 'future', From: ['any', 'shape'] }];

  expect(read(json({ Patches })).Patches).toEqual([{ From: '1.9', Format: 'bsdiff40' }]);
});
