import { expect, test } from 'vitest';
import { siteAt } from '../../store-contract/site.ts';
import { selfpatch } from '../../support/commands.ts';
import { awsEnv, bucketPlace, faultProxy, s3, s3Error } from '../support/s3.ts';

const through = async (handle) => ({ AWS_ENDPOINT_URL: (await faultProxy(handle)).url });

async function denyWrites({ Bucket }) {
  const Statement = [{ Effect: 'Deny', Principal: '*', Action: 's3:PutObject', Resource: `arn:aws:s3:::${Bucket}/*` }];
  await s3.putBucketPolicy({ Bucket, Policy: JSON.stringify({ Version: '2012-10-17', Statement }) });
}

export function failures() {
  test.for([
    ['no such bucket', /no bucket .*, so create it/, ({ Bucket }) => s3.deleteBucket({ Bucket }).then(() => ({}))],
    ['denied', /denied, so grant .* s3:PutObject/, denyWrites],
    ['a wrong secret', /refused .*AWS_SECRET_ACCESS_KEY/, () => ({ AWS_SECRET_ACCESS_KEY: 'wrong-secret' })],
    [
      'no credentials',
      /no AWS credentials .* set AWS_ACCESS_KEY_ID/,
      () => ({ AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined }),
    ],
    [
      'wrong region',
      /not in region us-east-1, so give --region eu-west-2/,
      () => through(() => s3Error(301, 'PermanentRedirect', { 'x-amz-bucket-region': 'eu-west-2' })),
    ],
    ['endpoint down', /127\.0\.0\.1:\d+ cannot be reached .* check --endpoint/, () => through(() => undefined)],
    [
      'a web server at the endpoint',
      /answered 404 .* check -o and --endpoint/,
      () => through(() => ({ status: 404, body: '<html>Not here</html>' })),
    ],
  ])('%s: one sentence, with the cause and the remedy', async ([, says, arrange]) => {
    const site = siteAt(await bucketPlace());
    const env = { ...awsEnv, ...(await arrange(site)) };
    const { status, stderr } = await selfpatch([...site.publishArgs('1.0'), '-o', site.output], { env });

    expect(status).toBe(1);
    expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(says)]);
    expect(stderr).not.toMatch(/(test|wrong)-secret/);
  });
}
