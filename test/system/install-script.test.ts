import { execFileSync } from 'node:child_process';
import { createHash, generateKeyPairSync } from 'node:crypto';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { installScript } from '@selfpatch/publisher';
import { describe, expect, test } from 'vitest';
import { run } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { noise } from '../support/programs.ts';
import { filesIn, scratch } from '../support/scratch.ts';
import { serveFolder } from '../support/server.ts';
import { goRelease, gzPath, head, put } from '../support/trees.ts';

const BASE = 'awk cat chmod grep gzip ls mkdir mktemp mv od rm sync'.split(' ');
const paths = new Map();
function pathOf(tool) {
  if (!paths.has(tool)) paths.set(tool, execFileSync('which', [tool], { encoding: 'utf8' }).trim());
  return paths.get(tool);
}

/** A home, and a PATH that holds only the tools named, with a `uname` and its kin that say what is given. */
function machine({ shell = 'dash', tools = ['curl', 'sha256sum'], uname = 'Linux x86_64', ...says } = {}) {
  const [home, PATH] = [scratch(), scratch()];
  for (const tool of [...BASE, ...tools])
    symlinkSync(pathOf(shell === 'busybox' && tool !== 'curl' ? shell : tool), join(PATH, tool));
  symlinkSync(pathOf(shell), join(PATH, 'sh'));
  const [kernel, processor] = uname.split(' ');
  const fakes = { uname: `case $1 in -s) echo ${kernel} ;; -m) echo ${processor} ;; esac` };
  for (const [tool, text] of Object.entries({ getconf: 64, ldd: 'GNU libc', ...says })) fakes[tool] = `echo ${text}`;
  for (const [tool, code] of Object.entries(fakes)) chmodSync(put(join(PATH, tool), `#!/bin/sh\n${code}\n`), 0o755);
  const sh = (...args) => run(join(PATH, 'sh'), args, { cwd: home, env: { PATH } });
  return {
    home,
    sh,
    install: ({ file }, ...args) => sh('-c', 'file=$1; shift; cat "$file" | sh -s -- "$@"', 'sh', file, ...args),
    read: (path = 'bin/myapp') => readFileSync(join(home, path), 'utf8'),
  };
}

/** A tree in the Go tool's form, in which each executable's text is its platform. */
async function goSite({ platforms = ['linux-amd64'], version = '1.0', name = 'myapp', base = '', query = '' } = {}) {
  const dir = scratch();
  const tree = join(dir, base, name);
  for (const platform of platforms) goRelease(tree, version, Buffer.from(platform), { platform, targeted: false });
  const host = await serveFolder(dir);
  return { tree, host, ...(await installScript({ output: tree, url: host.url + base + query })) };
}

const filler = noise(8000).toString('hex');
const build = (version) => filler + version;
const expectDone = (result) => expect(result, result.stderr).toMatchObject({ status: 0 });
const failure = (says, status = 1) => ({ status, stderr: expect.stringMatching(says) });
const AWKWARD = { name: `it's "$(mkdir x)" \`mkdir y\` é’`, base: `a'$HOME`, query: `?k=$(mkdir)&q=[1]\\` };

test('shellcheck finds nothing', async () => {
  const files = [(await goSite()).file, (await goSite(AWKWARD)).file];
  expect(await run('shellcheck', files, { env: { LC_ALL: 'C.UTF-8' } })).toMatchObject({ status: 0, stdout: '' });
});

