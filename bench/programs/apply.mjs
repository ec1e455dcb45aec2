// Usage: apply OLD NEW PATCH
import { openSync, writeFileSync } from 'node:fs';
import { applyPatch, fileSource } from '@selfpatch/delta';

const [old, next, patch] = process.argv.slice(2);
const output = openSync(next, 'w');
const pieces = applyPatch(fileSource(openSync(old)), fileSource(openSync(patch)), { maxSize: 2 ** 31 });
for await (const piece of pieces) writeFileSync(output, piece);
