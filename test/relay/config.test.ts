import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../support/commands.ts';
import { relayBin, repo } from '../support/relay.ts';
import { scratch } from '../support/scratch.ts';

function check(files, args = [], env = {}) {
  const cwd = scratch();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return run(process.execPath, [relayBin, '--check', ...args], { cwd, env: { APP_CONFIG: '', ...env } });
}

test('the example is read, also as Windows saves it', async () => {
  const example = readFileSync(`${root}packages/relay/config.example.toml`, 'utf8');
  const { stdout } = await check({
    'config.toml': Buffer.from(`\uFEFF${example.replaceAll('\n', '\r\n')}`, 'utf16le'),
  });
  expect(JSON.parse(stdout).repos).toMatchObject([
    { name: 'myapp', cache: { ttl: 600_000, stale_while_revalidate: 3_600_000 }, filter: { type: 'latest' } },
    { include_prerelease: true, cache: { ttl: 120_000, stale_while_revalidate: 1_800_000 } },
    { filter: { type: 'substring', pattern: 'LTS', match_target: 'title' } },
  ]);
});

test('--config goes before APP_CONFIG, and that before ./config.toml', async () => {
  const files = { 'config.toml': repo('plain'), 'env.toml': repo('env'), 'flag.toml': repo('flag') };
  const env = { APP_CONFIG: 'env.toml' };
  expect((await check(files, [], env)).stdout).toContain('"name": "env"');
  expect((await check(files, ['--config', 'flag.toml'], env)).stdout).toContain('"name": "flag"');
});

test('variables expand in values, once, and secrets are not printed', async () => {
  const filter = `filter = { type = "regex", pattern = '^\${PART}$$x|y$' }`;
  const toml = `# $UNSET\n[server]\nport = "$PORT"\napi_key = "$KEY"\n${repo('a', filter)}`;
  const { stdout } = await check({ 'config.toml': toml }, [], { PORT: '81', KEY: 'hush', PART: '"$KEY' });
  expect(JSON.parse(stdout)).toMatchObject({
    server: { bind: '127.0.0.1', port: 81, api_key: '(set)' },
    repos: [{ filter: { pattern: '^"$KEY$x|y$' } }],
  });
});

test.for([
  ['[server]\ngithub_token = "$RELAY_UNSET"', 'server.github_token needs the environment variable RELAY_UNSET'],
  ['[server]\napi_key = "$APP_CONFIG"', 'server.api_key must be'],
  ['[server]\napi_key = hush', 'config.toml, line 2'],
  ['[server]\nport =\u00A080', 'no-break space'],
  ['[cache]\ndefault_ttl = "soon"', 'cache.default_ttl must be a time'],
  [repo('b', 'cache = { tll = "1m" }'), 'repos[0].cache.tll is not a key'],
  [repo('b', 'filter = { type = "regex", pattern = "(" }'), 'repos[0].filter.pattern is no regular expression'],
  [repo('b', 'filter = { pattern = "v1" }'), 'repos[0].filter.pattern needs a type'],
  [repo('b', '', '../x'), 'repos[0].repo must be owner/name'],
  [repo('a'), 'repos[1].name is already'],
])('a mistake names its key: %j', async ([toml, message]) => {
  const { status, stderr } = await check({ 'config.toml': `${toml}\n${repo('a')}` });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain('hush');
});
