import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { platform as usual } from './fleet.ts';
import { filesIn } from './scratch.ts';

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('base64');
export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
export const head = (tree, platform = usual) => readJson(tree, `${platform}.json`);
export const gzPath = (tree, version, platform = usual) => join(tree, version, `${platform}.gz`);
export const unpacked = (tree, version, platform) => gunzipSync(readFileSync(gzPath(tree, version, platform)));

/** Writes a file, and the folders above it. */
export function put(path, bytes) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
  return path;
}

/** The hash of every file below a folder, to show that nothing changed. */
export const snapshot = (dir) =>
  Object.fromEntries(filesIn(dir).map((file) => [file, sha256(readFileSync(join(dir, file)))]));

export const bsdiffEntries = ({ Patches = [] }) => Patches.filter(({ Format }) => Format === 'bsdiff40');

/** The versions that a manifest lists a BSDIFF40 patch from, sorted. */
export const patchSources = (manifest) =>
  bsdiffEntries(manifest)
    .map(({ From }) => From)
    .sort();

/** The paths of the patches between two versions, in every format. */
export const patchPaths = (tree, from, to) => filesIn(join(tree, from, to)).map((file) => join(tree, from, to, file));

export const smallestPatchSize = (tree, from, to) =>
  Math.min(...patchPaths(tree, from, to).map((path) => statSync(path).size));

/** Leaves patches as the only route to these versions, so that a fallback cannot hide a fault. */
export function removeGz(tree, ...versions) {
  for (const version of versions) rmSync(gzPath(tree, version));
}

/** Rewrites the head and the targeted manifest of the latest version. A field set to `undefined` is dropped. */
export function editLatest(tree, changes) {
  for (const path of [join(tree, head(tree).Version, `${usual}.json`), join(tree, `${usual}.json`)]) {
    writeFileSync(path, JSON.stringify({ ...readJson(path), ...changes }));
  }
}

/** Adds a release as the Go tool does: two fields in each manifest, and no index. Only its fork writes `targeted`. */
export function goRelease(tree, version, bytes, { platform = usual, targeted = true } = {}) {
  const manifest = JSON.stringify({ Version: version, Sha256: sha256(bytes) }, null, 4);
  put(gzPath(tree, version, platform), gzipSync(bytes));
  if (targeted) put(join(tree, version, `${platform}.json`), manifest);
  put(join(tree, `${platform}.json`), manifest);
}
