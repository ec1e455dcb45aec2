import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../support/commands.ts';

test('the drill of `npm run demo:rollover` loses no request', async () => {
  const { status, stdout, stderr } = await run(process.execPath, [join(root, 'examples/rollover/demo.mjs')]);
  const [, requests] = /\n(\d+) requests, 0 failed\n$/.exec(stdout) ?? [];

  expect([status, stderr]).toEqual([0, '']);
  expect(Number(requests)).toBeGreaterThanOrEqual(1000);
  expect(stdout).toMatch(/not ready.*failed 3 probes.*Answers by version: 1\.0 \d+, 1\.1 \d+, 1\.3 \d+\n/s);
});
