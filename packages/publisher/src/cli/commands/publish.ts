import { readFile } from 'node:fs/promises';
import { decodeText } from '@selfpatch/protocol';
import { messageOf, PublishError } from '../../errors.ts';
import { type PublishResult, publish } from '../../publish/publish.ts';
import type { Command } from '../command.ts';
import { WORK_FLAGS } from '../flags.ts';
import { formatSize, PATCH_HEADINGS, patchCells, table, under } from '../table.ts';

export const publishCommand: Command = {
  name: 'publish',
  describe: 'Publish an executable, or a folder with one for each platform',
  positionals: ['<input>', '<version>'],
  flags: ['output', 'name', 'platform', 'patches', 'notes', ...WORK_FLAGS, 'endpoint', 'region', 'acl', 'dry-run'],
  async run([input, version], settings) {
    const notes = settings.notes === undefined ? undefined : await readNotes(settings.notes);
    const result = await publish({ ...settings, input, version, notes });
    return { document: result, text: describe(result) };
  },
};

async function readNotes(path: string): Promise<string> {
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw new PublishError('INPUT', `Cannot read the notes in ${path}: ${messageOf(cause)}.`, { cause });
  });
  return decodeText(bytes);
}

function describe({ name, version, output, dryRun, platforms }: PublishResult): string {
  const rows = platforms.flatMap(({ platform, size, gzSize, patches }) =>
    under([platform, formatSize(size), formatSize(gzSize)], patchCells(patches, gzSize)),
  );
  const stayed = platforms.filter(({ headMoved }) => !headMoved).map(({ platform }) => platform);
  return [
    `${dryRun ? 'Would publish' : 'Published'} ${name ?? 'version'} ${version} to ${output}`,
    table([['platform', 'size', '.gz', ...PATCH_HEADINGS], ...rows]),
    ...(stayed.length > 0 ? [`It had been released before for ${stayed.join(', ')}, so the head stays as it is.`] : []),
  ].join('\n\n');
}
