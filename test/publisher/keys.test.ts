import { createPublicKey, generateKeyPairSync, verify } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { keygen } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { selfpatch } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { project } from '../support/project.ts';
import { scratch } from '../support/scratch.ts';
import { head, put } from '../support/trees.ts';

/** RFC 8785 for what a manifest holds, written apart from the product's. */
const canonical = (value) =>
  JSON.stringify(value, (_, inner) =>
    inner?.constructor === Object
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );

function isSigned({ Signatures, ...content }, publicKey) {
  return Signatures.some(({ Sig }) =>
    verify(null, Buffer.from(canonical(content)), createPublicKey(publicKey), Buffer.from(Sig, 'base64')),
  );
}

async function newKey() {
  const made = await keygen({ file: join(scratch(), 'key') });
  return { ...made, pem: readFileSync(made.file, 'utf8') };
}

test('keygen writes a private file and a public one, and overwrites neither', async () => {
  const cwd = scratch();
  expect(await selfpatch(['keygen', 'key'], { cwd })).toMatchObject({ status: 0 });
  const before = readFileSync(join(cwd, 'key'), 'utf8');
  expect(statSync(join(cwd, 'key')).mode & 0o777).toBe(0o600);

  expect(await selfpatch(['keygen', 'key'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('exists'),
  });
  expect(readFileSync(join(cwd, 'key'), 'utf8')).toBe(before);
  put(join(cwd, 'other.pub'), 'kept');
  await expect(keygen({ file: join(cwd, 'other') })).rejects.toThrow('other.pub');
  expect(existsSync(join(cwd, 'other'))).toBe(false);
});

test('--key may come first and be repeated, and verify --public-key checks the result', async () => {
  const { cwd, tree, write, publish } = project();
  const [one, two, other] = await Promise.all([newKey(), newKey(), newKey()]);
  write('myapp', script('1.0'));
  await publish([
    '--key',
    one.file,
    '--key',
    two.file,
    'myapp',
    '1.0',
    '--platform',
    'linux-amd64',
    '--expires',
    '30d',
  ]);

  expect([one, two, other].map(({ publicKey }) => isSigned(head(tree), publicKey))).toEqual([true, true, false]);
  expect((Date.parse(head(tree).Expires) - Date.now()) / 86_400_000).toBeCloseTo(30, 1);
  const check = ({ publicFile }) => selfpatch(['verify', '-o', tree, '--public-key', publicFile], { cwd });
  expect(await check(two)).toMatchObject({ status: 0 });
  expect(await check(other)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1.0/linux-amd64.json would be refused'),
  });
});

test('SELFPATCH_SIGNING_KEY signs, and a key given as a file name is never printed', async () => {
  const { tree, write, publish, attempt } = project();
  const { pem, publicKey } = await newKey();
  write('myapp', script('1.0'));
  const args = ['myapp', '1.0', '--platform', 'linux-amd64'];
  const mistaken = await attempt(args, { SELFPATCH_KEY: pem });
  expect(mistaken.status).toBe(2);
  expect(mistaken.stderr).not.toContain(pem.split('\n')[1]);

  await publish(args, { SELFPATCH_SIGNING_KEY: pem.replaceAll('\n', '\\n') });
  expect(isSigned(head(tree), publicKey)).toBe(true);
});

test.for(['\r\n', '\\n', '\\r\\n', ' '])('a key whose line ends became %j still signs', async (lineEnd) => {
  const { tree, release } = await fleet([]);
  const { pem, publicKey } = await newKey();
  await release('1.0', { keys: [`"${pem.replaceAll('\n', lineEnd)}"`], notes: 'größer ✓' });

  expect(isSigned(head(tree), publicKey)).toBe(true);
});

test('a key of the wrong kind is named as such', async () => {
  const { release } = await fleet([]);
  const ec = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ type: 'pkcs8', format: 'pem' });

  await expect(release('1.0', { keys: [(await newKey()).publicKey] })).rejects.toThrow('PUBLIC KEY');
  await expect(release('1.0', { keys: [ec] })).rejects.toThrow('not Ed25519');
  await expect(release('1.0', { keys: [''] })).rejects.toThrow('not PEM');
});
