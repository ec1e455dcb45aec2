// Builds the agent as a single executable: build-agent.mjs [--output FILE] [--node RUNTIME]
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { buildSingleExecutable } from './single-executable.mjs';

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const { values } = parseArgs({ options: { output: { type: 'string' }, node: { type: 'string' } } });
const node = values.node ?? process.execPath;
// Not below packages/, whose dist folders go into the npm package.
const output = values.output ?? inRepository(`dist/selfpatch-agent${/\.exe$/i.test(node) ? '.exe' : ''}`);
const entry = inRepository('packages/agent/dist/selfpatch-agent.mjs');

console.log(await buildSingleExecutable({ entry, output: resolve(output), node }));
