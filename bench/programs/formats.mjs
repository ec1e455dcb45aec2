export { PATCH_FORMATS } from '@selfpatch/protocol';
