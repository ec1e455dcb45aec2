export type { YargsUpdaterOptions } from './settings.ts';
export { withUpdater } from './with-updater.ts';
