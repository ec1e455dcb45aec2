import { gzipSync } from 'node:zlib';
import { githubSource } from '@selfpatch/client/releases';
import { expect, test } from 'vitest';
import { installed } from '../support/asset-site.ts';
import { github } from '../support/github.ts';
import { script } from '../support/programs.ts';

/** Updates from a release whose assets each say their own name, and gives the name that was installed. */
async function chosen(names, platform, options = {}) {
  const host = await github();
  const build = (name) => (/\.gz$/.test(name) ? gzipSync : Buffer.from)(script(name, { size: 10 }));
  host.release('v1.1.0', { assets: Object.fromEntries(names.map((name) => [name, build(name)])) });
  const device = installed();
  const source = githubSource({ repo: host.repo, baseUrl: host.url, token: 'good-token', ...options });
  expect(await device.updater(source, { platform }).update()).toMatchObject({ status: 'updated', via: 'full' });
  return /"myapp (.*)"/.exec(device.bytes().toString())?.[1];
}

const DECOYS = [
  'myapp_linux_amd64.deb',
  'myapp-server_linux_amd64',
  'myapp_1.1.0_linux_amd64_debug',
  'myapp2_linux_amd64',
  'other_linux_amd64',
  'myapp_freebsd_amd64',
  'myapp_linux_amd64.sig',
];

test.each([
  ['linux-amd64', 'myapp_linux_amd64'],
  ['linux-amd64', 'myapp-linux-x64.gz'],
  ['linux-amd64', 'MyApp_1.1.0_Linux_x86_64'],
  ['linux-amd64', 'myapp_linux_amd64_v1.1.0'],
  ['linux-amd64', 'myapp_1.1.0-dev.3_Linux_64-bit'],
  ['linux-amd64', 'myapp-v1.1.0-x86_64-unknown-linux-musl'],
  ['linux-386', 'myapp-i686-unknown-linux-gnu'],
  ['darwin-arm64', 'myapp-aarch64-apple-darwin'],
  ['darwin-arm64', 'myapp_macOS_universal'],
  ['windows-amd64', 'myapp-x86_64-pc-windows-msvc.exe'],
  ['linux-amd64-cuda', 'myapp_linux_x86_64_cuda'],
  ['kiosk', 'myapp_1.1.0_kiosk'],
])('%s takes %s', async (platform, name) => {
  expect(await chosen([...DECOYS, name], platform)).toBe(name);
});

const [gnu, musl] = ['gnu', 'musl'].map((libc) => `myapp-x86_64-unknown-linux-${libc}`);
const [arm64, v7, v6] = ['arm64', 'armv7', 'armv6'].map((arch) => `myapp_linux_${arch}`);

test.each([
  ['linux-amd64-musl', [gnu, musl], musl],
  ['linux-amd64-gnu', [musl, gnu], gnu],
  ['linux-arm64', [v6, v7, arm64], arm64],
  ['linux-armv7', [arm64, v6, v7], v7],
  ['linux-armv7', [arm64, v6], v6],
  ['linux-armv6', [arm64, v7, v6], v6],
  ['darwin-arm64', ['myapp_darwin_all', 'myapp_darwin_arm64'], 'myapp_darwin_arm64'],
  ['linux-arm64', [arm64, `${arm64}.gz`], `${arm64}.gz`],
])('%s, among %j, takes %s', async (platform, names, wanted) => {
  expect(await chosen(names, platform)).toBe(wanted);
});

test('with no platform given, the C library is that of the running build', async () => {
  const libc = JSON.stringify(process.report.getReport()).includes('glibcVersionRuntime') ? 'gnu' : 'musl';
  const name = (each) => `myapp-${process.platform}-${process.arch}-${each}`;
  expect(await chosen(['musl', 'gnu'].map(name), undefined)).toBe(name(libc));
});

test.each([
  ['linux-armv6', [arm64, v7]],
  ['linux-amd64-musl', [gnu]],
  ['linux-amd64', DECOYS],
])('%s takes none of %j, and lists them', async (platform, names) => {
  await expect(chosen(names, platform)).rejects.toMatchObject({
    code: 'VERSION_NOT_FOUND',
    message: expect.stringContaining(names.join(', ')),
  });
});

test.each([/^tool/g, (name, { version }) => name.startsWith(`tool-${version}`)])(
  'the matcher %s is not offered a checksum that is listed first',
  async (matchAsset) => {
    const names = ['tool-1.1.0.gz.sha512', 'myapp_linux_amd64', 'tool-1.1.0.gz'];
    expect(await chosen(names, 'linux-amd64', { matchAsset })).toBe('tool-1.1.0.gz');
  },
);
