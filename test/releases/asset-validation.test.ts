import { createHash, generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { assetSource, githubSource } from '@selfpatch/client/releases';
import { expect, test } from 'vitest';
import { assetSite, installed, newBuild, oldBuild } from '../support/asset-site.ts';
import { github } from '../support/github.ts';

const name = 'myapp_linux_amd64.gz';
const packed = gzipSync(newBuild);
const hexOf = (bytes, algorithm = 'sha256') => createHash(algorithm).update(bytes).digest('hex');
const [good, wrong] = [hexOf(packed), hexOf('other')];
const full = { status: 'updated', via: 'full' };

/** Lists the sidecars before the asset. */
async function released(sidecars, { digests = false, ...options } = {}) {
  const host = await github();
  const release = host.release('v1.1.0', { assets: { ...sidecars, [name]: packed }, digests });
  const device = installed();
  const source = githubSource({ repo: host.repo, baseUrl: host.url, token: 'good-token', ...options });
  return { release, device, update: () => device.updater(source).update() };
}

async function expectRefused({ update, device }, code, words) {
  await expect(update()).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  expect(device.bytes().equals(oldBuild)).toBe(true);
}

test.each([
  ['a hash alone', `${name}.sha256`, (hex) => hex],
  ['the name it had when hashed', `${name}.sha256`, (hex) => `${hex}  -\n`],
  [
    'certutil',
    `${name}.sha256`,
    (hex) => `SHA256 hash of ${name}:\r\n${hex}\r\nCertUtil: -hashfile command completed.`,
  ],
  ['sha256sum', 'checksums.txt', (hex) => `${hexOf('x')}  ${name}.sbom\n${hex} *./dist/${name}\n`],
  ['BSD', 'SHA256SUMS', (hex) => `# made by CI\nSHA256 (${name}) = ${hex}\n`],
  ['OpenSSL', 'myapp_1.1.0_checksums.txt', (hex) => `SHA2-256(${name})= ${hex}\n`],
  [
    'PowerShell',
    'checksums.txt',
    (hex) => Buffer.from(`\uFEFFSHA256  ${hex.toUpperCase()}  C:\\a b\\${name}\r\n`, 'utf16le'),
  ],
])('a checksum saved as %s is checked', async (_, file, text) => {
  await expectRefused(await released({ [file]: text(wrong) }), 'HASH_MISMATCH', `${file} says ${wrong}`);
  const { update, device } = await released({ [file]: text(good) }, { requireChecksum: true });
  expect(await update()).toMatchObject(full);
  expect(device.bytes().equals(newBuild)).toBe(true);
});

test("GitHub's digest is checked, and a right one excuses no wrong checksum", async () => {
  const site = await released({}, { digests: true, requireChecksum: 'digest' });
  site.release.assets[0].digest = `sha256:${wrong}`;
  await expectRefused(site, 'HASH_MISMATCH', 'SHA-256');
  site.release.assets[0].digest = `sha256:${good}`;
  expect(await site.update()).toMatchObject(full);

  const sidecars = { [`${name}.sha256`]: good, SHA256SUMS: `${wrong}  ${name}` };
  await expectRefused(await released(sidecars, { digests: true }), 'HASH_MISMATCH', 'SHA256SUMS says');
});

test.each([
  [{}, { requireChecksum: true }, 'has no checksum'],
  [{ [`${name}.sha256`]: good }, { requireChecksum: 'digest' }, 'has no digest'],
  [{}, { digests: true, requireChecksum: 'sha256' }, `has no file ${name}.sha256`],
  [{ SHA256SUMS: `${good}  other` }, { requireChecksum: 'checksums' }, 'has no line'],
  [{}, { checksumsFile: 'hashes' }, 'not listed in a file hashes'],
  [{ hashes: `${wrong}  ${name}` }, { checksumsFile: 'hashes' }, 'hashes says'],
  [{ [`${name}.sha256`]: '' }, {}, 'holds no SHA-256'],
  [{ SHA256SUMS: `${good.slice(1)}  ${name}` }, {}, 'no readable SHA-256'],
])('%j with %j is refused', async (sidecars, options, words) => {
  await expectRefused(await released(sidecars, options), 'HASH_MISMATCH', words);
});

test('checksums of other files or by another algorithm do not stand in the way', async () => {
  const sidecars = { SHA256SUMS: `${wrong}  other`, 'checksums.txt': `${hexOf(packed, 'sha512')}  ${name}` };
  expect(await (await released(sidecars)).update()).toMatchObject(full);
});

test('a listed checksum that cannot be fetched does not count as absent', async () => {
  const site = await released({ [`${name}.sha256`]: good });
  // The stand-in's storage has no file of this number.
  site.release.assets[0].id = 999;
  await expectRefused(site, 'HTTP_STATUS', 'answered 404');
});

test("the user's validator sees the download and its neighbours, and can refuse it", async () => {
  const validate = async ({ file, name, fetchAsset }) =>
    String(await fetchAsset(`${name}.md5`)) === hexOf(readFileSync(file), 'md5');
  expect(await (await released({ [`${name}.md5`]: hexOf(packed, 'md5') }, { validate })).update()).toMatchObject(full);
  await expectRefused(await released({}, { validate }), 'BAD_SIGNATURE', 'option validate');
  await expectRefused(await released({}, { validate: () => JSON.parse('{') }), 'BAD_SIGNATURE', 'JSON');
});

test('assetSource finds the checksums beside its URL, and sends its headers for them too', async () => {
  const { update, put, host, device } = await assetSite({ [name]: packed, SHA256SUMS: `${wrong}  ${name}` });
  const site = { device, update: () => update(name, { headers: { 'x-key': 'secret' } }) };
  await expectRefused(site, 'HASH_MISMATCH', 'SHA256SUMS says');
  put('SHA256SUMS', `${good}  ${name}`);
  expect(await site.update()).toMatchObject(full);
  expect(new Set(host.requests.map(({ headers }) => headers['x-key']))).toEqual(new Set(['secret']));
});

test('with no version, assetSource takes that of the URL, or else follows the file', async () => {
  const named = await assetSite({ 'myapp-1.2.0-linux': newBuild });
  expect(await named.update('myapp-1.2.0-linux', { version: undefined })).toMatchObject({ ...full, to: '1.2.0' });

  const site = await assetSite({ myapp: newBuild });
  const update = () => site.update('myapp', { version: undefined });
  expect(await update()).toMatchObject(full);
  expect(await update()).toEqual({ status: 'up-to-date' });
  site.put('myapp', oldBuild);
  expect(await update()).toMatchObject(full);
  site.put('myapp', '<!DOCTYPE html><p>Sign in');
  await expectRefused({ ...site, update }, 'HASH_MISMATCH', 'a web page');
});

const pem = (key, type) => key.export({ format: 'pem', type });

test.each([
  ['a private key', { ecdsaKeys: [pem(generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey, 'pkcs8')] }],
  ['an Ed25519 key', { ecdsaKeys: [pem(generateKeyPairSync('ed25519').publicKey, 'spki')] }],
  ['no keys', { ecdsaKeys: [] }],
  ['an unknown kind', { requireChecksum: 'md5' }],
  ['a misspelt safeguard', { requireChecksums: true }],
])('%s is refused at once', (_, options) => {
  expect(() => assetSource({ url: 'http://127.0.0.1/myapp', ...options })).toThrow(Object.keys(options)[0]);
});
