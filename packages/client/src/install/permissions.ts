import { chmodSync, chownSync, statSync } from 'node:fs';
import { attempt, errnoOf } from '@selfpatch/disk';
import type { Place } from '../device/installed.ts';

/** Gives a staged file the mode of the installed one, whatever the umask, and its owner where that is allowed. */
export function copyPermissions({ config, device }: Place, staged: string): void {
  const now = statSync(staged);
  const { uid, gid, mode } = statSync(device.path, { throwIfNoEntry: false }) ?? { ...now, mode: 0o755 };
  let wanted = mode & 0o7777;
  if ((now.uid !== uid || now.gid !== gid) && !attempt(() => chownSync(staged, uid, gid) ?? true)) {
    attempt(() => chownSync(staged, -1, gid));
    config.log.warn(`${device.path} changes its owner, since this user may not give files to user ${uid}.`);
    // Set-id bits would now lend out the rights of another account.
    wanted &= 0o777;
  }
  try {
    // After chown, which clears the set-id bits.
    chmodSync(staged, wanted);
  } catch (error) {
    // FAT refuses, and gives every file the same mode anyway.
    if (errnoOf(error) === 'EIO' || (statSync(staged).mode & 0o777) !== (wanted & 0o777)) throw error;
  }
}
