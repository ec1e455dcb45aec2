import { gunzipSync } from 'node:zlib';
import { installScript, verify } from '@selfpatch/publisher';
import { expect, test } from 'vitest';
import { siteAt } from '../../store-contract/site.ts';
import { noise } from '../../support/programs.ts';
import { bucketPlace, faultProxy, s3, s3Error } from '../support/s3.ts';

/** A tree with 1.0 in it, and the result of publishing 1.1 through a proxy. */
async function publishThrough(handle, flags = [], bytes = undefined) {
  const site = siteAt(await bucketPlace());
  await site.release('1.0');
  const proxy = await faultProxy(handle && ((call) => handle(call, site)));
  const result = await site.run(...site.publishArgs('1.1', bytes), '--endpoint', proxy.url, ...flags);
  return { site, calls: proxy.calls, result };
}

async function expectWhole({ site, result }) {
  expect(result, result.stderr).toMatchObject({ status: 0 });
  expect(await verify(site)).toMatchObject({ problems: [], warnings: [] });
  expect(await site.update('1.0')).toMatchObject({ to: '1.1', via: 'patch' });
}

const isConditional = ({ headers }) => 'if-match' in headers || 'if-none-match' in headers;

export function requests() {
  test('manifests, the index and install.sh are no-cache, and payloads immutable with no Content-Encoding', async () => {
    const { site } = await publishThrough();
    await installScript({ ...site, url: site.url });
    const immutable = 'public, max-age=31536000, immutable';
    for (const [key, type, cache] of [
      ['linux-amd64.json', 'application/json', 'no-cache'],
      ['1.1/linux-amd64.json', 'application/json', 'no-cache'],
      ['_index/linux-amd64.json', 'application/json', 'no-cache'],
      ['install.sh', 'text/x-shellscript; charset=utf-8', 'no-cache'],
      ['1.1/linux-amd64.gz', 'application/gzip', immutable],
      ['1.0/1.1/linux-amd64', 'application/octet-stream', immutable],
    ]) {
      const { headers } = await fetch(`${site.url}myapp/${key}`, { method: 'HEAD' });
      expect(['content-type', 'cache-control', 'content-encoding'].map((name) => headers.get(name))).toEqual([
        type,
        cache,
        null,
      ]);
    }
  });

  test('a custom endpoint gets paths, no checksum headers, and no ACL unless asked', async () => {
    const plain = await publishThrough();
    const names = plain.calls.flatMap(({ headers }) => Object.keys(headers));
    expect(names.filter((name) => /checksum|acl|trailer/.test(name))).toEqual([]);
    expect(plain.calls.filter(({ url }) => !url.startsWith(`/${plain.site.Bucket}`))).toEqual([]);

    const { calls } = await publishThrough(undefined, ['--acl', 'public-read']);
    expect(new Set(calls.filter(({ method }) => method === 'PUT').map(({ headers }) => headers['x-amz-acl']))).toEqual(
      new Set(['public-read']),
    );
  });

  test('a large file goes up in parts, with the same headers', async () => {
    const bytes = noise(20e6);
    const { site, calls } = await publishThrough(undefined, ['--memory', '1'], bytes);

    expect(calls.filter(({ url }) => url.includes('partNumber='))).toHaveLength(3);
    expect(gunzipSync(await site.read('1.1/linux-amd64.gz')).equals(bytes)).toBe(true);
    expect(await s3.headObject({ Bucket: site.Bucket, Key: 'myapp/1.1/linux-amd64.gz' })).toMatchObject({
      ContentType: 'application/gzip',
    });
  });

  test('a failed part aborts its upload, and the old head stands', async () => {
    const refuse = (call) => (call.url.includes('partNumber=2') ? s3Error(403, 'AccessDenied') : call.forward());
    const { site, result } = await publishThrough(refuse, ['--memory', '1'], noise(20e6));

    expect(result.status).toBe(1);
    expect(await site.head()).toBe('1.0');
    expect((await s3.listMultipartUploads({ Bucket: site.Bucket })).Uploads).toBeUndefined();
  });

  test('a listing of several pages is read to its end', async () => {
    const site = siteAt(await bucketPlace());
    for (let batch = 0; batch < 21; batch++) {
      await Promise.all(Array.from({ length: 50 }, (_, at) => site.write(`0-assets/${batch}-${at}`, 'x')));
    }
    await site.release('1.0');

    expect(await site.run('list')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/linux-amd64 +1\.0 +stable/),
    });
  });

  test.for([
    ['a 503', () => s3Error(503, 'SlowDown')],
    ['a dropped connection', () => undefined],
    ['a lost answer', (call) => call.forward().then(() => undefined)],
    [
      'an answer cut short',
      async (call) => ({ ...(await call.forward()), cutAfter: call.url.includes('GetObject') ? 10 : undefined }),
    ],
    [
      'a 409 on a write',
      (call) => (call.method === 'PUT' ? s3Error(409, 'ConditionalRequestConflict') : call.forward()),
    ],
  ])('%s, the first time for each object, is retried', async ([, fault]) => {
    const seen = new Set();
    const once = (call) => {
      const name = `${call.method} ${call.url}`;
      return seen.has(name) ? call.forward() : seen.add(name) && fault(call);
    };
    await expectWhole(await publishThrough(once));
  });

  test('If-Match goes first as AWS documents it, with the ETag in quotes', async () => {
    const { calls } = await publishThrough();

    expect(calls.find(({ headers }) => headers['if-match']).headers['if-match']).toMatch(/^"[\da-f]{32}"$/);
    expect(calls.filter(({ method }) => method === 'PUT').every(isConditional)).toBe(true);
  });

  test('a store that refuses a bare ETag is still published to after a lost race', async () => {
    let raced = false;
    const strict = (call) => {
      const tag = call.headers['if-match'];
      if (!tag) return call.forward();
      if (!tag.startsWith('"')) return s3Error(400, 'InvalidArgument');
      if (raced) return call.forward(true);
      raced = true;
      return s3Error(412, 'PreconditionFailed');
    };
    await expectWhole(await publishThrough(strict));
  });

  test('a store that has no conditional writes is still published to', async () => {
    await expectWhole(
      await publishThrough((call) => (isConditional(call) ? s3Error(501, 'NotImplemented') : call.forward())),
    );
  });

  test('where conditions are ignored, an index entry that a rival overwrote is put back', async () => {
    let overwritten = false;
    const careless = async (call, site) => {
      if (call.method !== 'PUT') return call.forward();
      const key = '_index/linux-amd64.json';
      const before = await site.read(key);
      const answer = await call.forward(true);
      if (!overwritten && (await site.indexed()).includes('1.1')) {
        overwritten = true;
        await site.write(key, before);
      }
      return answer;
    };
    const published = await publishThrough(careless);

    expect(overwritten).toBe(true);
    await expectWhole(published);
  });
}
