import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Entry } from '../cache/entry.ts';
import { type Scope, sendAnswer } from './send.ts';

/** Longer than a load balancer's usual minute, so that it is never the relay that closes a connection in use. */
const KEEP_ALIVE = 72_000;

/**
 * Answers the usual request from the cache before Fastify's routing, hooks and per-request objects, whose cost shows
 * in the benchmark. Any other request, and any that must wait, goes on to `rest`, which has the same route.
 */
export function frontServer(
  rest: RequestListener,
  entries: Entry[],
  scope: Scope,
  mayAsk: (request: IncomingMessage) => boolean,
): Server {
  const byPath = new Map(entries.map((entry) => [`/v1/updates/${entry.repo.name}/latest`, entry]));
  return createServer({ keepAliveTimeout: KEEP_ALIVE, requestTimeout: 30_000 }, (request, response) => {
    const entry = request.method === 'GET' ? byPath.get(request.url ?? '') : undefined;
    const answer = entry && mayAsk(request) ? entry.atOnce(Date.now()) : undefined;
    if (answer) sendAnswer(request, response, answer, scope);
    else rest(request, response);
  });
}
