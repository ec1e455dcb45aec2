// Every start loads this file, and `promises` is loaded only when it is first read.
import { closeSync, copyFileSync, fsyncSync, linkSync, openSync, promises, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, syncFolder } from '@selfpatch/disk';
import type { Device } from '../device/device.ts';
import type { Build } from '../device/state.ts';

/** Named by its hash, so that keeping one build never destroys the one that the state still names. */
export function keptPath(device: Device, { sha256 }: Build): string {
  return join(device.own, `kept-${Buffer.from(sha256, 'base64').toString('hex').slice(0, 16)}`);
}

export async function keepInstalled(device: Device, build: Build): Promise<void> {
  await promises.rm(keptPath(device, build), { force: true, recursive: true });
  await duplicate(device.path, keptPath(device, build));
  syncFolder(device.own);
}

/** A hard link costs no space and no wear. FAT has none, and `dir` may be on another filesystem. */
export async function duplicate(from: string, to: string): Promise<void> {
  if (
    MAY_LINK &&
    (await promises.link(from, to).then(
      () => true,
      () => false,
    ))
  )
    return;
  await promises.copyFile(from, to);
  const copy = await promises.open(to, SYNC_MODE);
  await copy.sync().finally(() => copy.close());
}

export function duplicateSync(from: string, to: string): void {
  if (MAY_LINK && attempt(() => linkSync(from, to) ?? true)) return;
  copyFileSync(from, to);
  const fd = openSync(to, SYNC_MODE);
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export function discard(path: string): void {
  attempt(() => rmSync(path, { force: true }));
}

/** Windows flushes only a file that is open for writing; elsewhere a read-only executable could not be. */
const SYNC_MODE = process.platform === 'win32' ? 'r+' : 'r';

/** On Windows a link to a running program may be impossible to delete, and would then block every later update. */
const MAY_LINK = process.platform !== 'win32';
