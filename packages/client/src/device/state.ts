import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, lockSync, replaceFileSync } from '@selfpatch/disk';
import { decodeText, isJsonObject, type JsonObject } from '@selfpatch/protocol';
import { type Device, makeStateFolder } from './device.ts';

export interface Build {
  version: string;
  sha256: string;
  /** What tells this release from another of its version, where the source gave no hash of the executable. */
  id?: string;
}

export interface Installed extends Build {
  /** The file's size, time and inode. The record counts only while they match. */
  stamp: string;
  /** How often it has started without confirming, and when it was installed. Absent once confirmed. */
  trialStarts?: number;
  trialSince?: number;
}

/** What a swap changes. */
export interface Installation {
  installed?: Installed;
  /** The kept executable. */
  previous?: Build;
  /** The release that was rolled back. */
  rejected?: Build;
}

/** The highest `Sequence` that was accepted at one URL. */
export interface Floor {
  sequence: number;
  /** When a head with it was last seen, to the hour. Of no account where `keys` vouched for it. */
  at: number;
  /** Names the set of public keys that it was verified with. Empty where there were none. */
  keys: string;
}

/** After a rollback an older client reads this, so fields may be added and never changed. */
export interface State extends Installation {
  format?: number;
  /** Written before a swap. It takes effect by itself as soon as the file is the one that it describes. */
  intent?: Installation;
  /** A release that failed verification, and how often. */
  failed?: { release: string; count: number; at: number };
  /** Checks in a row at which the network cut this release's patch. */
  cuts?: { release: string; count: number };
  /** What the last check asked for, and how many have failed in a row. */
  schedule?: { wanted: string; failures: number; channel?: string };
  /** By a hash of the head's URL, less its secrets. */
  floors?: Record<string, Floor>;
  /** Stands in for the `deviceId` option. */
  identity?: { id: string };
}

const BUILD = { version: 'string', sha256: 'string' };
const SHAPES: Record<string, Record<string, string>> = {
  installed: { ...BUILD, stamp: 'string' },
  previous: BUILD,
  rejected: BUILD,
  intent: {},
  failed: { release: 'string', count: 'number', at: 'number' },
  cuts: { release: 'string', count: 'number' },
  schedule: { wanted: 'string', failures: 'number' },
  floors: {},
  identity: { id: 'string' },
};
const FLOOR = { sequence: 'number', at: 'number', keys: 'string' };

/** Whatever is missing or damaged is simply absent. */
export function readState(device: Device): State {
  const state = withoutDamage(attempt(() => JSON.parse(decodeText(readFileSync(statePath(device))))));
  if (state.intent) state.intent = withoutDamage(state.intent);
  const { floors = {} } = state;
  for (const key of Object.keys(floors)) if (!hasShape(floors[key], FLOOR)) delete floors[key];
  return state;
}

/** Reads, changes and writes as one step, so that no process undoes another's change. Unknown fields are kept. */
export function changeState(device: Device, change: (state: State) => void): void {
  withStateLock(device, () => {
    const state = readState(device);
    const before = JSON.stringify(state);
    change(state);
    if (JSON.stringify(state) !== before) writeStateFile(statePath(device), JSON.stringify({ format: 1, ...state }));
  });
}

/** For records whose loss costs nothing but a repeated check. */
export function tryChangeState(device: Device, change: (state: State) => void): void {
  attempt(() => changeState(device, change));
}

export function withStateLock<Result>(device: Device, action: () => Result): Result {
  makeStateFolder(device);
  // It is held for milliseconds. A holder that is frozen must not stop the host program from starting.
  const unlock = lockSync(device.own, 'state', 2000);
  try {
    return action();
  } finally {
    unlock?.();
  }
}

export function writeStateFile(path: string, content: string, options?: { durable: boolean }): void {
  if (attempt(() => statSync(path).isDirectory())) rmSync(path, { recursive: true });
  replaceFileSync(path, content, options);
}

function statePath(device: Device): string {
  return join(device.own, 'state.json');
}

function withoutDamage(value: unknown): State {
  const state: JsonObject = isJsonObject(value) ? value : {};
  for (const [name, shape] of Object.entries(SHAPES)) {
    if (!hasShape(state[name], shape)) delete state[name];
  }
  return state;
}

function hasShape(value: unknown, shape: Record<string, string>): boolean {
  return isJsonObject(value) && Object.entries(shape).every(([key, type]) => typeof value[key] === type);
}
