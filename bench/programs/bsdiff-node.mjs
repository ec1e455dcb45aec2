// Usage: bsdiff-node diff|patch OLD NEW PATCH
import bsdiff from 'bsdiff-node';

const [action, ...paths] = process.argv.slice(2);
await bsdiff[action](...paths);
