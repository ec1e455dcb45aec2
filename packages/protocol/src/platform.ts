import { endianness } from 'node:os';

const SYSTEMS: Record<string, string> = {
  linux: 'linux',
  darwin: 'darwin|macos|macosx|mac|osx|apple',
  windows: 'windows|win|win32|win64',
  android: 'android',
  freebsd: 'freebsd',
  netbsd: 'netbsd',
  openbsd: 'openbsd',
  solaris: 'solaris|sunos',
  illumos: 'illumos',
  aix: 'aix',
};

const PROCESSORS: Record<string, string> = {
  amd64: 'amd64|x86[_-]64|x64|64-?bit',
  arm64: 'arm64|aarch64|armv8',
  arm: 'arm(?:[_-]?v?[567][a-z]*|hf|el|32)?',
  386: '386|i[3-6]86|x86|ia32|32-?bit',
  riscv64: 'riscv64(?:gc)?',
  ppc64le: 'ppc64le|powerpc64le',
  ppc64: 'ppc64|powerpc64',
  s390x: 's390x',
  loong64: 'loong64|loongarch64',
  mips64le: 'mips64le|mips64el',
  mips64: 'mips64',
  mipsle: 'mipsle|mipsel',
  mips: 'mips',
};

/** Where Node's name is not Go's. Every start needs this, and compiling the patterns above would take milliseconds. */
const NODE_NAMES: Record<string, string> = {
  win32: 'windows',
  sunos: 'solaris',
  x64: 'amd64',
  ia32: '386',
  mipsel: 'mipsle',
};

export interface PlatformParts {
  os: string;
  arch: string;
}

export interface SpelledPlatform extends PlatformParts {
  musl: boolean;
  /** 5, 6 or 7, where a 32-bit ARM name says so. */
  armVersion?: number;
}

/** Go's name for the platform that this process was built for. */
export function hostPlatform(): string {
  const arch = process.arch === 'ppc64' && endianness() === 'LE' ? 'ppc64le' : process.arch;
  return `${NODE_NAMES[process.platform] ?? process.platform}-${NODE_NAMES[arch] ?? arch}`;
}

/** The parts of one of Go's names; `undefined` for a platform of the user's own naming. */
export function splitPlatform(platform: string): PlatformParts | undefined {
  const [os, arch, ...more] = platform.split('-');
  return more.length === 0 && Object.hasOwn(SYSTEMS, os) && Object.hasOwn(PROCESSORS, arch) ? { os, arch } : undefined;
}

/** The platform that a file name spells in any of the usual ways, such as `myapp_Linux_x86_64`. */
export function platformInName(name: string): SpelledPlatform | undefined {
  // Rust's triples name both, as in aarch64-linux-android.
  const os = hasWord(name, 'android(?:eabi)?') ? 'android' : spelled(SYSTEMS, name);
  const implied = hasWord(name, 'win64') ? 'amd64' : hasWord(name, 'win32') ? '386' : undefined;
  const universal = os === 'darwin' && hasWord(name, 'universal2?|all') ? 'universal' : undefined;
  const arch = spelled(PROCESSORS, name) ?? implied ?? universal;
  if (!os || !arch) return undefined;
  const armVersion = arch === 'arm' ? /arm[_-]?v?([567])(?![\d.]\d)/i.exec(name)?.[1] : undefined;
  return { os, arch, musl: hasWord(name, 'musl\\w*|alpine'), armVersion: armVersion ? Number(armVersion) : undefined };
}

function spelled(table: Record<string, string>, name: string): string | undefined {
  // `386` sorts first among the keys, and its `x86` must not claim `x86_64`.
  const keys = Object.keys(table).sort((a, b) => Number(a === '386') - Number(b === '386'));
  return keys.find((key) => hasWord(name, table[key]));
}

function hasWord(name: string, pattern: string): boolean {
  return new RegExp(`(?<![a-z0-9])(?:${pattern})(?![a-z0-9])`, 'i').test(name);
}
