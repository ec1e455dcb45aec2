import { type Config, checkPin, toConfig } from './config.ts';
import { type Device, locateDevice } from './device/device.ts';
import { clearSchedule, isDue, nextCheck, scheduleAfter } from './device/schedule.ts';
import { messageOf, toUpdateError } from './errors.ts';
import { confirmTrial, noteStart } from './install/trial.ts';
import type { UpdaterOptions } from './options.ts';
import { type Outcome, skipped } from './outcome.ts';
import { reasonNotToUpdate } from './update/exemptions.ts';
import type { Run } from './update/run.ts';

// Most starts have no check due, and should not pay for HTTP, zlib and the patcher.
const steps = (): Promise<typeof import('./update/update.ts')> => import('./update/update.ts');

export class Updater {
  // Private, so that inspecting an Updater shows no token or URL secret.
  readonly #config: Config;
  readonly #device: Device | Error;
  #rolledBack: Outcome | undefined;

  constructor(options: UpdaterOptions) {
    this.#config = toConfig(options);
    this.#device = locateDevice(this.#config);
    if (!(this.#device instanceof Error)) this.#rolledBack = noteStart(this.#config, this.#device);
  }

  /** Updates if a check is due. Never rejects. */
  async backgroundRun(targetedVersion?: string): Promise<Outcome> {
    const rolledBack = this.#rolledBack;
    this.#rolledBack = undefined;
    if (rolledBack) return rolledBack;
    try {
      const reason = reasonNotToUpdate(this.#config, this.#device);
      if (reason) return skipped(reason);
      const run = this.#run(targetedVersion, true);
      if (!isDue(run)) return skipped('no check is due');
      return await this.#announce(await (await steps()).updateOnSchedule(run));
    } catch (cause) {
      const error = toUpdateError(cause, this.#config.signal);
      this.#config.log.warn(error.message);
      return { status: 'failed', error };
    }
  }

  /** Updates now. Rejects with an `UpdateError`. */
  update(targetedVersion?: string): Promise<Outcome> {
    return this.#coded(async () => {
      const reason = reasonNotToUpdate(this.#config, this.#device);
      if (reason) return skipped(reason);
      const run = { ...this.#run(targetedVersion), insists: Boolean(targetedVersion) };
      return this.#announce(await (await steps()).update(run));
    });
  }

  /** The version on offer, or `undefined`. Changes nothing. */
  updateAvailable(targetedVersion?: string): Promise<string | undefined> {
    return this.#coded(async () => {
      if (this.#config.currentVersion === 'dev') return undefined;
      const run = { ...this.#run(targetedVersion), insists: Boolean(targetedVersion), readOnly: true };
      return (await steps()).versionOnOffer(run);
    });
  }

  /** Goes back to the kept previous executable. `backgroundRun` does not install the version that was left again. */
  rollback(): Promise<Outcome> {
    return this.#coded(async () => (await steps()).rollBack(this.#run()));
  }

  /** Ends the trial of the running version. */
  confirm(): void {
    if (!(this.#device instanceof Error)) confirmTrial(this.#config, this.#device);
  }

  /** Whether `backgroundRun` would check now. */
  wantUpdate(targetedVersion?: string): boolean {
    return !reasonNotToUpdate(this.#config, this.#device) && isDue(this.#run(targetedVersion));
  }

  /** When the next check is due; in the past if it is due now. */
  nextUpdate(): Date {
    return new Date(nextCheck(this.#run()));
  }

  /** Puts the next check off by `checkTime` and `randomizeTime`. Says whether that could be written. */
  setUpdateTime(): boolean {
    return scheduleAfter(this.#run());
  }

  /** Makes a check due. */
  clearUpdateState(): void {
    clearSchedule(this.#run());
  }

  #run(targetedVersion?: string, background = false): Run {
    const [config, device] = [this.#config, this.#device];
    checkPin(targetedVersion);
    if (device instanceof Error) throw device;
    return { config, device, background, pin: (targetedVersion ?? config.targetedVersion) || undefined };
  }

  async #coded<Result>(action: () => Promise<Result>): Promise<Result> {
    try {
      return await action();
    } catch (cause) {
      throw toUpdateError(cause, this.#config.signal);
    }
  }

  async #announce(outcome: Outcome): Promise<Outcome> {
    if (outcome.status !== 'updated') return outcome;
    const { log, cmdName, onSuccessfulUpdate } = this.#config;
    log.info(`Updated ${cmdName} from ${outcome.from} to ${outcome.to} (${outcome.via}, ${outcome.bytes} bytes).`);
    try {
      await onSuccessfulUpdate?.(outcome);
    } catch (error) {
      log.warn(`onSuccessfulUpdate failed: ${messageOf(error)}`);
    }
    return outcome;
  }
}
