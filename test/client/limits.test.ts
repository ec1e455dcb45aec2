import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { mustRun, root } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { editLatest, goRelease, gzPath, put } from '../support/trees.ts';

const MIB = 2 ** 20;
/** Unpacks to this many MiB. */
const bomb = (size) => Buffer.concat(Array(size).fill(gzipSync(Buffer.alloc(MIB))));
const tooLarge = { status: 'failed', code: 'TOO_LARGE', message: expect.stringMatching(/limit of \d+ bytes/) };

const endless =
  (part) =>
  ({ host }) => {
    function* spaces() {
      for (;;) yield Buffer.alloc(65_536, ' ');
    }
    host.fault = ({ url }, response) => url.includes(part) && pipeline(Readable.from(spaces()), response, () => {});
  };

function manifestBomb({ host }) {
  host.fault = (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb(900));
}

function gzBomb({ tree }) {
  editLatest(tree, { GzSize: undefined, Size: 2 * MIB });
  put(gzPath(tree, '1.1'), bomb(1900));
}

const patchClaiming =
  (size) =>
  ({ tree }) => {
    goRelease(tree, '1.1', script('1.1'));
    const path = join(tree, '1.0/1.1/linux-amd64');
    const patch = readFileSync(path);
    patch.writeBigUInt64LE(size, 24);
    put(path, patch);
  };

test.for([
  ['an endless manifest', '1.0', endless('.json'), tooLarge],
  ['a manifest that is a gzip bomb', '1.0', manifestBomb, tooLarge],
  ['an endless .gz', '0.9', endless('.gz'), tooLarge],
  ['a .gz that is a bomb', '0.9', gzBomb, tooLarge],
  ['an endless patch', '1.0', endless('/1.0/1.1/'), { via: 'full', code: 'BAD_PATCH' }],
  ['a patch that claims a petabyte', '1.0', patchClaiming(2n ** 50n), { via: 'full', code: 'BAD_PATCH' }],
  ['a patch that claims just under maxSize', '1.0', patchClaiming(2n ** 31n - 1n), { via: 'full', code: 'BAD_PATCH' }],
] as const)('%s is refused under caps on memory, CPU time and file size', async ([, from, spoil, expected]) => {
  const site = await fleet();
  spoil(site);
  const source = `
    new (require('@selfpatch/client').Updater)(${JSON.stringify(site.device(from).options)}).backgroundRun()
      .then(({ status, via, fallback, error: { code, message } = fallback }) =>
        console.log(JSON.stringify({ status, via, code, message, peak: process.resourceUsage().maxRSS * 1024 })));`;

  // The shell stays, as a direct child would inherit the peak of this process.
  const args = ['-c', 'ulimit -t 5; ulimit -f 8192; "$@"; exit $?', 'sh', process.execPath, '-e', source];
  const result = JSON.parse((await mustRun('sh', args, { cwd: join(root, 'test') })).stdout);

  expect(result).toMatchObject(expected);
  expect(result.peak).toBeLessThan(160 * MIB);
});

test('an endless manifest that drips is given up', async () => {
  const { host, device } = await fleet([]);
  // The second try is refused, to spare the test the wait of every retry.
  host.fault = (_, response) => {
    if (host.requests.length > 1) return response.writeHead(401).end();
    const drip = setInterval(() => response.write(' '), 5);
    return response.on('close', () => clearInterval(drip));
  };

  expect(await device('1.0').updater({ idleTimeout: 100 }).backgroundRun()).toMatchObject({ status: 'failed' });
  expect(host.requests.length).toBeGreaterThan(1);
});
