export { runTask as default } from '@selfpatch/delta/make';
