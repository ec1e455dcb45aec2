import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Updater } from '@selfpatch/client';
import { assetSource } from '@selfpatch/client/releases';
import { script } from './programs.ts';
import { scratch } from './scratch.ts';
import { serveFolder } from './server.ts';

export const [oldBuild, newBuild] = ['1.0.0', '1.1.0'].map((version) => script(version));

/** `myapp` 1.0.0, installed under another name in a folder of its own. */
export function installed() {
  const folder = join(scratch(), 'bin');
  const path = join(folder, 'renamed');
  mkdirSync(folder);
  writeFileSync(path, oldBuild, { mode: 0o755 });
  const options = { currentVersion: '1.0.0', cmdName: 'myapp', executablePath: path, platform: 'linux-amd64' };
  return {
    folder,
    options,
    bytes: () => readFileSync(path),
    updater: (source, more = {}) => new Updater({ ...options, source, ...more }),
  };
}

/** A served folder of files, and a device that updates from one of them. */
export async function assetSite(files = {}) {
  const dir = scratch();
  const put = (name, bytes) => writeFileSync(join(dir, name), bytes);
  for (const [name, bytes] of Object.entries(files)) put(name, bytes);
  const host = await serveFolder(dir);
  const device = installed();
  const update = (name, options = {}, more = {}) =>
    device.updater(assetSource({ url: host.url + name, version: '1.1.0', ...options }), more).update();
  return { dir, put, host, device, update };
}
