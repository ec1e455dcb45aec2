import { execFile } from 'node:child_process';
import { homedir } from 'node:os';
import { promisify } from 'node:util';
import { isMeantFor, isToken, type Token, tokenInEnvironment } from '../token.ts';

/** The user's token for this API, from the environment or else from git's settings. */
export async function findToken(root: string): Promise<Token | undefined> {
  const { GH_HOST, GITHUB_API_URL, GITHUB_SERVER_URL } = process.env;
  const isMeant = isMeantFor(root, [GH_HOST, GITHUB_API_URL, GITHUB_SERVER_URL], 'github.com');
  return (isMeant ? tokenInEnvironment(['GITHUB_TOKEN', 'GH_TOKEN']) : undefined) ?? tokenInGit(root);
}

async function tokenInGit(root: string): Promise<Token | undefined> {
  const settings = await readGitSettings().catch(() => '');
  const [value, host] = ['token', 'host'].map((key) =>
    [...settings.matchAll(new RegExp(`^github\\.${key} (.*)$`, 'gm'))].at(-1)?.[1].trim(),
  );
  return isToken(value) && isMeantFor(root, [host], 'github.com')
    ? { value, foundIn: "git's github.token" }
    : undefined;
}

/** The current folder may be anyone's, so neither its settings nor, on Windows, its git.exe may be used. */
async function readGitSettings(): Promise<string> {
  const args = ['config', '--global', '--includes', '--get-regexp', '^github\\.(token|host)$'];
  return (await promisify(execFile)('git', args, { cwd: homedir(), timeout: 2000, windowsHide: true })).stdout;
}
