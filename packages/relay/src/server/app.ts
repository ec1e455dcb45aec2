import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import type { Entry } from '../cache/entry.ts';
import type { Quota } from '../github/quota.ts';
import { log } from '../log.ts';
import type { Metrics } from '../metrics.ts';
import { keyChecker } from './api-key.ts';
import { refuse, sendAnswer, uncached } from './send.ts';

interface Parts {
  entries: Entry[];
  quota: Quota;
  metrics: Metrics;
  apiKey?: string;
  logRequests: boolean;
}

export function createApp({ entries, quota, metrics, apiKey, logRequests }: Parts): FastifyInstance {
  const app = Fastify({ requestTimeout: 30_000, frameworkErrors: (error, _, reply) => fail(error, reply) });
  const byName = new Map(entries.map((entry) => [entry.repo.name, entry]));
  const scope = apiKey ? 'private' : 'public';
  if (apiKey) requireKey(app, apiKey);
  if (logRequests) logEachRequest(app);

  app.get<{ Params: { name: string } }>('/v1/updates/:name/latest', (request, reply) => {
    const answer = byName.get(request.params.name)?.answer(Date.now()) ?? { status: 404, error: 'unknown_repo' };
    if (answer instanceof Promise) {
      answer.then((awaited) => sendAnswer(reply, awaited, scope)).catch((error) => fail(error, reply));
    } else sendAnswer(reply, answer, scope);
  });
  app.get('/healthz', (_, reply) => uncached(reply).send({ status: 'ok' }));
  app.get('/v1/repos', (_, reply) => uncached(reply).send({ repos: entries.map(describeRepo) }));
  app.get('/v1/status', (_, reply) =>
    uncached(reply).send({ repos: entries.map((entry) => entry.status(Date.now())), quota: describeQuota(quota) }),
  );
  app.get('/v1/metrics', async (_, reply) =>
    uncached(reply)
      .type(metrics.contentType)
      .send(await metrics.text()),
  );
  app.setNotFoundHandler((_, reply) => refuse(reply, { status: 404, error: 'not_found' }));
  app.setErrorHandler<FastifyError>((error, _, reply) => fail(error, reply));
  return app;
}

function requireKey(app: FastifyInstance, apiKey: string): void {
  const isKey = keyChecker(apiKey);
  app.addHook('onRequest', (request, reply, next) => {
    if (isKey(request.headers['x-api-key']) || request.routeOptions.url === '/healthz') next();
    else refuse(reply, { status: 401, error: 'unauthorized' });
  });
}

function logEachRequest(app: FastifyInstance): void {
  app.addHook('onResponse', ({ method, url }, { statusCode }, next) => {
    // Someone will try the key in the query.
    log('info', 'request', { method, path: url.split('?')[0], status: statusCode });
    next();
  });
}

function fail({ statusCode = 500, message }: FastifyError, reply: FastifyReply): void {
  if (statusCode >= 500) log('error', 'request failed', { error: message });
  refuse(reply, { status: statusCode, error: statusCode >= 500 ? 'internal_error' : 'bad_request' });
}

const describeRepo = ({ repo: { cache, ...repo } }: Entry): object => ({
  ...repo,
  cache: { ttl_seconds: cache.ttl / 1000, stale_while_revalidate_seconds: cache.stale_while_revalidate / 1000 },
});

const describeQuota = ({ remaining, resetAt, pausedUntil }: Quota): object => ({
  remaining: remaining ?? null,
  reset_at: resetAt ? new Date(resetAt) : null,
  paused_until: pausedUntil ? new Date(pausedUntil) : null,
});
