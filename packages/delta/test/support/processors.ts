// Machine code, 16 bytes at a time. Each function takes the address `here` and its target `to`, and gives up to four
// words. `plain` makes a word that refers to nothing out of any number, and fills the rest.

const page = (address) => Math.floor(address / 4096);
const adrp = (here, to) => {
  const pages = page(to) - page(here);
  return 0x90000001 | ((pages & 3) << 29) | (((pages >> 2) & 0x7ffff) << 5);
};
const armHalf = (opcode, half) => opcode | ((half & 0xf000) << 4) | (half & 0xfff);

function thumbBranch(kind, offset) {
  const sign = (offset >> 24) & 1;
  const upper = (((~(offset >> 23) ^ sign) & 1) << 29) | (((~(offset >> 22) ^ sign) & 1) << 27);
  return kind | upper | (sign << 10) | ((offset >> 12) & 0x3ff) | (((offset >> 1) & 0x7ff) << 16);
}

export const processors = {
  x64: {
    plain: (number) => 0x00458b48 | (number << 24),
    calls: [
      (here, to) => [0xe8df8948, to - here - 8],
      (here, to) => [0xe9df8948, to - here - 8],
      (here, to) => [0x840fc085, to - here - 8],
    ],
    loads: [(here, to) => [0x3d8d4890, to - here - 8], (_, to) => [0xbfc03148, to]],
  },
  arm64: {
    plain: (number) => 0x8b000000 | (number & 0x1f03ff),
    calls: [
      (here, to) => [0x94000000 | (((to - here) >> 2) & 0x3ffffff)],
      (here, to) => [0x54000000 | ((((to - here) >> 2) & 0x7ffff) << 5)],
    ],
    loads: [
      (here, to) => [adrp(here, to), 0x91000021 | ((to & 0xfff) << 10)],
      (here, to) => [adrp(here, to), 0xf9400020 | ((to & 0xff8) << 7)],
    ],
  },
  arm: {
    plain: (number) => 0xe0800000 | (number & 0x7700f),
    calls: [(here, to) => [0xeb000000 | (((to - here - 8) >> 2) & 0xffffff)]],
    loads: [
      (_, to) => [armHalf(0xe3000000, to), armHalf(0xe3400000, to >> 16)],
      (here, to) => [0xe59f0004, 0xe08f0000, 0xea000000, to - here - 12],
      (_, to) => [0xe59f0000, 0xea000000, to],
    ],
  },
  thumb: {
    plain: (number) => 0x18001800 | (number & 0x01ff01ff),
    calls: [
      (here, to) => [thumbBranch(0xd000f000, to - here - 4)],
      (here, to) => [0xbf004620, thumbBranch(0xc000f000, to - here - 8)],
      (here, to) => [thumbBranch(0x9000f000, to - here - 4)],
    ],
    loads: [
      (here, to) => [0x44784801, 0xbf00e002, to - here - 6],
      (here, to) => [0x0004f8df, 0xe0014478, to - here - 8],
      (_, to) => [0xbf004801, 0xbf00e002, to],
    ],
  },
};
