import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { bytes, megabytes, printTable } from './markdown.mjs';

const here = import.meta.dirname;
const ROUNDS = 5;
const CONNECTIONS = 64;
const TTL_SECONDS = 2;
const KEY = 'bench-key-0123456789abcdef';
const PATH = '/v1/updates/myapp/latest';

/** Runs wrk on a keyed relay and on a bare server with the same body, by turns, so that both meet the same machine. */
export async function benchRelay() {
  const seconds = Number(process.env.BENCH_RELAY_SECONDS ?? 6);
  if (!Number.isInteger(seconds) || seconds < 1 || seconds > 60) throw new Error('BENCH_RELAY_SECONDS must be 1 to 60');
  execFileSync('bash', [join(here, '../test/system/install-packages'), 'wrk'], { stdio: [0, 2, 2] });
  const folder = mkdtempSync(join(tmpdir(), 'selfpatch-bench-'));
  const github = await startGithub();
  const children = [];
  try {
    const [config, bodyFile] = [join(folder, 'config.toml'), join(folder, 'body.json')];
    writeFileSync(config, configFor(github.url));
    const relay = await startServer(children, '../packages/relay/dist/selfpatch-relay.mjs', '--config', config);
    const answer = await fetch(relay.url + PATH, { headers: { 'x-api-key': KEY } });
    if (!answer.ok) throw new Error(`The relay answered ${answer.status}`);
    const body = Buffer.from(await answer.arrayBuffer());
    writeFileSync(bodyFile, body);
    const bare = await startServer(children, 'programs/bare-server.mjs', bodyFile);

    for (const server of [bare, relay]) await wrk(server, Math.min(seconds, 3));
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      const plain = await wrk(bare, seconds);
      const before = github.times.length;
      const cached = await wrk(relay, seconds);
      rounds.push({ plain, cached, upstream: github.times.length - before, memory: residentBytes(relay.pid) });
    }
    report(rounds, { seconds, size: body.length, times: github.times });
  } finally {
    for (const child of children) child.kill();
    github.server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

function report(rounds, { seconds, size, times }) {
  const ratioOf = ({ plain, cached }) => cached.rate / plain.rate;
  printTable(
    `Relay: wrk, ${CONNECTIONS} connections, ${seconds} s a run, a body of ${bytes(size)} bytes, TTL ${TTL_SECONDS} s`,
    ['round', 'bare, requests/s', 'relay, requests/s', 'ratio', 'errors', 'relay, resident MB', 'upstream requests'],
    rounds.map((round, at) => [
      at + 1,
      bytes(Math.round(round.plain.rate)),
      bytes(Math.round(round.cached.rate)),
      ratioOf(round).toFixed(2),
      round.plain.errors + round.cached.errors,
      megabytes(round.memory),
      round.upstream,
    ]),
  );
  const median = rounds.map(ratioOf).sort((a, b) => a - b)[ROUNDS >> 1];
  const busiest = Math.max(
    ...times.map((from) => times.filter((at) => at >= from && at < from + TTL_SECONDS * 1000).length),
  );
  console.log(`\nMedian ratio: ${median.toFixed(2)}. Most upstream requests within any one TTL: ${busiest}.`);
}

async function wrk({ url }, seconds) {
  const args = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-H', `X-Api-Key: ${KEY}`, url + PATH];
  const { stdout } = await promisify(execFile)('wrk', args);
  const counts = stdout.match(/(?<=(Socket errors:|Non-2xx or 3xx responses:).*\s)\d+/g) ?? [];
  const rate = Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
  if (!rate) throw new Error(`wrk measured nothing: ${stdout}`);
  return { rate, errors: counts.reduce((sum, count) => sum + Number(count), 0) };
}

async function startServer(children, program, ...args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)));
  const child = spawn(process.execPath, [join(here, program), ...args], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  children.push(child);
  const line = await new Promise((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    child.once('exit', (status) => reject(new Error(`${program} ended with status ${status}`)));
  });
  return { url: JSON.parse(line).url, pid: child.pid };
}

/** Lists one release with six assets, and notes when it is asked. */
async function startGithub() {
  const web = 'https://github.example/acme/myapp/releases';
  const names = ['linux', 'darwin', 'windows'].flatMap((os) => [`myapp_${os}_amd64.zip`, `myapp_${os}_arm64.zip`]);
  const assets = names.map((name) => ({
    name,
    url: `${web}/assets/${name}`,
    browser_download_url: `${web}/download/v1.2.0/${name}`,
    state: 'uploaded',
    size: 30_000_000,
    digest: `sha256:${'5'.repeat(64)}`,
    content_type: 'application/zip',
    updated_at: '2025-01-01T00:00:00Z',
  }));
  const body = '- One line of the release notes.\n'.repeat(20);
  const release = { tag_name: 'v1.2.0', body, draft: false, prerelease: false, html_url: web, assets };
  const times = [];
  const server = createServer((_, response) => {
    times.push(Date.now());
    response.end(JSON.stringify([release]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, times, url: `http://127.0.0.1:${server.address().port}` };
}

const configFor = (api) => `server = { port = 0, api_key = "${KEY}", github_api = "${api}" }
cache = { default_ttl = "${TTL_SECONDS}s" }
repos = [{ name = "myapp", repo = "acme/myapp" }]`;

const residentBytes = (pid) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024;