describe.for([
  ['dash', 'curl', 'sha256sum'],
  ['dash', 'wget', 'shasum'],
  ['bash', 'curl', 'openssl'],
  ['busybox', 'wget', 'sha256sum'],
  ['busybox', 'curl', 'sha256sum'],
])('%s with %s and %s', ([shell, ...tools]) => {
  test('a staged, signed head gives the release that everyone has; a version or a channel gives another', async () => {
    const keys = [generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' })];
    const notes = '"Version": "9", }]\n{"Sha256": "x"} \\" C:\\';
    const { tree, host, release } = await fleet([], build);
    const publish = (version, more) => release(version, { keys, notes, formats: ['bsdiff40'], ...more });
    await publish('1.0');
    await publish('1.1+a');
    await publish('1.2', { rollout: 99 });
    await publish('2.0', { channel: 'beta' });
    expect(head(tree)).toMatchObject({ Staged: { Version: '1.2' }, Signatures: [{}], Patches: [{}], Notes: notes });
    const script = await installScript({ output: tree, url: host.url });
    expect(script.warnings).toEqual([expect.stringContaining('does not check signatures')]);
    const device = machine({ shell, tools });
    const piped = await device.sh('-c', tools[0] === 'curl' ? script.command : `wget -qO- ${script.url} | sh`);
    expect(piped).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/does not check signatures/) });
    expect(device.read()).toBe(build('1.1+a'));
    const { ino, mode } = statSync(join(device.home, 'bin/myapp'));
    expect(mode & 0o777).toBe(0o755);
    expectDone(await device.install(script, '1.0'));
    expect(device.read()).toBe(build('1.0'));
    expect(statSync(join(device.home, 'bin/myapp')).ino).not.toBe(ino);
    expectDone(await device.install(script, '-c', 'beta', '-b', '-my dir'));
    expect(device.read('-my dir/myapp')).toBe(build('2.0'));
    expect(filesIn(device.home)).toEqual(['-my dir/myapp', 'bin/myapp']);
  });

  test('names, URLs and versions stay text, and a head serves for the version that it names', async () => {
    const version = `1 +%41#?'"$(x)<é€😀`;
    const site = await goSite({ ...AWKWARD, version });
    const ascii = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    put(join(site.tree, 'linux-amd64.json'), JSON.stringify(head(site.tree)).replace(/[<\u0080-\uffff]/g, ascii));
    const queries = new Set();
    site.host.fault = (request) => void queries.add(decodeURIComponent(request.url.replace(/^[^?]*/, '')));
    const device = machine({ shell, tools });
    expectDone(await device.install(site, version));
    expect(readdirSync(device.home, { recursive: true })).toEqual(['bin', `bin/${AWKWARD.name}`]);
    expect([...queries]).toEqual([AWKWARD.query]);
  });

  test('a 403 moves on to the next platform; a 500, a wrong hash or a missing version changes nothing', async () => {
    const site = await goSite({ platforms: ['linux-amd64', 'any'] });
    const device = machine({ shell, tools });
    const answer = (status) => (request, response) => request.url.includes('linux') && response.writeHead(status).end();
    site.host.fault = answer(403);
    expectDone(await device.install(site));
    site.host.fault = answer(500);
    expect(await device.install(site)).toMatchObject(failure(/Cannot download .*linux-amd64.json.*500/));
    site.host.fault = undefined;
    expect(await device.install(site, '7')).toMatchObject(failure(/has no version 7/));
    put(gzPath(site.tree, '1.0'), gzipSync('other'));
    expect(await device.install(site)).toMatchObject(failure(/has the SHA-256 \w{64}, not \w{64}/));
    expect(device.read()).toBe('any');
    expect(readdirSync(join(device.home, 'bin'))).toEqual(['myapp']);
  });
});

test.for(['dash', 'busybox'])('%s reads manifests in other forms, and refuses what is none', async (shell) => {
  const site = await goSite();
  const device = machine({ shell });
  const digest = createHash('sha256').update('linux-amd64').digest();
  const Staged = { Version: '9', Sha256: '0'.repeat(64) };
  const plain = JSON.stringify({ Staged, Notes: 'Version', Version: '1.0', A: ['Version'], ...head(site.tree) });
  const install = (text) => put(join(site.tree, 'linux-amd64.json'), text) && device.install(site);
  for (const text of [
    plain,
    gzipSync(plain),
    JSON.stringify({ Version: '1.0', Sha256: digest.toString('base64url'), Notes: '"\n\n\\'.repeat(5000), Staged }),
    `\ufeff{\r\n\t"sha256" :\r\n"${digest.toString('hex').toUpperCase()}", "version": "1.0"}\r\n`,
  ])
    expectDone(await install(text));
  for (const text of ['', '<html lang="en">', plain.slice(0, -1), plain.replace('"1.0"', '1.0')])
    expect(await install(text)).toMatchObject(failure(/is not a manifest/));
});

