import { layout, type Manifest } from '@selfpatch/protocol';
import type { Patch, SourceContext } from './source.ts';
import { treeUrl } from './tree-url.ts';

interface Bases {
  apiUrl: string | URL;
  diffUrl: string | URL;
}

export async function cheapestPatches(
  { cmdName, platform }: SourceContext,
  { diffUrl }: Bases,
  manifest: Manifest,
  installed: { version: string; sha256: string },
): Promise<Patch[]> {
  const url = (from: string, format: string): string =>
    treeUrl(diffUrl, cmdName, layout.patch(platform, from, manifest.Version, format));
  // Go's manifests list no patches, so the usual place is tried.
  if (!manifest.Patches?.length) return [{ url: url(installed.version, 'bsdiff40') }];

  return manifest.Patches.filter((patch) =>
    patch.FromSha256 ? patch.FromSha256 === installed.sha256 : patch.From === installed.version,
  )
    .filter((patch) => (patch.Size ?? 0) < (manifest.GzSize ?? Number.POSITIVE_INFINITY))
    .sort((a, b) => (a.Size ?? 0) - (b.Size ?? 0))
    .slice(0, 1)
    .map((patch) => ({ url: url(patch.From, patch.Format), size: patch.Size, sha256: patch.Sha256 }));
}
