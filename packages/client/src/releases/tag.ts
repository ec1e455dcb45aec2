import type SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';

export interface TagVersion {
  /** As the tag spells it, without the prefix. */
  version: string;
  semver: SemVer;
}

const THREE_NUMBERS = /(?<!\d\.?)\d+\.\d+\.\d+(?:[-+][\dA-Za-z.+-]+)?$/;
const TWO_NUMBERS = /(?<!\d\.?)\d+\.\d+(?:[-+][\dA-Za-z.+-]+)?$/;

/** The semantic version that a tag ends in, after any prefix. Two numbers are ordered as if a third were 0. */
export function parseTag(tag: string): TagVersion | undefined {
  const version = (THREE_NUMBERS.exec(tag) ?? TWO_NUMBERS.exec(tag))?.[0];
  const semver = parse(version?.replace(/^\d+\.\d+(?=$|[-+])/, '$&.0'), { loose: true });
  return version && semver ? { version, semver } : undefined;
}

/** `v1.2.0` and `1.2.0+linux` both name 1.2.0, but `1.2.0+1` does not name `1.2.0+2`. */
export function isSameVersion(one: string, other: string): boolean {
  const [a, b] = [one, other].map((text) => parseTag(text)?.semver);
  if (!a || !b || a.compare(b) !== 0) return false;
  return a.build.length === 0 || b.build.length === 0 || a.compareBuild(b) === 0;
}
