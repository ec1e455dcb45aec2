// Files that begin as native executables do. They cannot be run.

export function elf(arch) {
  const file = Buffer.alloc(256);
  file.write('\x7fELF', 'latin1');
  file.set([arch.endsWith('64') ? 2 : 1, 1, 1], 4);
  file.writeUInt16LE({ 386: 3, arm: 40, amd64: 62, arm64: 183 }[arch], 18);
  return file;
}

export function machO(arch) {
  const file = Buffer.alloc(256);
  file.writeUInt32LE(0xfeedfacf);
  file.writeUInt32LE({ amd64: 0x01000007, arm64: 0x0100000c }[arch], 4);
  return file;
}

export function pe(arch) {
  const file = Buffer.alloc(256);
  file.write('MZ');
  file.writeUInt32LE(128, 60);
  file.write('PE', 128);
  file.writeUInt16LE({ 386: 0x14c, amd64: 0x8664, arm64: 0xaa64 }[arch], 132);
  return file;
}
