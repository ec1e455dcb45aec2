import { platformInName, type SpelledPlatform } from '@selfpatch/protocol';

/** What a name says about a build. */
export interface Build extends Partial<Omit<SpelledPlatform, 'musl'>> {
  libc?: 'gnu' | 'musl';
  /** The words that are neither platform nor version, such as `server`, `cuda` or `deb`. */
  variant: string;
}

const GNU = /^(gnu(eabi(hf)?)?|glibc)$/;
const FILLER = /^(unknown|pc|msvc|static|alpine|musl(eabi(hf)?)?|universal2?|all|v1)$/;
const SUFFIX = '([-+.](alpha|beta|rc|pre|dev|next|nightly|snapshot|g?[a-f\\d]{7,40})(\\.?\\d+)*)*';
const VERSION = new RegExp(`(?<![a-z\\d])v?\\d+(\\.\\d+)+${SUFFIX}(?![a-z\\d])`, 'g');

/** Reads `{cmd}_{os}_{arch}` and its kin, given without an ending. Gives nothing for another program's file. */
export function buildNamed(stem: string, cmdName: string, versions: string[]): Build | undefined {
  const [name, command] = [stem.toLowerCase(), commandOf(cmdName)];
  let rest = name.slice(command.length);
  if (!name.startsWith(command) || !/^([-_.]|$)/.test(rest)) return undefined;
  for (const version of versions.filter(Boolean).sort((a, b) => b.length - a.length)) {
    const literal = version.toLowerCase().replace(/\W/g, '\\$&');
    rest = rest.replace(new RegExp(`(?<!x86|\\d(?=\\.))[-_.]v?${literal}${SUFFIX}(?=[-_]|$|\\.\\D)`), '');
  }
  return readBuild(rest.replace(VERSION, ''));
}

export function readBuild(text: string): Build {
  const words = text
    .toLowerCase()
    .replace(/x86[-_]64/, 'amd64')
    .replace(/(32|64)-bit/, '$1bit')
    .replace(/arm[-_]v?([567])(?!\d)/, 'armv$1')
    .split(/[-_. ]+/)
    .filter(Boolean);
  const spelled = platformInName(words.join('-'));
  if (!spelled) return { variant: words.join('-') };
  const { os, arch, musl, armVersion } = spelled;
  return {
    os,
    arch,
    // These two are Debian's names.
    armVersion: armVersion ?? (words.includes('armhf') ? 7 : words.includes('armel') ? 5 : undefined),
    libc: musl ? 'musl' : words.some((word) => GNU.test(word)) ? 'gnu' : undefined,
    variant: words.filter((word) => !isPlatformWord(word)).join('-'),
  };
}

export function commandOf(cmdName: string): string {
  return cmdName.toLowerCase().replace(/^.*\/|\.exe$/g, '');
}

function isPlatformWord(word: string): boolean {
  return GNU.test(word) || FILLER.test(word) || !!(platformInName(`${word}-amd64`) ?? platformInName(`linux-${word}`));
}
