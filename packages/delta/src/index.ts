export { applyPatch } from './apply/apply-patch.ts';
export { type ByteSource, bytesSource, fileSource } from './apply/byte-source.ts';
export { PatchError } from './apply/patch-error.ts';
export { bunzip2 } from './bzip2/bunzip2.ts';
