import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Listens on loopback until the calling test ends, and resolves to the port. */
export async function listen(server) {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections?.();
    server.close();
  });
  return server.address().port;
}

/**
 * Serves a folder with ETag and Range, and records each request as `{ path, headers, status }`.
 * Set `fault` to `(request, response, file) => true` to answer in its place; `file` is the bytes at that path, if any.
 */
export async function serveFolder(dir) {
  const host = { url: '', requests: [], fault: undefined, paths: () => host.requests.map(({ path }) => path) };
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname;
    host.requests.push({
      path,
      headers: request.headers,
      get status() {
        return response.statusCode;
      },
    });
    // As on S3, a bare plus is a space.
    const local = join(dir, decodeURIComponent(path.replaceAll('+', ' ')));
    const file = existsSync(local) && statSync(local).isFile() ? readFileSync(local) : undefined;
    if (!(await host.fault?.(request, response, file))) sendFile(request, response, file);
  });
  host.url = `http://127.0.0.1:${await listen(server)}/`;
  return host;
}

/** Answers as a static server would. With `cutAfter`, drops the connection after that many bytes of the body. */
export function sendFile(request, response, file, { headers = {}, cutAfter = Number.POSITIVE_INFINITY } = {}) {
  if (!file) return response.writeHead(404).end('not found');
  const etag = `"${createHash('md5').update(file).digest('hex')}"`;
  if (request.headers['if-none-match'] === etag) return response.writeHead(304, { etag }).end();
  const ranged = (request.headers['if-range'] ?? etag) === etag && /^bytes=(\d+)-$/.exec(request.headers.range ?? '');
  const from = ranged ? Number(ranged[1]) : 0;
  if (ranged && from >= file.length)
    return response.writeHead(416, { 'content-range': `bytes */${file.length}` }).end();
  const body = file.subarray(from);
  response.writeHead(ranged ? 206 : 200, {
    etag,
    'content-length': body.length,
    ...(ranged && { 'content-range': `bytes ${from}-${file.length - 1}/${file.length}` }),
    ...headers,
  });
  if (body.length <= cutAfter) return response.end(body);
  response.write(body.subarray(0, cutAfter), () => response.socket?.end());
  return response;
}
