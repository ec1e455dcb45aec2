import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { keygen, promote } from '@selfpatch/publisher';
import { expect, onTestFinished, vi } from 'vitest';
import { readKeys, signDocument } from '../../packages/protocol/src/signature.ts';
import { fleet, platform } from './fleet.ts';
import { scratch } from './scratch.ts';
import { put, readJson, sha256 } from './trees.ts';

export async function newKey() {
  const file = join(scratch(), 'key');
  return { ...(await keygen({ file })), privateKey: readFileSync(file, 'utf8') };
}

/** A `fleet` whose releases are signed with `key`, and whose devices require that. */
export async function signedFleet(versions = ['1.0', '1.1']) {
  const [made, key] = [await fleet([]), await newKey()];
  const keys = [key.privateKey];
  const headPath = join(made.tree, `${platform}.json`);
  const release = (version, options = {}) => made.release(version, { keys, ...options });
  for (const version of versions) await release(version);

  function device(version = versions[0]) {
    const one = made.device(version);
    return { ...one, updater: (more = {}) => one.updater({ publicKeys: [key.publicKey], ...more }) };
  }

  /** Changes a manifest, and signs the result. */
  function resign(changes, { path = headPath, by = key } = {}) {
    put(path, JSON.stringify(signDocument({ ...readJson(path), ...changes }, readKeys(by.privateKey, 'private'))));
  }

  /** Each way of asking is refused with this code, having fetched only manifests and left the file alone. */
  async function expectRefusal({ updater, path }, code, { message = '', ...options } = {}) {
    const [before, asked] = [sha256(readFileSync(path)), made.host.requests.length];
    const error = { code, message: expect.stringContaining(message) };
    await expect(updater(options).updateAvailable()).rejects.toMatchObject(error);
    await expect(updater(options).update()).rejects.toMatchObject(error);
    expect(await updater({ ...options, forceCheck: true }).backgroundRun()).toMatchObject({ status: 'failed', error });
    const paths = made.host.paths().slice(asked);
    expect(paths.filter((other) => !other.endsWith('.json') || other.includes('_index'))).toEqual([]);
    expect(sha256(readFileSync(path))).toBe(before);
  }

  const move = (version, options = {}) => promote({ output: made.tree, version, keys, ...options });
  return { ...made, key, headPath, release, promote: move, device, resign, expectRefusal };
}

/** Moves this process's clock, until the calling test ends. */
export function passHours(hours) {
  const now = Date.now();
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(now + hours * 3_600_000);
}
