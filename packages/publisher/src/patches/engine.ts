import type { PatchFormat } from '@selfpatch/protocol';

export interface MadePatch {
  format: PatchFormat;
  bytes: Buffer;
}

export interface Engine {
  /** The most memory that `diff` takes for files of these sizes; infinite where it cannot diff them at all. */
  memoryFor(oldSize: number, newSize: number): number;
  diff(old: Buffer, next: Buffer, options: { formats: PatchFormat[]; threads: number }): Promise<MadePatch[]>;
}
