// The headers of a program with one section of code and one of data, each given as `{ start, size, address }`.

export const HEADERS_SIZE = 1024;

function writer() {
  const bytes = Buffer.alloc(HEADERS_SIZE);
  const put = (at, width, ...values) => {
    for (const [index, value] of values.entries()) bytes.writeUIntLE(value, at + index * width, Math.min(width, 6));
  };
  return { bytes, put };
}

function elf(cpu, base, text, data) {
  const { bytes, put } = writer();
  const width = cpu.endsWith('64') ? 8 : 4;
  const [programsAt, sectionsAt, namesAt] = [64, 256, 512];
  const [programSize, sectionSize] = width === 8 ? [56, 64] : [32, 40];
  bytes.write('\x7fELF', 'latin1');
  put(4, 1, width / 4, 1, 1);
  put(16, 2, 2, { x64: 62, arm64: 183, arm: 40, thumb: 40 }[cpu]);
  put(24, width, text.address, programsAt, sectionsAt);
  put(30 + 3 * width, 2, programSize, 2, sectionSize, 4, 3);
  for (const [index, { start, size, address }] of [
    { start: 0, size: text.start + text.size, address: base },
    data,
  ].entries()) {
    const at = programsAt + index * programSize;
    put(at, 4, 1);
    put(at + (width === 8 ? 4 : 24), 4, index === 0 ? 5 : 4);
    put(at + width, width, start, address, address, size, size);
  }
  bytes.write('\0.text\0.rodata\0.shstrtab', namesAt);
  for (const [index, [name, type, flags, { start, size, address }]] of [
    [1, 1, 6, text],
    [7, 1, 2, data],
    [15, 3, 0, { start: namesAt, size: 25, address: 0 }],
  ].entries()) {
    const at = sectionsAt + (index + 1) * sectionSize;
    put(at, 4, name, type);
    put(at + 8, width, flags, address, start, size);
  }
  return bytes;
}

function pe(cpu, base, text, data) {
  const { bytes, put } = writer();
  bytes.write('MZ');
  put(60, 4, 64);
  bytes.write('PE', 64);
  put(68, 2, { x64: 0x8664, arm64: 0xaa64 }[cpu], 2);
  put(84, 2, 240, 0x22, 0x20b);
  put(112, 8, base);
  for (const [at, name, flags, { start, size, address }] of [
    [328, '.text', 0x60000020, text],
    [368, '.rdata', 0x40000040, data],
  ]) {
    bytes.write(name, at);
    put(at + 8, 4, size, address - base, size, start, 0, 0, 0, flags);
  }
  return bytes;
}

function machO(cpu, base, text, data) {
  const { bytes, put } = writer();
  put(0, 4, 0xfeedfacf, { x64: 0x01000007, arm64: 0x0100000c }[cpu], 0, 2, 2, 304);
  for (const [at, segmentName, segment, name, flags, section] of [
    [32, '__TEXT', { start: 0, size: text.start + text.size, address: base }, '__text', 0x80000400, text],
    [184, '__DATA_CONST', data, '__rodata', 0, data],
  ]) {
    put(at, 4, 0x19, 152);
    bytes.write(segmentName, at + 8);
    put(at + 24, 8, segment.address, segment.size, segment.start, segment.size);
    put(at + 64, 4, 1);
    bytes.write(name, at + 72);
    put(at + 104, 8, section.address, section.size, section.start);
    put(at + 136, 4, flags);
  }
  return bytes;
}

export const containers = {
  elf: { base: 0x400000, headers: elf },
  pe: { base: 0x140000000, headers: pe },
  macho: { base: 0x100000000, headers: machO },
};
