import { formatTime, type IndexedVersion, type Manifest, STABLE, type TreeIndex } from '@selfpatch/protocol';
import { messageOf, PublishError } from '../errors.ts';
import { sha256 } from '../hash.ts';
import { storePatches } from '../patches/store-patches.ts';
import type { Workshop } from '../patches/workshop.ts';
import { settleAll } from '../settle.ts';
import { readShared } from '../shared-bytes.ts';
import type { Executable } from '../tree/executable.ts';
import { moveHead, recordHead } from '../tree/head.ts';
import type { PlatformTree } from '../tree/platform-tree.ts';
import { listRelease, writeTargeted } from '../tree/record.ts';
import type { Survey } from '../tree/survey.ts';
import { claimIn } from './claim.ts';
import type { PublishOptions } from './options.ts';
import { storeGz } from './store-gz.ts';

/** One platform's share of a publish. */
export interface Job {
  tree: PlatformTree;
  found: Survey;
  path: string;
  sha256: string;
}

export async function readBuild(path: string, version: string): Promise<Executable> {
  const bytes = await readShared(path).catch((cause: unknown) => {
    throw new PublishError('INPUT', `Cannot read ${path}: ${messageOf(cause)}.`, { cause });
  });
  return { version, bytes, sha256: sha256(bytes) };
}

/** Stores all of a release but its head, and gives its targeted manifest. */
export async function storeRelease(job: Job, options: PublishOptions, workshop: Workshop): Promise<Manifest> {
  const { tree, found } = job;
  const build = await readBuild(job.path, options.version);
  if (build.sha256 !== job.sha256) throw new PublishError('INPUT', `${job.path} changed while it was being published.`);
  const wanted = { Version: build.version, Sha256: build.sha256 };
  const claim = (index: TreeIndex): void => {
    found.adopt(index);
    claimIn(index, wanted, tree.platform);
  };
  const bases = chooseBases(await tree.changeIndex(claim), found, options);

  const compressing = workshop.budget.run(build.bytes.length, (threads) => storeGz(tree, build, threads));
  const gzSize = workshop.reporter.track(`${tree.platform}: .gz`, compressing);
  const patches = storePatches(tree, bases, build, gzSize, workshop);
  await settleAll<unknown>([gzSize, patches]);

  const described = { Name: options.name, Platform: tree.platform, Size: build.bytes.length, GzSize: await gzSize };
  const release = { ...wanted, ...described, Published: formatTime(Date.now()), Notes: options.notes };
  // A store that ignores conditions may have let a rival overwrite the claim since.
  await tree.changeIndex(claim);
  const manifest = await writeTargeted(tree, release, await patches);
  await tree.changeIndex((index) => {
    claim(index);
    listRelease(index, manifest);
  });
  return manifest;
}

/** An old job that is run again must not undo a rollback, so a release moves a channel's head only once. */
export async function announce({ tree }: Job, manifest: Manifest): Promise<boolean> {
  if (isReleased(await recordHead(tree, STABLE), manifest.Version)) return false;
  await moveHead(tree, STABLE, manifest);
  return true;
}

const isReleased = (index: TreeIndex, version: string): boolean =>
  [...index.Versions, ...index.Pending].some(
    ({ Version, Released }) => Version === version && Released?.includes(STABLE),
  );

function chooseBases(index: TreeIndex, { heads }: Survey, { version, patches = 3 }: PublishOptions): IndexedVersion[] {
  if (isReleased(index, version)) return [];
  const others = index.Versions.filter(({ Version }) => Version !== version).reverse();
  const recent = others.length < index.Versions.length ? 0 : patches === 'all' ? others.length : patches;
  const patched = new Set(index.Patches.filter(({ To }) => To === version).map(({ From }) => From));
  return others.filter(
    ({ Version }, age) => (age < recent || Version === heads.get(STABLE)?.Version) && !patched.has(Version),
  );
}
