export { type AssetSourceOptions, assetSource } from './assets/asset-source.ts';
export type { AssetOptions, DownloadedAsset } from './assets/options.ts';
export { githubSource } from './github/github-source.ts';
export { gitlabSource } from './gitlab/gitlab-source.ts';
export type { HostOptions } from './host-options.ts';
export { type RelayOptions, relaySource } from './relay/relay-source.ts';
