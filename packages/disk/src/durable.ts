import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt } from './errno.ts';

/** Not for secrets: `node:crypto` takes longer to load than a start with no check due may cost. */
export function uniqueSuffix(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, '0');
}

/** Replaces a small file so that a reader, or the start after a power cut, finds all of the old or all of the new. */
export function replaceFileSync(path: string, content: string | Uint8Array, { durable = true } = {}): void {
  const temporary = `${path}.${uniqueSuffix()}.tmp`;
  try {
    const fd = openSync(temporary, 'wx');
    try {
      writeFileSync(fd, content);
      if (durable) fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    renameSync(temporary, path);
  } catch (error) {
    attempt(() => rmSync(temporary, { force: true }));
    throw error;
  }
  if (durable) syncFolder(dirname(path));
}

/** Makes a rename in the folder last. Windows and some network filesystems cannot, and the rename stands regardless. */
export function syncFolder(folder: string): void {
  const fd = attempt(() => openSync(folder, 'r'));
  if (fd === undefined) return;
  attempt(() => fsyncSync(fd));
  closeSync(fd);
}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
