import type { Outcome, UpdaterOptions } from '@selfpatch/client';
import { AgentError } from '../errors.ts';
import type { Program } from '../settings/program.ts';
import { runHook } from './hooks.ts';
import { afterFail, settleOwed } from './owed.ts';
import { type Change, changeRecord, readRecord, withProgramLock } from './record.ts';
import { errorIn, failureOf, type Result } from './result.ts';
import { installedVersion, updaterFor } from './updater-for.ts';

export interface UpdateOptions {
  /** The pin for this run, which comes before a stored one. */
  pin?: string;
  /** Install even a release that was rolled back, or failed lately. */
  force?: boolean;
  dryRun?: boolean;
  signal?: AbortSignal;
}

export const pinOf = (program: Program, given?: string): string | undefined =>
  given ?? readRecord(program).pin ?? program.pin;

export async function updateProgram(program: Program, options: UpdateOptions): Promise<Result> {
  const common = { targetedVersion: pinOf(program, options.pin), signal: options.signal };
  const updater = updaterFor(program, common);
  if (options.dryRun) {
    const version = await updater.updateAvailable();
    return version === undefined ? { status: 'up-to-date' } : { status: 'available', version };
  }
  return withProgramLock(program, async () => {
    const earlier = await settleOwed(program);
    if (earlier && errorIn(earlier)) return earlier;
    const result = await updateAndSettle(program, common, options.force);
    return earlier && result.status === 'up-to-date' ? earlier : result;
  });
}

async function updateAndSettle(program: Program, common: Partial<UpdaterOptions>, force = false): Promise<Result> {
  const onBeforeSwap = (change: Change): Promise<void> => {
    changeRecord(program, { owed: { ...change, step: 'swap' } });
    return runHook(program, 'before', change);
  };
  const updater = updaterFor(program, { ...common, onBeforeSwap });
  const forced = async (): Promise<Outcome> =>
    updater.update(common.targetedVersion ?? (await updater.check()).latestVersion);
  const outcome = force
    ? await forced().catch((error: Error) => ({ status: 'failed', error }) as const)
    : await updater.backgroundRun();

  if (outcome.status === 'updated') {
    const settled = await settleOwed(program);
    if (!settled) throw new AgentError(`${program.target} was replaced by something else during its update.`);
    return settled.status === 'updated' ? { ...settled, via: outcome.via, bytes: outcome.bytes } : settled;
  }
  if (outcome.status !== 'failed') return outcome;
  const error = failureOf(outcome.error);
  await afterFail(program, readRecord(program).owed ?? { from: installedVersion(program) }, error);
  if (readRecord(program).owed) changeRecord(program, { owed: undefined });
  return { status: 'failed', error };
}

/** The release that is left stays out until `--force`, or until another is wanted. */
export function rollBackProgram(program: Program): Promise<Result> {
  return withProgramLock(program, async () => {
    const earlier = await settleOwed(program);
    if (earlier?.status === 'rolled-back') return earlier;
    changeRecord(program, { owed: { from: installedVersion(program), to: '', step: 'rollback' } });
    return (await settleOwed(program)) as Result;
  });
}
