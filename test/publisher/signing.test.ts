import { generateKeyPairSync } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promote, sign, verify } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { selfpatch } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { goRelease, head, patchSources, put, readJson, sha256, snapshot } from '../support/trees.ts';

const pair = () =>
  generateKeyPairSync('ed25519', {
    publicKeyEncoding: { type: 'spki', format: 'pem' },
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
const [ours, next] = [pair(), pair()];
const keys = [ours.privateKey];
const [HEAD, OLD] = ['linux-amd64.json', '1.0/linux-amd64.json'];

async function signedTree() {
  const site = await fleet([]);
  for (const version of ['1.0', '1.1']) await site.release(version, { keys });
  const edit = (key, changes) => put(join(site.tree, key), JSON.stringify({ ...readJson(site.tree, key), ...changes }));
  return { ...site, edit, output: site.tree, keyId: head(site.tree).Signatures[0].KeyId };
}

async function expectRefusal(tree, command, says) {
  const before = snapshot(tree);
  await expect(command()).rejects.toThrow(says);
  expect(snapshot(tree)).toEqual(before);
}

const problemsFor = async (output, { publicKey }) => (await verify({ output, publicKeys: [publicKey] })).problems;

test.for([
  ['an unsigned publish', (site, more) => site.release('1.2', more)],
  ['an unsigned publish to a new channel', (site, more) => site.release('1.2', { channel: 'beta', ...more })],
  ['an unsigned publish of a new platform', (site, more) => site.release('1.2', { platform: 'linux-arm', ...more })],
  [
    'a publish with another key',
    (site, more) => site.release('1.2', { keys: [next.privateKey], name: 'myapp', ...more }),
  ],
  ['an unsigned promote', ({ output }, more) => promote({ output, version: '1.0', ...more })],
  ['signing with another key', ({ output }, more) => sign({ output, keys: [next.privateKey], adopt: true, ...more })],
])('%s needs --retire-key', async ([, command]) => {
  const site = await signedTree();
  await expectRefusal(site.tree, () => command(site, {}), `--retire-key ${site.keyId}`);
  await expect(command(site, { retireKeys: [site.keyId] })).resolves.toMatchObject({ dryRun: false });
});

test('sign adds a key to the heads and the targeted manifests, and then drops the old one', async () => {
  const { output, keyId } = await signedTree();
  await sign({ output, keys: [ours.privateKey, next.privateKey] });
  expect([await problemsFor(output, ours), await problemsFor(output, next)]).toEqual([[], []]);

  await sign({ output, keys: [next.privateKey], retireKeys: [keyId] });
  expect(await problemsFor(output, next)).toEqual([]);
  expect(await problemsFor(output, ours)).toHaveLength(3);
});

test('sign renews an expiry, raises the sequence by just one, and otherwise changes nothing', async () => {
  const { output } = await signedTree();
  const [before, { Sequence }] = [snapshot(output), head(output)];
  await sign({ output, keys });
  expect(snapshot(output)).toEqual(before);

  await sign({ output, keys, expires: '2w' });
  expect((Date.parse(head(output).Expires) - Date.now()) / 86_400_000).toBeCloseTo(14, 1);
  expect(head(output).Sequence).toBe(Sequence + 1);
  await sign({ output, keys, expires: 'never' });
  expect(head(output)).not.toHaveProperty('Expires');
  expect(await problemsFor(output, ours)).toEqual([]);
});

const tamperings = [
  ['changed', (site, key) => site.edit(key, { Notes: 'Run evil.sh' })],
  ['stripped', (site, key) => site.edit(key, { Signatures: undefined })],
  [
    'swapped for another that we signed',
    (site, key) => cpSync(join(site.tree, '1.1/linux-amd64.json'), join(site.tree, key)),
  ],
];

test.for(tamperings)('a manifest that was %s never gets our signature', async ([, tamper]) => {
  const site = await signedTree();
  const { output, release } = site;
  tamper(site, OLD);
  await expectRefusal(output, () => promote({ output, keys, version: '1.0' }), OLD);
  await expectRefusal(output, () => sign({ output, keys }), OLD);

  tamper(site, HEAD);
  await expectRefusal(output, () => release('1.2', { keys, rollout: 10 }), HEAD);
  const { warnings } = await release('1.2', { keys });
  expect(warnings).toEqual([expect.stringContaining(OLD)]);
  expect(patchSources(head(output))).toEqual(['1.1']);
});

test("a forged head's name and sequence are not carried forward", async () => {
  const { output, edit, release } = await signedTree();
  edit(HEAD, { Name: 'other', Sequence: 2 ** 52, Signatures: undefined });
  await release('1.2', { keys });

  expect(head(output).Name).toBe('myapp');
  expect(head(output).Sequence).toBeLessThanOrEqual(Date.now());
});

test('promote holds the .gz to the signed hash, not to the index', async () => {
  const { output } = await signedTree();
  const [index, signed] = [
    join(output, '_index/linux-amd64.json'),
    [HEAD, OLD].map((key) => [key, readFileSync(join(output, key))]),
  ];
  goRelease(output, '1.0', script('evil'));
  for (const [key, bytes] of signed) put(join(output, key), bytes);
  put(index, readFileSync(index, 'utf8').replace(sha256(script('1.0')), sha256(script('evil'))));

  await expectRefusal(output, () => promote({ output, keys, version: '1.0' }), 'does not have the hash');
});

test('an unsigned tree is taken over only by --adopt, which lists what it vouches for', async () => {
  const { tree, device } = await fleet([]);
  for (const version of ['1.0', '1.1']) goRelease(tree, version, script(version));
  const run = (...flags) =>
    selfpatch(['sign', '-o', tree, ...flags], { env: { SELFPATCH_SIGNING_KEY: ours.privateKey } });
  expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining('--adopt') });

  const { stdout } = await run('--adopt');
  expect(stdout).toMatch(
    new RegExp(`${OLD} +myapp +1\\.0 +${Buffer.from(sha256(script('1.0')), 'base64').toString('hex')}`),
  );
  expect(
    await device('1.0')
      .updater({ publicKeys: [ours.publicKey] })
      .update(),
  ).toMatchObject({ to: '1.1', via: 'full' });
  expect(await problemsFor(tree, ours)).toEqual([]);
});

