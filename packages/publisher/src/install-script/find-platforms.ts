/** The shell functions that name the builds a machine can run. The names are those that `publish` gives. */
export const FIND_PLATFORMS = String.raw`
# Sets platforms, best first.
find_platforms() {
  kernel=$(uname -s) machine=$(uname -m)
  os=$(printf '%s\n' "$kernel" | awk '{ print tolower($0) }')
  case $os in
    mingw*-arm64 | msys*-arm64 | cygwin*-arm64) os=windows machine=arm64 ;;
    mingw* | msys* | cygwin* | windows*) os=windows ;;
    sunos) os=solaris ;;
    # Under Rosetta, uname says x86_64.
    darwin) [ "$(sysctl -n sysctl.proc_translated 2>/dev/null)" != 1 ] || machine=arm64 ;;
  esac
  case $machine in
    x86_64 | amd64 | i86pc) cpus=amd64 ;;
    i?86 | x86) cpus=386 ;;
    aarch64 | arm64) cpus=arm64 ;;
    armv5*) cpus='armv5 arm' ;;
    armv6*) cpus='armv6 armv5 arm' ;;
    arm*) cpus='armv7 arm armv6 armv5' ;;
    loongarch64) cpus=loong64 ;;
    mips | mips64) cpus=$machine; [ "$(elf_byte 5)" != 1 ] || cpus=$cpus'le' ;;
    *) cpus=$machine ;;
  esac
  case $os-$cpus in
    darwin-arm64) cpus='arm64 universal amd64' ;;
    darwin-amd64) cpus='amd64 universal' ;;
    windows-arm64) cpus='arm64 amd64 386' ;;
    windows-amd64) cpus='amd64 386' ;;
    # A Raspberry Pi often runs a 64-bit kernel under a system that has only 32-bit libraries.
    linux-arm64) if is_32_bit; then cpus='armv7 arm armv6 armv5'; fi ;;
    linux-amd64) if is_32_bit; then cpus=386; fi ;;
  esac
  plain='' musl=''
  for cpu in $cpus; do plain="$plain$os-$cpu " musl="$musl$os-$cpu-musl "; done
  if [ "$os" != linux ]; then platforms=$plain
  elif is_musl; then platforms=$musl$plain libc=musl
  else platforms=$plain$musl
  fi
  platforms=$platforms'any'
}

elf_byte() { od -An -tu1 -j "$1" -N 1 /bin/sh 2>/dev/null | awk 'NF { print $1 }'; }

is_32_bit() {
  if has getconf; then [ "$(getconf LONG_BIT 2>/dev/null)" = 32 ]; else [ "$(elf_byte 4)" = 1 ]; fi
}

# The loader alone proves little, since musl can be installed beside glibc.
is_musl() {
  if has ldd; then ldd --version 2>&1 | grep -q musl; else ls /lib/ld-musl-* >/dev/null 2>&1; fi
}

warn_of_doubt() {
  case $libc:$platform in
    *-musl | *:any) ;;
    musl:*) say "There is no musl build. $platform runs here only if it is linked statically." ;;
  esac
  case $cpus:$platform in
    armv[56]*-arm | armv[56]*-arm-musl) say "There is no build for $machine. $platform may need a newer processor." ;;
  esac
}
`;
