import { createHash } from 'node:crypto';
import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { mustRun, root } from '../support/commands.ts';
import { fleet } from '../support/fleet.ts';
import { gzPath, put } from '../support/trees.ts';

const SIZE = 2 ** 28;
const block = Buffer.alloc(2 ** 20);
const blocks = (bytes) => Array(SIZE / block.length).fill(bytes);

// Copies SIZE old bytes unchanged and adds "!". It is spelled out because bsdiff would need gigabytes to make it.
const patch = Buffer.from(
  `QlNESUZGNDAsAAAAAAAAANAAAAAAAAAAAQAAEAAAAABCWmg5MUFZJlNZRXRzWwAAAuAAYAhAACAAMM00EmhmpmBxdyRThQkEV0c1
  sEJaaDkxQVkmU1kOCeLfAV+OQADAAAAIIAAwgE1GQqAlqQqAlzFBWSZTWQ4J4t8BX45AAMAAAAggADCATUZCoCWpCoCXMUFZJlNZ
  Dgni3wFfjkAAwAAACCAAMIBNRkKgJakKgJcxQVkmU1kOCeLfAV+OQADAAAAIIAAwgE1GQqAlqQqAlzFBWSZTWQ4J4t8BX45AAMAA
  AAggADCATUZCoCWpCoCXMUFZJlNZHs7k2wEqP8AAwAQACCAAMMwFKaaqqEkbACJI8XckU4UJBrF8rwBCWmg5MUFZJlNZLRXrHAAA
  ABAAIAAgACEYRoLuSKcKEgWivWOA`,
  'base64',
);

const payloads = {
  patch: (tree) => put(join(tree, '1.0/1.1/linux-amd64'), patch),
  full: (tree) => put(gzPath(tree, '1.1'), Buffer.concat([...blocks(gzipSync(block)), gzipSync('!')])),
};

test.for(['patch', 'full'])(
  'the %s route needs no addon, and less memory than the executable has bytes',
  async (via) => {
    const { tree, device } = await fleet([]);
    const hash = createHash('sha256');
    for (const piece of [...blocks(block), '!']) hash.update(piece);
    put(join(tree, 'linux-amd64.json'), JSON.stringify({ Version: '1.1', Sha256: hash.digest('base64') }));
    payloads[via](tree);
    const { path, options } = device('1.0', '');
    truncateSync(path, SIZE);
    const source = `
    const { Updater } = require('@selfpatch/client');
    new Updater(${JSON.stringify(options)}).update().then(({ via }) => {
      console.log(JSON.stringify({ via, peak: process.resourceUsage().maxRSS * 1024 }));
    });`;

    // A direct child would inherit the peak of this process, so a shell stands between.
    const args = ['-c', '"$@"; exit $?', 'sh', process.execPath, '--no-addons', '-e', source];
    const result = JSON.parse((await mustRun('sh', args, { cwd: join(root, 'test') })).stdout);

    expect(result.via).toBe(via);
    expect(statSync(path).size).toBe(SIZE + 1);
    expect(result.peak).toBeLessThan(SIZE);
  },
);
