export { PublishError, type PublishErrorCode } from './errors.ts';
export type { PublishOptions } from './publish/options.ts';
export { type PublishResult, publish } from './publish/publish.ts';
export { type ServeOptions, serve, type TreeServer } from './serve.ts';
