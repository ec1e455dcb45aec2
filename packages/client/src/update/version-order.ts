import parse from 'semver/functions/parse.js';

/** False where either is no semantic version: hashes and names have no order. */
export function isLower(version: string, than: string): boolean {
  // A prefix such as `v` or `release-` is passed over.
  // Two numbers are read as three. One alone is not, since it may be a commit's hash.
  const [a, b] = [version, than].map((text) =>
    parse(text.replace(/^\D+(?=\d+\.\d)/, '').replace(/^\d+\.\d+(?=$|[-+])/, '$&.0'), { loose: true }),
  );
  return a !== null && b !== null && a.compare(b) < 0;
}
