export { UpdateError, type UpdateErrorCode } from './errors.ts';
export type { Requester } from './http/requester.ts';
export type { Logger, Progress, UpdaterOptions } from './options.ts';
export type { Outcome } from './outcome.ts';
export { Updater } from './updater.ts';
