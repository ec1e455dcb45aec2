import * as posix from './posix.ts';
import * as windows from './windows.ts';

/** Synchronous, so that not even `process.exit()` elsewhere in the host can come between its steps. */
export const { swap, cleanUpAfterSwap } = process.platform === 'win32' ? windows : posix;
