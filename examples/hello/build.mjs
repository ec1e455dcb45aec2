import { fileURLToPath } from 'node:url';
import { buildSingleExecutable } from '../../scripts/single-executable.mjs';

/** Builds one version of hello. Takes the `output` and `node` of `buildSingleExecutable`. */
export function buildHello({ version, ...options }) {
  return buildSingleExecutable({
    entry: fileURLToPath(new URL('hello.mjs', import.meta.url)),
    define: { 'process.env.HELLO_VERSION': JSON.stringify(version) },
    ...options,
  });
}
