// Usage: node examples/greet/build.mjs VERSION OUTPUT
import { chmodSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const [version, outfile] = process.argv.slice(2);
if (!outfile) {
  console.error('Usage: build.mjs VERSION OUTPUT');
  process.exit(2);
}

buildSync({
  entryPoints: [fileURLToPath(new URL('greet.mjs', import.meta.url))],
  outfile,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  // yargs 18 reads import.meta, which CommonJS lacks.
  banner: { js: '#!/usr/bin/env node\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: { 'process.env.GREET_VERSION': JSON.stringify(version), 'import.meta.url': 'bundleUrl' },
});
chmodSync(outfile, 0o755);
