import { existsSync, readdirSync, renameSync, unlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt, errnoOf, sleepSync } from '@selfpatch/disk';
import { type Device, newSibling, siblingPrefix } from '../device/device.ts';

const PAUSES = [10, 20, 50, 100, 200, 400, 800, 1500];

/**
 * A running program cannot be replaced or deleted, but it can be renamed. A power cut between the two renames leaves
 * the path empty, with the whole old and the whole new file beside it.
 */
export function swap(device: Device, staged: string): void {
  // Where nothing runs the file, one rename does it, with no gap.
  if (attempt(() => renameSync(staged, device.path) ?? true)) return;
  if (!existsSync(device.path)) {
    renamePatiently(staged, device.path);
    return;
  }
  const aside = newSibling(device, 'old');
  renamePatiently(device.path, aside);
  try {
    renamePatiently(staged, device.path);
  } catch (error) {
    renamePatiently(aside, device.path);
    throw error;
  }
}

/** Deletes the files that were set aside, once nothing runs them. */
export function cleanUpAfterSwap(device: Device): void {
  if (!existsSync(device.path)) return;
  const folder = dirname(device.path);
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    if (name.startsWith(`${siblingPrefix(device)}old-`)) attempt(() => unlinkSync(join(folder, name)));
  }
}

/** Virus scanners and the indexer open a new executable for a moment. */
function renamePatiently(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(errnoOf(error) ?? '')) throw error;
      sleepSync(pause);
    }
  }
  renameSync(from, to);
}
