import { serve } from '../../serve.ts';
import type { Command } from '../command.ts';

export const serveCommand: Command = {
  name: 'serve',
  describe: 'Serve a folder (default public) on loopback, to try updates',
  positionals: ['[folder]'],
  flags: ['port'],
  async run([folder = 'public'], { port }) {
    const { url } = await serve({ folder, port });
    return { document: { folder, url }, text: `Serving ${folder} at ${url}` };
  },
};
