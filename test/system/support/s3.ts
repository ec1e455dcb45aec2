import { randomBytes } from 'node:crypto';
import { createServer, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';
import { bin, mustRun, root, start } from '../../support/commands.ts';
import { listen } from '../../support/server.ts';

export const endpoint = 'http://127.0.0.1:17480';
const credentials = { accessKeyId: 'test', secretAccessKey: 'test-secret' };

export const awsEnv = {
  AWS_ENDPOINT_URL: endpoint,
  AWS_REGION: 'us-east-1',
  AWS_ACCESS_KEY_ID: credentials.accessKeyId,
  AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_CONFIG_FILE: '/dev/null',
  AWS_SHARED_CREDENTIALS_FILE: '/dev/null',
};

export const s3 = new S3({
  endpoint,
  credentials,
  region: 'us-east-1',
  forcePathStyle: true,
  requestChecksumCalculation: 'WHEN_REQUIRED',
});

/** Starts Ceph's gateway, points this process's SDK at it alone, and resolves to the function that stops it. */
export async function startCeph() {
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name];
  Object.assign(process.env, awsEnv);
  const control = (verb) =>
    mustRun('bash', [join(root, 'test/system/s3-server'), verb], {
      env: { S3_SERVER_HOME: join(tmpdir(), 's3-server') },
    });
  await control('start');
  return () => control('stop');
}

/** An empty place for a tree, in a new bucket that anyone may read. */
export async function bucketPlace() {
  const Bucket = `test-${randomBytes(6).toString('hex')}`;
  const at = (key) => ({ Bucket, Key: `myapp/${key}` });
  const Statement = [{ Effect: 'Allow', Principal: '*', Action: 's3:GetObject', Resource: `arn:aws:s3:::${Bucket}/*` }];
  await s3.createBucket({ Bucket });
  await s3.putBucketPolicy({ Bucket, Policy: JSON.stringify({ Version: '2012-10-17', Statement }) });
  return {
    Bucket,
    output: `s3://${Bucket}/myapp`,
    url: `${endpoint}/${Bucket}/`,
    env: awsEnv,
    read: async (key) => buffer((await s3.getObject(at(key))).Body),
    write: (key, Body) => s3.putObject({ ...at(key), Body }),
    remove: (key) => s3.deleteObject(at(key)),
    async keys() {
      const keys = [];
      for await (const { Contents = [] } of paginateListObjectsV2({ client: s3 }, { Bucket, Prefix: 'myapp/' })) {
        keys.push(...Contents.map(({ Key }) => Key.slice('myapp/'.length)));
      }
      return keys.sort();
    },
    killedAfter,
  };
}

async function killedAfter(changes, args) {
  let [left, turn] = [changes, Promise.resolve()];
  const proxy = await faultProxy((call) => {
    if (call.method === 'GET') return call.forward();
    // One change at a time, so that none lands after the kill.
    turn = turn.then(async () => {
      if (left === 0) return;
      const answer = await call.forward();
      if (answer.status < 300 && --left === 0) job.child.kill('SIGKILL');
      return left > 0 ? answer : undefined;
    });
    return turn;
  });
  const job = start(process.execPath, [bin('selfpatch'), ...args, '--endpoint', proxy.url], { env: awsEnv });
  return job.done;
}

/**
 * Stands before the gateway. `handle({ method, url, headers, forward })` gives `{ status, headers, body, cutAfter }`,
 * its own or from `forward()`, or nothing to drop the connection. `forward(true)` signs the request anew without
 * its conditions.
 */
export async function faultProxy(handle = (call) => call.forward()) {
  const calls = [];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const forward = (unconditional) =>
      unconditional ? putPlainly(url, body) : relay({ method, path: url, headers }, body);
    calls.push({ method, url, headers });
    const answer = await handle({ method, url, headers, forward });
    if (!answer) return void response.destroy();
    response.writeHead(answer.status, answer.headers);
    if (answer.cutAfter === undefined) response.end(answer.body);
    else response.write(answer.body.subarray(0, answer.cutAfter), () => response.destroy());
  });
  return { calls, url: `http://127.0.0.1:${await listen(server)}` };
}

export const s3Error = (status, code, headers = {}) => ({
  status,
  headers: { 'content-type': 'application/xml', ...headers },
  body: `<?xml version="1.0" encoding="UTF-8"?><Error><Code>${code}</Code><Message>${code}</Message></Error>`,
});

const relay = (options, body) =>
  new Promise((resolve, reject) => {
    request(endpoint, options, async (answer) =>
      resolve({ status: answer.statusCode, headers: answer.headers, body: await buffer(answer) }),
    )
      .on('error', reject)
      .end(body);
  });

async function putPlainly(url, Body) {
  const [, Bucket, ...path] = decodeURIComponent(url.split('?')[0]).split('/');
  return { status: 200, headers: { etag: (await s3.putObject({ Bucket, Key: path.join('/'), Body })).ETag } };
}
