import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Updater, type UpdaterOptions } from '@selfpatch/client/src/index.ts';
import { decodeText } from '@selfpatch/protocol';
import { AgentError, messageOf } from '../errors.ts';
import type { Program } from '../settings/program.ts';
import { stateFolder } from './record.ts';

/** For what needs no request: the installed version, and a rollback. */
export function localUpdater(program: Program): Updater {
  const source = { resolve: () => Promise.reject(new AgentError('Give --url, or --config.', 2)) };
  return new Updater({ ...placeOf(program), source });
}

export function updaterFor(program: Program, more: Partial<UpdaterOptions>): Updater {
  const { url, channel, deviceId, publicKeyFiles } = program;
  if (!url) throw new AgentError('Give --url with the base URL of the releases, or --config.', 2);
  const publicKeys = publicKeyFiles.length > 0 ? publicKeyFiles.map(readKey) : undefined;
  return new Updater({
    ...placeOf(program),
    apiUrl: url,
    channel,
    deviceId,
    publicKeys,
    createIfMissing: true,
    forceCheck: true,
    ...more,
  });
}

/** `none` where there is no file, and `unknown` for one that has not been recognised. */
export const installedVersion = (program: Program): string =>
  existsSync(program.target) ? localUpdater(program).lastCheck().currentVersion : 'none';

function placeOf(program: Program): UpdaterOptions {
  return {
    currentVersion: 'unknown',
    cmdName: program.name,
    executablePath: program.target,
    platform: program.platform,
    // Relative, so that it is the same before and after a first install below a symbolic link.
    dir: basename(stateFolder(program)),
  };
}

function readKey(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (cause) {
    throw new AgentError(`Cannot read the public key ${file}: ${messageOf(cause)}.`, 1, { cause });
  }
}
