import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { Updater } from '@selfpatch/client';
import { publish } from '@selfpatch/publisher';
import { bin, start } from '../support/commands.ts';
import { platform } from '../support/fleet.ts';
import { script } from '../support/programs.ts';
import { scratch } from '../support/scratch.ts';
import { put, sha256 } from '../support/trees.ts';

/**
 * Adds the ways in which the contract uses a tree to a `place`, which each store's test file makes:
 *
 *     output, url                    what to give as -o, and as apiUrl
 *     read, write, remove, keys      the objects, reached without the publisher
 *     killedAfter(n, args)           runs selfpatch, and SIGKILLs it once its nth change is in the store
 */
export function siteAt(place) {
  const dir = scratch();
  const build = (bytes) => put(join(mkdtempSync(join(dir, 'build-')), 'myapp'), bytes);
  const { output } = place;
  const site = {
    ...place,
    run: (...args) => start(process.execPath, [bin('selfpatch'), ...args, '-o', output], { env: place.env }).done,
    publishArgs: (version, bytes = script(version), on = platform) => [
      'publish',
      build(bytes),
      version,
      '--platform',
      on,
    ],
    async release(...versions) {
      for (const version of versions) await publish({ input: build(script(version)), version, output, platform });
    },
    json: async (key) => JSON.parse(await place.read(key)),
    head: async (on = platform) => (await site.json(`${on}.json`)).Version,
    indexed: async () => (await site.json(`_index/${platform}.json`)).Versions.map(({ Version }) => Version),
    snapshot: async () =>
      Object.fromEntries(
        await Promise.all((await place.keys()).map(async (key) => [key, sha256(await place.read(key))])),
      ),
    update: (currentVersion, targetedVersion = undefined) =>
      new Updater({
        currentVersion,
        targetedVersion,
        cmdName: 'myapp',
        apiUrl: place.url,
        platform,
        executablePath: build(script(currentVersion)),
      }).update(),
  };
  return site;
}
