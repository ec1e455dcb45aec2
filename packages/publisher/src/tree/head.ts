import type { Manifest, TreeIndex } from '@selfpatch/protocol';
import type { PlatformTree } from './platform-tree.ts';

/** Points a channel at a release that is whole already. */
export async function moveHead(tree: PlatformTree, channel: string, release: Manifest): Promise<TreeIndex> {
  // Should the job that put the outgoing head there have died before its last step, this is the last chance to record it.
  await recordHead(tree, channel);
  await tree.changeManifest(
    tree.headKey(channel),
    (current) => ({ ...release, Channel: channel, Sequence: Math.max((current?.Sequence ?? 0) + 1, Date.now()) }),
    false,
  );
  return recordHead(tree, channel, release.Version);
}

/** Makes the index agree with the head as it now is, which may be a rival's. */
export function recordHead(tree: PlatformTree, channel: string, alsoReleased?: string): Promise<TreeIndex> {
  return tree.changeIndex(async (index) => {
    const head = await tree.manifestAt(tree.headKey(channel));
    if (head) index.Heads[channel] = head.Version;
    for (const entry of index.Versions) {
      const released = entry.Version === head?.Version || entry.Version === alsoReleased;
      if (released && !entry.Released.includes(channel)) entry.Released.push(channel);
    }
  });
}
