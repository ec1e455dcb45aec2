import { existsSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { attempt } from '@selfpatch/disk';
import { discard, keptPath } from '../install/kept.ts';
import { siblingPrefix } from './device.ts';
import { currentState, type Place, reconcile } from './installed.ts';
import { tryChangeState } from './state.ts';

export function hasDebris(place: Place): boolean {
  const locks = entries(place.device.own, (name) => name.includes('.lock-'));
  return [largeDebris(place), temporaryFiles(place), locks].some((found) => found.length > 0);
}

/** Clears what finished or killed runs left, but for downloads whose name begins with `spare`. Needs the update lock. */
export async function clearDebris(place: Place, spare?: string): Promise<void> {
  // First, as on a full disk the state cannot be written until these are gone.
  for (const path of largeDebris(place, spare)) await rm(path, { force: true, recursive: true }).catch(() => {});
  tryChangeState(place.device, (state) => {
    reconcile(place, state).intent = undefined;
    temporaryFiles(place).forEach(discard);
  });
}

function largeDebris(place: Place, spare?: string): string[] {
  const { device } = place;
  const { previous } = currentState(place);
  const kept = previous && basename(keptPath(device, previous));
  const isSpared = (name: string): boolean => name === kept || (spare !== undefined && name.startsWith(spare));
  return [
    // With the path empty, the file that a Windows swap set aside may be the only program left.
    ...entries(dirname(device.path), (name) => name.startsWith(siblingPrefix(device))).filter(
      (path) => existsSync(device.path) || !basename(path).startsWith(`${siblingPrefix(device)}old-`),
    ),
    ...entries(device.own, (name) => /^(kept|download)-/.test(name) && !isSpared(name)),
  ];
}

function temporaryFiles({ device }: Place): string[] {
  return [
    ...entries(device.own, (name) => name.endsWith('.tmp')),
    ...entries(device.dir, (name) => /^cktime\.\w+\.tmp$/.test(name)),
  ];
}

function entries(folder: string, matches: (name: string) => boolean): string[] {
  return (attempt(() => readdirSync(folder)) ?? []).filter(matches).map((name) => join(folder, name));
}
