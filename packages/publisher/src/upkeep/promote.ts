import { formatTime, type IndexedVersion, type Manifest } from '@selfpatch/protocol';
import pLimit from 'p-limit';
import { PublishError } from '../errors.ts';
import { storePatches } from '../patches/store-patches.ts';
import { openWorkshop, type WorkOptions, type Workshop } from '../patches/workshop.ts';
import { Reporter } from '../reporter.ts';
import { settleAll } from '../settle.ts';
import { Signer, type SigningOptions } from '../signing/signer.ts';
import { readAllHeads, refuseToDropKeys } from '../tree/all-heads.ts';
import { loadExecutable, vouchedFor } from '../tree/executable.ts';
import {
  type HeadOptions,
  type HeadPlan,
  moveHead,
  nextHead,
  planHead,
  recordHead,
  versionsNamedBy,
} from '../tree/head.ts';
import type { PlatformTree } from '../tree/platform-tree.ts';
import { hasPatch, listRelease, writeTargeted } from '../tree/record.ts';
import { type Survey, survey } from '../tree/survey.ts';
import { openTree, type TreeOptions } from './open-tree.ts';

export interface PromoteOptions extends TreeOptions, WorkOptions, HeadOptions, SigningOptions {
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
  channel: string;
  rollout: number;
  dryRun: boolean;
  platforms: PromotedPlatform[];
  warnings: string[];
}

interface Job {
  tree: PlatformTree;
  found: Survey;
  entry: IndexedVersion;
  plan: HeadPlan;
}

/** Moves the head to a published version, forwards or back. No head moves unless it is whole for every platform. */
export async function promote(options: PromoteOptions): Promise<PromoteResult> {
  const { version, dryRun = false } = options;
  const reporter = new Reporter(options);
  const workshop = openWorkshop(options, reporter);
  const [signer, plan] = [new Signer(options), planHead(options)];
  const { store, listing, trees } = await openTree(options, signer);
  const heads = await readAllHeads(store, listing);
  const jobs: Job[] = [];
  for (const tree of trees) {
    const found = await survey(tree, listing);
    const entry = found.index.Versions.find(({ Version }) => Version === version);
    if (!entry) continue;
    const headKey = tree.headKey(plan.channel);
    refuseToDropKeys(signer, heads, headKey);
    nextHead(
      tree,
      heads.find(({ key }) => key === headKey),
      { Sha256: '', ...(await vouchedFor(tree, entry)) },
      plan,
    );
    jobs.push({ tree, found, entry, plan });
  }
  if (jobs.length === 0)
    throw new PublishError('NOT_FOUND', `${store.location} has no version ${version}. See selfpatch list.`);
  for (const { platform } of trees.filter((tree) => !jobs.some((job) => job.tree === tree))) {
    reporter.warn(`There is no version ${version} for ${platform}, so its head stays as it is.`);
  }
  const limit = pLimit(workshop.budget.threads);
  const manifests = await settleAll(jobs.map((job) => limit(() => prepare(job, workshop))));
  const platforms = await settleAll(jobs.map((job, at) => point(job, manifests[at], reporter)));
  return {
    output: store.location,
    version,
    channel: plan.channel,
    rollout: plan.rollout,
    dryRun,
    platforms,
    warnings: reporter.warnings,
  };
}

/** Checks the release, and adds a patch to it from the head that it will replace. */
async function prepare({ tree, found, entry, plan }: Job, workshop: Workshop): Promise<Manifest> {
  const executable = await loadExecutable(tree, await vouchedFor(tree, entry));
  const { version, sha256, bytes, gzSize } = executable;
  const head = found.heads.get(plan.channel);
  const replaced = versionsNamedBy(head).filter((other) => other !== version && !hasPatch(found.index, other, version));
  const bases = found.index.Versions.filter(({ Version }) => replaced.includes(Version));
  const patches = await storePatches(tree, bases, executable, Promise.resolve(gzSize), workshop);
  const described = {
    Name: tree.signer.signs ? undefined : head?.Name,
    Platform: tree.platform,
    Size: bytes.length,
    GzSize: gzSize,
  };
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

async function point({ tree, found, plan }: Job, manifest: Manifest, reporter: Reporter): Promise<PromotedPlatform> {
  const before = await tree.fileAt(tree.headKey(plan.channel));
  const headMoved =
    !before || !tree.trusts(before) || plan.expires !== undefined || !offers(before.manifest, manifest, plan);
  const index = await (headMoved ? moveHead(tree, manifest, plan, reporter) : recordHead(tree, plan.channel));
  // A prune looks at the heads after it unlists, and this looks at the index after the move: one sees the other.
  if (index.Pruned.some(({ Version }) => Version === manifest.Version)) {
    if (before) await moveHead(tree, tree.carry(before), { ...plan, rollout: 100 }, reporter);
    throw prunedMeanwhile(manifest.Version);
  }
  return { platform: tree.platform, from: found.heads.get(plan.channel)?.Version, headMoved };
}

function offers(head: Manifest, { Version, Sha256 }: Manifest, { rollout }: HeadPlan): boolean {
  const offered = head.Staged ?? { ...head, Percent: 100 };
  return offered.Version === Version && offered.Sha256 === Sha256 && offered.Percent === rollout;
}

const prunedMeanwhile = (version: string): PublishError =>
  new PublishError('CONFLICT', `Version ${version} was pruned while it was being promoted, so the head is as it was.`);
