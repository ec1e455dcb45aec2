import { readFileSync } from 'node:fs';
import { attempt } from '@selfpatch/disk';
import { hostPlatform } from '@selfpatch/protocol';
import { type Build, readBuild } from './build-name.ts';

/** The build that `platform` names. What it leaves open is as in the running build, if that is of this platform. */
export function wantedBuild(platform: string): Build {
  const build = readBuild(platform);
  if (`${build.os}-${build.arch}` !== hostPlatform()) return build;
  if (build.os === 'linux') build.libc ??= runningLibc();
  if (build.arch === 'arm')
    build.armVersion ??= Number((process.config?.variables as { arm_version?: string })?.arm_version) || undefined;
  return build;
}

/** How far a build is from the wanted one: 0 is the best, and `undefined` must not be installed. */
export function distance(build: Build | undefined, wanted: Build): number | undefined {
  if (!build || build.os !== wanted.os || build.variant !== wanted.variant) return undefined;
  if (build.arch !== wanted.arch) return build.arch === 'universal' ? 1000 : undefined;
  const total = libcDistance(build, wanted) * 100 + armDistance(build, wanted);
  return Number.isFinite(total) ? total : undefined;
}

/** A musl build is mostly static and so runs anywhere, but a gnu build does not run on musl. */
function libcDistance({ libc, os }: Build, wanted: Build): number {
  const order = wanted.libc === 'musl' ? ['musl', undefined] : ['gnu', undefined, 'musl'];
  if (os !== 'linux') return libc === wanted.libc ? 0 : 1;
  return order.includes(libc) ? order.indexOf(libc) : Number.POSITIVE_INFINITY;
}

function armDistance({ armVersion }: Build, wanted: Build): number {
  // With nothing to go by, the oldest is the one that is sure to run.
  if (!wanted.armVersion) return armVersion ?? 0;
  if (!armVersion) return 10;
  return armVersion > wanted.armVersion ? Number.POSITIVE_INFINITY : wanted.armVersion - armVersion;
}

/** Goes by what this process has loaded, since a machine may have both. A static build has loaded neither. */
function runningLibc(): Build['libc'] {
  const maps = attempt(() => readFileSync('/proc/self/maps', 'latin1'));
  if (!maps) return undefined;
  return !maps.includes('/ld-musl-') && /\/libc(\.so\.6|-2\.\d+\.so)/.test(maps) ? 'gnu' : 'musl';
}
