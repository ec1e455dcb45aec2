export { applyPatch } from './apply/apply-patch.ts';
export { type ByteSource, bytesSource, fileSource } from './apply/byte-source.ts';
export { PatchError } from './apply/patch-error.ts';
