import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mustRun, publish } from '../support/commands.ts';
import { buildBinarydist } from './support/binarydist.ts';
import { relatedPairs } from './support/pairs.ts';
import { esbuildPair } from './support/releases.ts';
import { writeTree } from './support/trees.ts';

const [releases, binarydist] = await Promise.all([esbuildPair(), buildBinarydist()]);
const esbuild = releases.map(({ path }) => readFileSync(path));

describe.for(['builtin', 'bsdiff-node'])("Debian's bspatch and Go's binarydist apply a patch by %s", (engine) => {
  test.for([...relatedPairs, ['a real esbuild release', ...esbuild]])('for %s', async ([, older, newer]) => {
    const cwd = writeTree({ older, newer });
    const common = ['-o', 'myapp', '--platform', 'linux-amd64', '--engine', engine];
    await publish(['older', '1', ...common], { cwd });
    await publish(['newer', '2', ...common], { cwd });

    for (const [name, decoder] of Object.entries({ bspatch: 'bspatch', binarydist })) {
      await mustRun(decoder, ['older', name, 'myapp/1/2/linux-amd64'], { cwd });
      expect(readFileSync(join(cwd, name)).equals(newer), `the result of ${name}`).toBe(true);
    }
  });
});
