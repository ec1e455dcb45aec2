export { type Format, makePatches } from './make-patches.ts';
export { runTask } from './tasks.ts';