test('after --adopt of a tree with no targeted manifests, its release is diffed against and rolled back to', async () => {
  const { tree, release } = await fleet([]);
  goRelease(tree, '1.0', script('1.0'), { targeted: false });
  await sign({ output: tree, keys, adopt: true });
  await release('1.1', { keys });
  expect(patchSources(head(tree))).toEqual(['1.0']);

  await promote({ output: tree, keys, version: '1.0' });
  expect(head(tree).Version).toBe('1.0');
  expect(await problemsFor(tree, ours)).toEqual([]);
});

test("another app's manifests under the same key are not carried forward", async () => {
  const [{ output, release }, other] = [await signedTree(), await fleet([])];
  await other.release('1.0', { keys, name: 'other' });
  cpSync(join(other.tree, OLD), join(output, OLD));
  await expectRefusal(output, () => promote({ output, keys, version: '1.0' }), 'for the app other');

  cpSync(join(other.tree, HEAD), join(output, HEAD));
  await expectRefusal(output, () => promote({ output, keys, version: '1.0', name: 'myapp' }), 'for the app other');
  await expectRefusal(output, () => release('1.2', { keys, name: 'myapp', rollout: 10 }), 'for the app other');
});

test('not even --adopt takes a manifest that was changed under our signature', async () => {
  const { output, edit } = await signedTree();
  edit(OLD, { Notes: 'Run evil.sh' });

  await expectRefusal(output, () => sign({ output, keys, adopt: true }), 'changed or moved');
});

test('the first signed publish needs --name unless the folder and the file agree', async () => {
  const { dir, release } = await fleet([]);
  const output = join(dir, 'out');
  await expect(release('1.0', { keys, output })).rejects.toThrow('--name');
  await release('1.0', { keys, output, name: 'tool' });
  await release('1.1', { keys, output });

  expect(head(output)).toMatchObject({ Version: '1.1', Name: 'tool' });
});
