import type { FastifyReply } from 'fastify';
import type { Answer, Refusal } from '../cache/snapshot.ts';

/** Writes prebuilt bytes past Fastify's serializing, which has nothing to add to them. */
export function sendAnswer(reply: FastifyReply, answer: Answer, scope: 'public' | 'private'): void {
  if ('error' in answer) {
    refuse(reply, answer);
    return;
  }
  const { body, etag, freshUntil } = answer;
  // Only what is left of the TTL, or a CDN would add a second one to it.
  const control = `${scope}, max-age=${Math.max(0, Math.floor((freshUntil - Date.now()) / 1000))}`;
  const known = reply.request.headers['if-none-match'];
  const { raw } = reply.hijack();
  if (known !== undefined && (known === '*' || known.includes(etag.slice('W/'.length)))) {
    raw.writeHead(304, { etag, 'cache-control': control }).end();
    return;
  }
  const type = 'application/json; charset=utf-8';
  raw.writeHead(200, { 'content-type': type, 'content-length': body.length, etag, 'cache-control': control }).end(body);
}

export function refuse(reply: FastifyReply, { status, error, retryAt }: Refusal): void {
  if (retryAt) reply.header('retry-after', Math.max(1, Math.ceil((retryAt - Date.now()) / 1000)));
  uncached(reply).code(status).send({ error });
}

export const uncached = (reply: FastifyReply): FastifyReply => reply.header('cache-control', 'no-store');
