import { FormatError, layout, type Manifest, parseDocument, readManifest, STABLE } from '@selfpatch/protocol';
import { UpdateError } from '../errors.ts';
import { redact } from '../http/redact.ts';
import { isMissing, statusError } from '../http/retry.ts';
import type { SourceContext } from './source.ts';
import { treeUrl } from './tree-url.ts';

export function wantedManifest(context: SourceContext, base: string | URL): Promise<Manifest> {
  return context.targetedVersion ? targeted(context, base, context.targetedVersion) : head(context, base);
}

function head(context: SourceContext, base: string | URL): Promise<Manifest> {
  return fetchManifest(context, treeUrl(base, context.cmdName, layout.head(context.platform, STABLE)));
}

async function targeted(context: SourceContext, base: string | URL, version: string): Promise<Manifest> {
  const url = treeUrl(base, context.cmdName, layout.manifest(context.platform, version));
  const unlessMissing = (error: unknown): undefined => {
    if (!(error instanceof UpdateError && isMissing(error))) throw error;
  };
  const manifest = await fetchManifest(context, url).catch(unlessMissing);
  if (manifest?.Version === version) return manifest;
  if (manifest) {
    throw new UpdateError(
      'BAD_MANIFEST',
      `The manifest ${redact(url)} names version ${manifest.Version}, not ${version}.`,
    );
  }
  // Upstream go-selfupdate writes no targeted manifests.
  const latest = await head(context, base).catch(unlessMissing);
  if (latest?.Version === version) return latest;
  const message = `Version ${version} was not found: ${redact(url)} is missing or private. Publish it, or target another.`;
  throw new UpdateError('VERSION_NOT_FOUND', message);
}

async function fetchManifest(context: SourceContext, url: string): Promise<Manifest> {
  const response = await context.fetch(url);
  if (response.status !== 200) throw statusError(url, response);
  try {
    return readManifest(parseDocument(response.body));
  } catch (cause) {
    if (!(cause instanceof FormatError)) throw cause;
    const type = response.header('content-type') ?? 'no content type';
    const advice = 'Check that file, and that no login page stands in the way.';
    throw new UpdateError('BAD_MANIFEST', `The manifest ${redact(url)} (${type}) is bad: ${cause.message}. ${advice}`, {
      cause,
    });
  }
}
