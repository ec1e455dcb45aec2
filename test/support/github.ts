import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { listen, sendFile } from './server.ts';

/** The full hash of the commit that a test calls by a name. */
export const commitOf = (name) => createHash('sha1').update(name).digest('hex');

/**
 * A stand-in for GitHub with one repository. `url` is the API's root; assets redirect to a second origin.
 * - `release(tag, { assets: { name: bytes }, draft, prerelease, notes, commit, digests })` adds or replaces one.
 * - `commits(branch, names, parent)` adds commits in a row, and moves the branch to the last.
 * - `tokens` are the valid ones, `quota` is what is left to callers without one, and `pageSize` caps a page.
 * - `requests` and `downloads` record `{ path, headers, status }` of the API and of the second origin.
 * - Set `fault` to `(request, response) => true` to answer in the API's place.
 */
export async function github({ repo = 'acme/myapp', ...settings } = {}) {
  const host = {
    repo,
    isPrivate: false,
    tokens: ['good-token'],
    quota: 60,
    spentStatus: 403,
    resetAt: Math.floor(Date.now() / 1000) + 1800,
    pageSize: 100,
    releases: [],
    requests: [],
    downloads: [],
    fault: undefined,
    paths: () => host.requests.map(({ path }) => path),
    ...settings,
  };
  const [files, parents, refs] = [new Map(), new Map(), new Map()];
  let ids = 0;

  const serve = async (log, answer) => {
    const server = createServer((request, response) => {
      const url = new URL(request.url, `http://${request.headers.host}`);
      log.push({
        path: url.pathname + url.search,
        headers: request.headers,
        get status() {
          return response.statusCode;
        },
      });
      answer(request, response, url);
    });
    return `http://127.0.0.1:${await listen(server)}`;
  };
  const storage = await serve(host.downloads, (request, response, { pathname }) =>
    sendFile(request, response, files.get(Number(pathname.split('/')[1]))),
  );
  host.origin = await serve(host.requests, async (request, response, url) => {
    if (!(await host.fault?.(request, response))) answer(request, response, url);
  });
  host.url = `${host.origin}/api/v3`;
  const [api, web] = [`${host.url}/repos/${repo}`, `${host.origin}/${repo}`];

  host.commits = (branch, names, parent) => {
    let head = parent ? commitOf(parent) : refs.get(branch);
    for (const sha of names.map(commitOf)) {
      parents.set(sha, head);
      head = sha;
    }
    refs.set(branch, head);
  };

  host.release = (tag, { assets = {}, draft = false, prerelease = false, notes, commit, digests = true } = {}) => {
    const id = ++ids;
    const at = new Date(Date.UTC(2025, 0, 1, id)).toISOString().replace('.000', '');
    const toAsset = ([name, bytes]) => {
      files.set(++ids, Buffer.from(bytes));
      return {
        id: ids,
        url: `${api}/releases/assets/${ids}`,
        browser_download_url: `${web}/releases/download/${encodeURIComponent(tag)}/${encodeURIComponent(name)}`,
        name,
        state: 'uploaded',
        content_type: 'application/octet-stream',
        size: Buffer.byteLength(bytes),
        digest: digests ? `sha256:${createHash('sha256').update(bytes).digest('hex')}` : null,
        updated_at: at,
      };
    };
    const release = {
      id,
      url: `${api}/releases/${id}`,
      html_url: `${web}/releases/tag/${tag}`,
      tag_name: tag,
      target_commitish: 'main',
      name: tag,
      body: notes ?? null,
      draft,
      prerelease,
      created_at: at,
      published_at: draft ? null : at,
      assets: Object.entries(assets).map(toAsset),
    };
    host.releases = [release, ...host.releases.filter(({ tag_name }) => tag_name !== tag)];
    if (commit) refs.set(tag, commitOf(commit));
    return release;
  };

  function compare(range) {
    const history = (sha) => (sha ? [sha, ...history(parents.get(sha))] : []);
    const find = (ref) => refs.get(ref) ?? [...parents.keys()].find((sha) => sha.startsWith(ref));
    const [base, head] = range.split('...').map((ref) => history(find(ref)));
    if (!base.length || !head.length) return undefined;
    const ahead_by = head.filter((sha) => !base.includes(sha)).length;
    const behind_by = base.filter((sha) => !head.includes(sha)).length;
    const status = ahead_by ? (behind_by ? 'diverged' : 'ahead') : behind_by ? 'behind' : 'identical';
    return { status, ahead_by, behind_by, html_url: `${web}/compare/${range}` };
  }

  function answer(request, response, url) {
    const token = request.headers.authorization?.replace(/^(Bearer|token) /, '');
    const remaining = () => (token ? 5000 : host.quota);
    const json = (status, value, headers) => {
      const body = JSON.stringify(value);
      const etag = `W/"${createHash('md5').update(body).digest('hex')}"`;
      response.writeHead(status === 200 && request.headers['if-none-match'] === etag ? 304 : status, {
        'content-type': 'application/json; charset=utf-8',
        'x-ratelimit-limit': token ? 5000 : 60,
        'x-ratelimit-remaining': remaining(),
        'x-ratelimit-reset': host.resetAt,
        ...(status === 200 && { etag }),
        ...headers,
      });
      response.end(body);
    };
    const found = (value) => (value ? json(200, value) : json(404, { message: 'Not Found' }));
    const download = (asset) =>
      asset ? response.writeHead(302, { location: `${storage}/${asset.id}/file` }).end() : found();
    const visible = host.releases.filter(({ draft }) => token || !draft);
    const assets = visible.flatMap((release) => release.assets);
    const address = url.origin + url.pathname;

    // The web's download links cost no quota, and take no token.
    if (address.startsWith(web)) {
      return download(!host.isPrivate && assets.find((asset) => asset.browser_download_url === address));
    }
    if (token && !host.tokens.includes(token)) return json(401, { message: 'Bad credentials' });
    if (address === `${host.url}/rate_limit`) {
      return found({ resources: { core: { remaining: remaining(), reset: host.resetAt } } });
    }
    if (remaining() <= 0) return json(host.spentStatus, { message: 'API rate limit exceeded' });
    if (!token) host.quota--;
    if (!`${address}/`.startsWith(`${api}/`) || (host.isPrivate && !token)) return found();

    const path = decodeURIComponent(address.slice(api.length));
    if (path === '') return found({ full_name: repo, private: host.isPrivate, default_branch: 'main' });
    if (path.startsWith('/compare/')) return found(compare(path.slice('/compare/'.length)));
    if (path.startsWith('/releases/tags/')) {
      return found(visible.find(({ tag_name, draft }) => !draft && path === `/releases/tags/${tag_name}`));
    }
    if (path.startsWith('/releases/assets/')) {
      const asset = assets.find((each) => each.url === address);
      return request.headers.accept === 'application/octet-stream' ? download(asset) : found(asset);
    }
    if (path !== '/releases') return found();
    const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), host.pageSize);
    const [page, last] = [Number(url.searchParams.get('page') ?? 1), Math.ceil(visible.length / size)];
    const link = (to, rel) => `<${api}/releases?per_page=${size}&page=${to}>; rel="${rel}"`;
    const links = [page > 1 && link(page - 1, 'prev'), page < last && link(page + 1, 'next')].filter(Boolean);
    return json(200, visible.slice((page - 1) * size, page * size), links.length ? { link: links.join(', ') } : {});
  }

  return host;
}
