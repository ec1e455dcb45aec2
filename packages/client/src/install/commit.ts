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
  swap(place.device, staged);
  tryChangeState(place.device, (state) => reconcile(place, state));
}
