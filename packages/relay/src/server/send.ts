import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Answer, Refusal } from '../cache/snapshot.ts';
import { headerOf } from './header.ts';

export type Scope = 'public' | 'private';

const JSON_TYPE = 'application/json; charset=utf-8';

export function sendAnswer(request: IncomingMessage, response: ServerResponse, answer: Answer, scope: Scope): void {
  if ('error' in answer) {
    refuse(response, answer);
    return;
  }
  const { body, etag, freshUntil } = answer;
  // Only what is left of the TTL, or a CDN would add a second one to it.
  const control = `${scope}, max-age=${Math.max(0, Math.floor((freshUntil - Date.now()) / 1000))}`;
  const known = headerOf(request, 'if-none-match');
  if (known !== undefined && (known === '*' || known.includes(etag.slice('W/'.length)))) {
    response.writeHead(304, { etag, 'cache-control': control }).end();
    return;
  }
  const headers = { 'content-type': JSON_TYPE, 'content-length': body.length, etag, 'cache-control': control };
  response.writeHead(200, headers).end(body, 'latin1');
}

export function refuse(response: ServerResponse, { status, error, retryAt }: Refusal): void {
  if (retryAt) response.setHeader('retry-after', Math.max(1, Math.ceil((retryAt - Date.now()) / 1000)));
  const body = JSON.stringify({ error });
  const headers = { 'content-type': JSON_TYPE, 'content-length': body.length, 'cache-control': 'no-store' };
  response.writeHead(status, headers).end(body);
}