test.for([
  [{ uname: 'Linux x86_64' }, 'linux-amd64 linux-amd64-musl', 'linux-amd64'],
  [{ uname: 'Linux x86_64' }, 'linux-amd64-musl any', 'linux-amd64-musl'],
  [{ ldd: 'musl libc' }, 'linux-amd64 linux-amd64-musl', 'linux-amd64-musl'],
  [{ ldd: 'musl libc' }, 'linux-amd64', 'linux-amd64', /no musl build/],
  [{ getconf: 32 }, 'linux-amd64 linux-386', 'linux-386'],
  [{ uname: 'Linux armv6l' }, 'linux-arm linux-armv6 linux-armv7', 'linux-armv6'],
  [{ uname: 'Linux armv6l' }, 'linux-arm linux-armv7', 'linux-arm', /newer processor/],
  [{ uname: 'Linux armv7l' }, 'linux-arm linux-armv6', 'linux-arm'],
  [{ uname: 'Linux armv7l' }, 'linux-arm64 linux-armv6', 'linux-armv6'],
  [{ uname: 'Linux aarch64' }, 'linux-arm64 linux-arm', 'linux-arm64'],
  [{ uname: 'Linux aarch64', getconf: 32 }, 'linux-arm64 linux-arm', 'linux-arm'],
  [{ uname: 'Darwin x86_64', sysctl: 1 }, 'darwin-amd64 darwin-arm64', 'darwin-arm64'],
  [{ uname: 'Darwin x86_64' }, 'darwin-universal darwin-arm64', 'darwin-universal'],
  [{ uname: 'Darwin arm64' }, 'darwin-amd64', 'darwin-amd64'],
  [{ uname: 'MINGW64_NT-10.0-22631 x86_64' }, 'windows-amd64 windows-arm64', 'windows-amd64'],
  [{ uname: 'MINGW64_NT-10.0-22631-ARM64 x86_64' }, 'windows-amd64 windows-arm64', 'windows-arm64'],
  [{ uname: 'FreeBSD amd64' }, 'linux-amd64 freebsd-amd64', 'freebsd-amd64'],
])('%j takes, of %s, %s', async ([traits, platforms, chosen, warning = /^$/]) => {
  const device = machine(traits);
  const result = await device.install(await goSite({ platforms: platforms.split(' ') }));
  expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
  expect(device.read(chosen.startsWith('windows') ? 'bin/myapp.exe' : 'bin/myapp')).toBe(chosen);
});

test('what stands in the way is named, and -p overrides the platform', async () => {
  const site = await goSite();
  const device = machine({ uname: 'Linux riscv64' });
  expect(await device.install(site)).toMatchObject(failure(/no stable release for any of: linux-riscv64 /));
  expect(await device.install(site, '-b')).toMatchObject(failure(/-b needs a value/, 2));
  expect(await device.install(site, '-x')).toMatchObject(failure(/no option -x/, 2));
  expect(await machine({ tools: ['curl'] }).install(site)).toMatchObject(failure(/needs sha256sum/));
  expect(await machine({ tools: ['shasum'] }).install(site)).toMatchObject(failure(/needs curl or wget/));
  mkdirSync(join(device.home, 'taken/myapp'), { recursive: true });
  expect(await device.install(site, '-p', 'linux-amd64', '-b', 'taken')).toMatchObject(failure(/is a folder/));
  expectDone(await device.install(site, '-p', 'linux-amd64'));
});

// With -x a shell prints each command that it runs. A subshell for each length costs far less than a new shell.
test.for([
  ['dash', 'byte', '*'],
  ['busybox', 'line end', "''"],
])('%s runs no command of a script cut short at any %s', async ([shell, , next]) => {
  const site = await goSite();
  const text = readFileSync(site.file, 'utf8').trimEnd();
  const device = machine({ shell });
  const bytes = put(join(scratch(), 'bytes'), [...text].map((c) => `${c.replace('\n', '')}\n`).join(''));
  const loop = `nl='\n' part=''; while IFS='' read -r c; do case $c in ${next}) (eval "set -x\n$part") </dev/null; echo ;; esac; part=$part\${c:-$nl}; done <"$1"`;
  const cut = await device.sh('-c', `${loop}; printf %s "$part" >"$1"`, 'sh', bytes);
  expect(readFileSync(bytes, 'utf8')).toBe(text);
  expect(cut.stdout).toBe('\n'.repeat(next === '*' ? text.length : text.split('\n').length - 1));
  expect(cut.stderr).not.toMatch(/^\+/m);
  expect([site.host.requests, readdirSync(device.home)]).toEqual([[], []]);
  const whole = await device.sh('-c', 'part=$1; shift; (eval "set -x\n$part")', 'sh', text);
  expect(whole).toMatchObject({ status: 0, stderr: expect.stringMatching(/^\+/m) });
});
