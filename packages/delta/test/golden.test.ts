import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apply } from './support/engines.ts';
import { golden } from './support/golden.ts';

// Devices keep the decoder that they were shipped with. If one of these fails, mend the decoder: never remake the patch.
test.for(Object.entries(golden))('the golden patch %s still applies', async ([name, files]) => {
  const [old, next] = files();
  const patch = readFileSync(new URL(`fixtures/${name}`, import.meta.url));

  expect((await apply(patch, old)).equals(next)).toBe(true);
});
