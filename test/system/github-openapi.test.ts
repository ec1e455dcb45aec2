import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { mustRun, root } from '../support/commands.ts';
import { commitOf, github } from '../support/github.ts';
import { scratch } from '../support/scratch.ts';
import { put, readJson } from '../support/trees.ts';
import { npm } from './support/npm.ts';

const version = '24.0.0';

/** Keeps the one file that is needed, since the package unpacks to 416 MB. */
async function description() {
  const kept = join(root, `.cache/octokit-openapi-${version}.json`);
  if (!existsSync(kept)) {
    const cwd = scratch();
    const { stdout } = await npm(['pack', `@octokit/openapi@${version}`], { cwd });
    mkdirSync(dirname(kept), { recursive: true });
    const member = 'package/generated/api.github.com.json';
    await mustRun('tar', ['-xzf', basename(stdout.trim()), member], { cwd });
    put(`${kept}.part`, JSON.stringify(readJson(cwd, member)));
    renameSync(`${kept}.part`, kept);
  }
  return readJson(kept);
}

const resolve = (api, node) =>
  node.$ref
    ? node.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], api)
    : node;

/** The stand-in leaves out fields that nobody reads, but may not have one that GitHub lacks or types otherwise. */
function faultsIn(api, value, node, path = '') {
  const schema = node && resolve(api, node);
  if (!schema) return [`${path} is not GitHub's`];
  if (value === null) return schema.nullable ? [] : [`${path} is never null`];
  const type = Array.isArray(value) ? 'array' : Number.isInteger(value) ? 'integer' : typeof value;
  if (type !== schema.type || schema.enum?.includes(value) === false) return [`${path} cannot be ${value}`];
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, each]) =>
    faultsIn(api, each, schema.items ?? schema.properties[key], `${path}/${key}`),
  );
}

test("the stand-in's paths, statuses and fields are in GitHub's own description", async () => {
  const api = await description();
  const host = await github({ pageSize: 2 });
  host.commits('main', ['a', 'b']);
  host.release('v1.0.0', { assets: { file: 'x' }, digests: false });
  const { assets } = host.release('v1.1.0', { assets: { file: 'x' }, notes: 'Notes.', prerelease: true });
  host.release('v1.2.0', { draft: true });
  const values = { owner: 'acme', repo: 'myapp', tag: 'v1.0.0', asset_id: assets[0].id };
  const ask = (path, more, headers) =>
    fetch(host.url + path.replace(/{(\w+)}/g, (_, name) => ({ ...values, ...more })[name]), {
      headers: { authorization: 'Bearer good-token', ...headers },
      redirect: 'manual',
    });

  const repo = '/repos/{owner}/{repo}';
  for (const [path, more, status = 200] of [
    ['/rate_limit'],
    [repo],
    [repo, { repo: 'absent' }, 404],
    [`${repo}/releases`],
    [`${repo}/releases/tags/{tag}`],
    [`${repo}/releases/tags/{tag}`, { tag: 'absent' }, 404],
    [`${repo}/releases/assets/{asset_id}`],
    [`${repo}/compare/{basehead}`, { basehead: `${commitOf('a')}...main` }],
    [`${repo}/compare/{basehead}`, { basehead: `${commitOf('absent')}...main` }, 404],
  ]) {
    const answer = await ask(path, more);
    const { schema } = resolve(api, api.paths[path].get.responses[status]).content['application/json'];
    expect([path, answer.status, faultsIn(api, await answer.json(), schema)]).toEqual([path, status, []]);
  }

  const download = `${repo}/releases/assets/{asset_id}`;
  const { status } = await ask(download, {}, { accept: 'application/octet-stream' });
  expect([status, status in api.paths[download].get.responses]).toEqual([302, true]);
  const { parameters, responses } = api.paths[`${repo}/releases`].get;
  expect(parameters.map((each) => resolve(api, each).name)).toEqual(expect.arrayContaining(['page', 'per_page']));
  expect(responses[200].headers).toHaveProperty('Link');
  expect(faultsIn(api, { tag: 'x', draft: 'no' }, api.components.schemas.release)).toHaveLength(2);
});
