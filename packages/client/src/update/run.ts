import type { Place } from '../device/installed.ts';

/** What one call of an Updater's method is about. */
export interface Run extends Place {
  pin?: string;
  /** Nobody is waiting for it, and it keeps its process alive: give up early. */
  background: boolean;
  /** The caller named the version, so even one that was rolled back is installed. */
  insists?: boolean;
  readOnly?: boolean;
  /** There is no executable to replace, so the run can only report. */
  unplaced?: boolean;
}
