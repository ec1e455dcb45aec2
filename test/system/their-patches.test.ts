import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mustRun } from '../support/commands.ts';
import { serveFolder } from '../support/server.ts';
import { device } from './support/device.ts';
import { relatedPairs, unrelatedPairs } from './support/pairs.ts';
import { esbuildPair } from './support/releases.ts';
import { writeTree } from './support/trees.ts';

const esbuild = (await esbuildPair()).map(({ path }) => readFileSync(path));

test.for([...relatedPairs, ...unrelatedPairs, ['a real esbuild release', ...esbuild]])(
  "the client applies the patch of Debian's bsdiff for %s",
  async ([, older, newer]) => {
    const cwd = writeTree({ older, newer });
    await mustRun('bsdiff', ['older', 'newer', 'patch'], { cwd });
    const patch = readFileSync(join(cwd, 'patch'));
    const head = { Version: '2', Sha256: createHash('sha256').update(newer).digest('base64') };
    const site = writeTree({ 'myapp/linux-amd64.json': JSON.stringify(head), 'myapp/1/2/linux-amd64': patch });
    const { url } = await serveFolder(site);
    const myapp = device(older, { currentVersion: '1', apiUrl: url, newFileArgs: undefined });

    const outcome = await myapp.updater.update();

    expect(outcome).toEqual({ status: 'updated', from: '1', to: '2', via: 'patch', bytes: patch.length });
    expect(myapp.holds(newer)).toBe(true);
  },
);
