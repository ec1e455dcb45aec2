import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '@selfpatch/disk';
import type { Place } from '../device/installed.ts';
import { withStateLock, writeStateFile } from '../device/state.ts';
import type { Handover, RolloverStatus } from './options.ts';

const pathOf = ({ device }: Place): string => join(device.own, 'backup.json');

export function recordBackup(place: Place, handover: Handover): void {
  withStateLock(place.device, () =>
    writeStateFile(pathOf(place), JSON.stringify({ ...handover, at: new Date().toISOString() })),
  );
}

export function lastBackup(place: Place): RolloverStatus['lastBackup'] {
  return attempt(() => JSON.parse(readFileSync(pathOf(place), 'utf8'))) ?? undefined;
}
