import type { IncomingMessage } from 'node:http';

/** The first header of this lower-case name. Reading `request.headers` would build an object of them all. */
export function headerOf({ rawHeaders }: IncomingMessage, name: string): string | undefined {
  for (let at = 0; at < rawHeaders.length; at += 2) {
    if (rawHeaders[at].length === name.length && rawHeaders[at].toLowerCase() === name) return rawHeaders[at + 1];
  }
  return undefined;
}
