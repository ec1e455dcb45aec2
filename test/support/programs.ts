import { createHash } from 'node:crypto';

/** Bytes that look random and are the same for the same seed. */
export const noise = (length, seed = 'noise') =>
  createHash('shake256', { outputLength: length }).update(String(seed)).digest();

/** A shell script that prints `myapp VERSION`. Its versions share enough incompressible text for a patch to pay. */
export const script = (version, { body = '', size = 30_000 } = {}) =>
  Buffer.from(`#!/bin/sh\n${body}\necho "myapp ${version}"\nexit 0\n# ${noise(size).toString('base64')}\n`);
