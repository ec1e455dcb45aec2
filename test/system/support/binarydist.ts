import { join } from 'node:path';
import { mustRun, root } from '../../support/commands.ts';

/** Builds the patch decoder of Go clients from Debian's sources, and resolves to the program's path. */
export async function buildBinarydist() {
  const program = join(root, '.cache/binarydist');
  await mustRun('go', ['build', '-o', program, join(import.meta.dirname, 'binarydist/main.go')], {
    env: { GO111MODULE: 'off', GOPATH: '/usr/share/gocode', GOCACHE: join(root, '.cache/go-build'), GOFLAGS: '' },
  });
  return program;
}
