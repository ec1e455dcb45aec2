export type { CheckResult, CheckState } from './check-result.ts';
export { UpdateError, type UpdateErrorCode } from './errors.ts';
export type { Requester } from './http/requester.ts';
export type { PeriodicOptions } from './lifecycle/periodic.ts';
export type { Logger, Progress, UpdaterOptions } from './options.ts';
export type { Outcome } from './outcome.ts';
export type { Release, Source, SourceContext } from './source/source.ts';
export { Updater } from './updater.ts';
