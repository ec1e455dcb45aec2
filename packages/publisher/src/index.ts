export { PublishError, type PublishErrorCode } from './errors.ts';
export type { PublishOptions } from './publish/options.ts';
export { type PublishResult, publish } from './publish/publish.ts';
export { type ServeOptions, serve, type TreeServer } from './serve.ts';
export { type ListResult, list } from './upkeep/list.ts';
export type { TreeOptions } from './upkeep/open-tree.ts';
export { type PromoteOptions, type PromoteResult, promote } from './upkeep/promote.ts';
export { type PruneOptions, type PruneResult, prune } from './upkeep/prune.ts';
export { type VerifyOptions, type VerifyResult, verify } from './verify/verify.ts';
