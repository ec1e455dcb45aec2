import type { Program } from '../settings/program.ts';
import { changeRecord, readRecord } from './record.ts';

const REMEMBERED = 50;

export const rejectedVersions = (program: Program): string[] => readRecord(program).rejected ?? [];

/** Why a version is left alone, if it is. */
export function rejectionOf(program: Program, version: string | undefined): string | undefined {
  if (version === undefined || !rejectedVersions(program).includes(version)) return undefined;
  return `version ${version} was rolled back; update --force tries it again`;
}

export function setRejected(program: Program, version: string, rejected: boolean): void {
  const known = rejectedVersions(program);
  if (known.includes(version) === rejected) return;
  changeRecord(program, {
    rejected: rejected ? [...known, version].slice(-REMEMBERED) : known.filter((other) => other !== version),
  });
}
