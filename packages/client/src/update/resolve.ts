import { liftOutdatedHold } from '../device/holds.ts';
import { ResponseCache } from '../device/response-cache.ts';
import { fetchDocument } from '../http/document.ts';
import type { Http } from '../http/http.ts';
import type { Release } from '../source/source.ts';
import { treeSource } from '../source/tree.ts';
import type { Run } from './run.ts';

/** Asks the source which release is wanted. */
export async function resolveRelease(run: Run, http: Http): Promise<Release> {
  const { config } = run;
  const cache = new ResponseCache(run);
  const release = await treeSource(config).resolve({
    cmdName: config.cmdName,
    platform: config.platform,
    targetedVersion: run.pin,
    fetch: (url, options) => fetchDocument(http, url, options, cache),
    log: config.log,
  });
  liftOutdatedHold(run, release);
  return release;
}
