import type { Manifest } from '@selfpatch/protocol';
import pLimit from 'p-limit';
import { openWorkshop } from '../patches/workshop.ts';
import { Reporter } from '../reporter.ts';
import { settleAll } from '../settle.ts';
import { PlatformTree } from '../tree/platform-tree.ts';
import { survey } from '../tree/survey.ts';
import { type Build, findBuilds } from './builds.ts';
import { checkVacancy } from './claim.ts';
import { type Destination, findDestination } from './destination.ts';
import { checkOptions, type PublishOptions } from './options.ts';
import { announce, type Job, readBuild, storeRelease } from './release.ts';

export interface PatchSummary {
  from: string;
  format: string;
  size: number;
}

export interface PublishedPlatform {
  platform: string;
  /** In base64. */
  sha256: string;
  size: number;
  gzSize: number;
  patches: PatchSummary[];
  /** False where this version had been released before. */
  headMoved: boolean;
}

export interface PublishResult {
  name?: string;
  version: string;
  output: string;
  dryRun: boolean;
  platforms: PublishedPlatform[];
  warnings: string[];
}

/** Publishes one version. No head moves until every platform's release is whole. */
export async function publish(options: PublishOptions): Promise<PublishResult> {
  const reporter = new Reporter(options);
  checkOptions(options, reporter);
  const workshop = openWorkshop(options, reporter);
  const { builds, isFolder } = await findBuilds(options.input, options.platform, reporter);
  const destination = await findDestination(options, isFolder, reporter);
  const { version, dryRun = false } = options;
  const { name, store } = destination;

  const jobs = await pLimit(1).map(builds, (build) => prepare(build, version, destination));
  // Each platform at work holds its build in memory.
  const limit = pLimit(workshop.budget.threads);
  const manifests = await settleAll(jobs.map((job) => limit(() => storeRelease(job, { ...options, name }, workshop))));
  const moved = await settleAll(jobs.map((job, at) => announce(job, manifests[at])));

  const platforms = jobs.map((job, at) => summarize(job, manifests[at], moved[at]));
  return { name, version, output: store.location, dryRun, platforms, warnings: reporter.warnings };
}

async function prepare({ path, platform }: Build, version: string, { store, listing }: Destination): Promise<Job> {
  const tree = new PlatformTree(store, platform);
  const found = await survey(tree, listing);
  const { sha256 } = await readBuild(path, version);
  await checkVacancy(tree, found, listing, { Version: version, Sha256: sha256 });
  return { tree, found, path, sha256 };
}

function summarize(
  { tree, sha256 }: Job,
  { Size = 0, GzSize = 0, Patches = [] }: Manifest,
  headMoved: boolean,
): PublishedPlatform {
  const patches = Patches.map(({ From, Format, Size = 0 }) => ({ from: From, format: Format, size: Size }));
  return { platform: tree.platform, sha256, size: Size, gzSize: GzSize, patches, headMoved };
}
