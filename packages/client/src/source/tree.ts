import { layout, type Manifest } from '@selfpatch/protocol';
import type { UpdaterOptions } from '../options.ts';
import type { Release, Source, SourceContext } from './source.ts';
import { wantedManifest } from './tree-manifests.ts';
import { patchRoutes } from './tree-patches.ts';
import { treeUrl } from './tree-url.ts';

type TreeUrls = Pick<UpdaterOptions, 'apiUrl' | 'binUrl' | 'diffUrl'>;

/** Static files, as `publish` or go-selfupdate writes them. */
export function treeSource(urls: TreeUrls): Source {
  return {
    // Moving the head back is how an operator rolls a fleet back.
    allowDowngrade: true,
    checksSignatures: true,
    resolve: async (context) => toRelease(urls, context, await wantedManifest(context, urls.apiUrl ?? '')),
  };
}

function toRelease(
  { apiUrl = '', binUrl = apiUrl, diffUrl = apiUrl }: TreeUrls,
  context: SourceContext,
  manifest: Manifest,
): Release {
  const url = treeUrl(binUrl, context.cmdName, layout.gz(context.platform, manifest.Version));
  return {
    version: manifest.Version,
    sha256: manifest.Sha256,
    size: manifest.Size,
    notes: manifest.Notes,
    published: manifest.Published,
    download: { url, size: manifest.GzSize, gzipped: true },
    patches: async (installed) => (diffUrl ? patchRoutes(context, { apiUrl, diffUrl }, manifest, installed) : []),
  };
}
