import { formatTime, type IndexedVersion, type Manifest, STABLE } from '@selfpatch/protocol';
import pLimit from 'p-limit';
import { PublishError } from '../errors.ts';
import { storePatches } from '../patches/store-patches.ts';
import { openWorkshop, type WorkOptions, type Workshop } from '../patches/workshop.ts';
import { Reporter } from '../reporter.ts';
import { settleAll } from '../settle.ts';
import { loadExecutable } from '../tree/executable.ts';
import { moveHead, recordHead } from '../tree/head.ts';
import type { PlatformTree } from '../tree/platform-tree.ts';
import { listRelease, writeTargeted } from '../tree/record.ts';
import { type Survey, survey } from '../tree/survey.ts';
import { openTree, type TreeOptions } from './open-tree.ts';

export interface PromoteOptions extends TreeOptions, WorkOptions {
  version: string;
}

export interface PromotedPlatform {
  platform: string;
  /** The version that the head named before. */
  from?: string;
  headMoved: boolean;
}

export interface PromoteResult {
  output: string;
  version: string;
  dryRun: boolean;
  platforms: PromotedPlatform[];
  warnings: string[];
}

interface Job {
  tree: PlatformTree;
  found: Survey;
  entry: IndexedVersion;
}

/** Moves the head to a published version, forwards or back. No head moves unless it is whole for every platform. */
export async function promote(options: PromoteOptions): Promise<PromoteResult> {
  const { version, dryRun = false } = options;
  const reporter = new Reporter(options);
  const workshop = openWorkshop(options, reporter);
  const { store, listing, trees } = await openTree(options);
  const jobs: Job[] = [];
  for (const tree of trees) {
    const found = await survey(tree, listing);
    const entry = found.index.Versions.find(({ Version }) => Version === version);
    if (entry) jobs.push({ tree, found, entry });
  }
  if (jobs.length === 0)
    throw new PublishError('NOT_FOUND', `${store.location} has no version ${version}. See selfpatch list.`);
  for (const { platform } of trees.filter((tree) => !jobs.some((job) => job.tree === tree))) {
    reporter.warn(`There is no version ${version} for ${platform}, so its head stays as it is.`);
  }
  const limit = pLimit(workshop.budget.threads);
  const manifests = await settleAll(jobs.map((job) => limit(() => prepare(job, workshop))));
  const platforms = await settleAll(jobs.map((job, at) => point(job, manifests[at])));
  return { output: store.location, version, dryRun, platforms, warnings: reporter.warnings };
}

/** Checks the release, and adds a patch to it from the head that it will replace. */
async function prepare({ tree, found, entry }: Job, workshop: Workshop): Promise<Manifest> {
  const executable = await loadExecutable(tree, entry);
  const { version, sha256, bytes, gzSize } = executable;
  const head = found.heads.get(STABLE);
  const patched = found.index.Patches.some(({ From, To }) => From === head?.Version && To === version);
  const bases = found.index.Versions.filter(
    ({ Version }) => Version === head?.Version && Version !== version && !patched,
  );
  const patches = await storePatches(tree, bases, executable, Promise.resolve(gzSize), workshop);
  const described = { Name: head?.Name, Platform: tree.platform, Size: bytes.length, GzSize: gzSize };
  const manifest = await writeTargeted(
    tree,
    { Version: version, Sha256: sha256, ...described, Published: formatTime(Date.now()) },
    patches,
  );
  await tree.changeIndex((index) => {
    found.adopt(index);
    if (index.Pruned.some(({ Version }) => Version === version)) throw prunedMeanwhile(version);
    listRelease(index, manifest);
  });
  return manifest;
}

async function point({ tree, found }: Job, manifest: Manifest): Promise<PromotedPlatform> {
  const before = found.heads.get(STABLE);
  const headMoved = before?.Version !== manifest.Version || before.Sha256 !== manifest.Sha256;
  const index = await (headMoved ? moveHead(tree, STABLE, manifest) : recordHead(tree, STABLE));
  // A prune looks at the heads after it unlists, and this looks at the index after the move: one sees the other.
  if (index.Pruned.some(({ Version }) => Version === manifest.Version)) {
    if (before) await moveHead(tree, STABLE, before);
    throw prunedMeanwhile(manifest.Version);
  }
  return { platform: tree.platform, from: before?.Version, headMoved };
}

const prunedMeanwhile = (version: string): PublishError =>
  new PublishError('CONFLICT', `Version ${version} was pruned while it was being promoted, so the head is as it was.`);
