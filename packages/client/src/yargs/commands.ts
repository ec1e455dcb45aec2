import { commandLine, obstacle } from './advice.ts';
import { offerUpdate } from './offer.ts';
import { changePreferences, readPreferences } from './preferences.ts';
import { printable } from './printable.ts';
import { checkWithin, optionsFor, updaterFor, withProgress } from './session.ts';
import type { Settings } from './settings.ts';

const say = (text: string): void => console.log(printable(text));

export function selfUpdate(settings: Settings, yes?: boolean, channel?: string): Promise<void> {
  return offerUpdate(settings, { automatic: false, yes, channel });
}

export async function status(settings: Settings): Promise<void> {
  const options = optionsFor(settings);
  const found = await checkWithin(options, settings.checkTimeout);
  const rows = {
    Version: found.currentVersion,
    Channel: options.channel ?? (options.source ? 'default' : 'stable'),
    Pinned: options.targetedVersion || 'no',
    'On offer': found.latestVersion ?? 'unknown',
    State: found.detail ? `${found.state} (${found.detail})` : found.state,
    'Last automatic check': readPreferences(settings).checkedAt ?? 'never',
  };
  for (const [name, value] of Object.entries(rows)) say(`${`${name}:`.padEnd(22)}${value}`);
}

export async function use(settings: Settings, version: string): Promise<void> {
  const { config } = settings;
  if (!version) throw new Error('Name the version to use.');
  const options = { ...optionsFor(settings), targetedVersion: version };
  // Asked first, so that a mistyped version is never pinned.
  const found = await updaterFor(options).check();
  if (found.state === 'no_remote') throw new Error(found.detail);
  const blocked = found.state === 'up_to_date' ? undefined : obstacle(config, ['updater', 'use', version]);
  const before = readPreferences(settings).pin;
  // Written before the swap, or a kill just after it would leave a version that the next check undoes.
  changePreferences(settings, { pin: version });
  if (blocked) throw new Error(`${config.cmdName} is pinned to ${version}, which is not installed. ${blocked}`);
  try {
    if (found.state !== 'up_to_date') {
      const outcome = await withProgress(options, say, (updater) => updater.update(version));
      if (outcome.status === 'skipped') throw new Error(`Nothing was changed: ${outcome.reason}.`);
    }
  } catch (error) {
    changePreferences(settings, { pin: before });
    throw error;
  }
  say(`Pinned to ${version}. To undo that, run: ${commandLine(config, ['updater', 'unpin'])}`);
}

export function unpin(settings: Settings): void {
  const { pin } = readPreferences(settings);
  if (pin) changePreferences(settings, { pin: undefined, checkedAt: undefined });
  say(pin ? `No longer pinned to ${pin}.` : 'You have pinned no version.');
}

export async function rollback(settings: Settings): Promise<void> {
  const blocked = obstacle(settings.config, ['updater', 'rollback']);
  if (blocked) throw new Error(blocked);
  const outcome = await updaterFor(optionsFor(settings)).rollback();
  if (outcome.status !== 'rolled-back') throw new Error('Nothing was rolled back.');
  say(`Rolled ${settings.config.cmdName} back from ${outcome.from} to ${outcome.to}.`);
  if (!readPreferences(settings).pin) return;
  changePreferences(settings, { pin: outcome.to });
  say(`Pinned to ${outcome.to}.`);
}

export async function setChannel(settings: Settings, channel: string): Promise<void> {
  // Asked first, since a mistyped channel would silently end all updates.
  const found = await updaterFor({ ...optionsFor(settings, channel), targetedVersion: undefined }).check();
  if (found.state === 'no_remote') throw new Error(`Cannot follow the channel ${channel}. ${found.detail ?? ''}`);
  changePreferences(settings, { channel, checkedAt: undefined });
  say(`Following the channel ${channel}.`);
  const { pin } = readPreferences(settings);
  if (pin) say(`The pin on ${pin} holds until you run: ${commandLine(settings.config, ['updater', 'unpin'])}`);
}

export async function getChannels(settings: Settings): Promise<void> {
  const channels = await updaterFor(optionsFor(settings)).channels();
  if (channels.length === 0) throw new Error('The source of updates lists no channels.');
  for (const channel of channels) say(channel);
}
