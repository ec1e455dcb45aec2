import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesIn, scratch } from '../../support/scratch.ts';

/** Writes `{ relative path: contents }` below a folder, and returns the folder. */
export function writeTree(files, dir = scratch()) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), contents);
  }
  return dir;
}

/** A copy in a scratch folder. Only contents are copied, so it is writable even where the original is not. */
export const copyTree = (source) =>
  writeTree(Object.fromEntries(filesIn(source).map((name) => [name, readFileSync(join(source, name))])));

/** Leaves patches as the only route, so that a fallback cannot hide a broken one. */
export function removeFullDownloads(tree) {
  for (const name of filesIn(tree)) if (name.endsWith('.gz')) rmSync(join(tree, name));
}
