import { dirname, sep } from 'node:path';
import { syncFolder, syncMetadata } from '@selfpatch/disk';
import type { Device } from '../device/device.ts';
import { type Place, reconcile, stampOf } from '../device/installed.ts';
import { changeState, type Installation, type Installed, tryChangeState } from '../device/state.ts';
import { swap } from '../swap/swap.ts';

export interface Change extends Omit<Installation, 'installed'> {
  installed: Omit<Installed, 'stamp'>;
}

/**
 * Puts a verified, synced file in place. The intent is on disk first and counts from the instant of the swap, so no
 * power cut can separate a version from its trial or from the way back.
 */
export function commit(place: Place, staged: string, change: Change): void {
  changeState(place.device, (state) => {
    reconcile(place, state).intent = { ...change, installed: { ...change.installed, stamp: stampOf(staged) } };
  });
  syncWayToState(place.device);
  // Its mode and owner were set after its bytes were synced.
  syncMetadata(staged);
  swap(place.device, staged);
  tryChangeState(place.device, (state) => reconcile(place, state));
}

/** The state lasts only if the folders above it do, and the run that made them may not have lived to sync them. */
function syncWayToState({ path, dir }: Device): void {
  for (let folder = dir; ; folder = dirname(folder)) {
    syncFolder(folder);
    if (path.startsWith(folder + sep) || folder === dirname(folder)) return;
  }
}
