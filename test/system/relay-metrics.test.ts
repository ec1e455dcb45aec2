import { expect, test } from 'vitest';
import { mustRun, root, start } from '../support/commands.ts';
import { github } from '../support/github.ts';
import { relay, repo } from '../support/relay.ts';

const promtool = `${root}test/system/promtool`;

async function check(text) {
  const { child, done } = start('bash', [promtool, 'check', 'metrics'], { stdio: 'pipe' });
  child.stdin.end(text);
  const { status, stdout, stderr } = await done;
  return [status, (stdout + stderr).trim()];
}

test("promtool parses the relay's metrics, and objects only to the unit in one name", async () => {
  await mustRun('bash', [promtool, '--version'], { env: process.env });
  const host = await github();
  host.release('v1.0.0');
  const { latest, get } = await relay(host, repo('a') + repo('gone', '', 'acme/gone') + repo('idle'));
  for (const name of ['a', 'a', 'gone']) await latest(name);
  const { text } = await get('/v1/metrics');
  expect([...text.matchAll(/^# TYPE update_checker_(.*)/gm)].map(([, rest]) => rest)).toEqual([
    'cache_hits_total counter',
    'cache_stale_returns_total counter',
    'fetch_total counter',
    'last_fetch_duration_ms gauge',
    'last_fetch_timestamp_seconds gauge',
    'fetch_duration_seconds histogram',
  ]);
  const buckets = [...text.matchAll(/le="(.*?)",repo="a"/g)].map(([, bound]) => bound);
  expect(buckets).toEqual(['0.1', '0.3', '1', '3', '10', '+Inf']);

  // Status 3 is advice on style. What cannot be parsed gives 1.
  const advice = 'update_checker_last_fetch_duration_ms metric names should not contain abbreviated units';
  expect(await check(text)).toEqual([3, advice]);
  expect(await check(text.replaceAll('duration_ms', 'duration_seconds'))).toEqual([0, '']);
  expect((await check(`${text}broken{\n`))[0]).toBe(1);
});
