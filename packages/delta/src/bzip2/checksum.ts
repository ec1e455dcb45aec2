const BYTE_STEP = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

const step = (crc: number, byte: number): number => (crc << 8) ^ BYTE_STEP[(crc >>> 24) ^ byte];

/** A CRC is linear, so four look-ups pass over 1, 2, 4 … 128 zeros at once. Most of a diff block is zeros. */
const ZERO_STEPS = new Int32Array(8 * 1024);
for (let at = 0; at < ZERO_STEPS.length; at++) {
  const [power, crc] = [at >> 10, (at & 255) << (8 * ((at >> 8) & 3))];
  ZERO_STEPS[at] = power === 0 ? step(crc, 0) : overZeros(overZeros(crc, power - 1), power - 1);
}

function overZeros(crc: number, power: number): number {
  const at = power << 10;
  return (
    ZERO_STEPS[at + (crc & 255)] ^
    ZERO_STEPS[at + 256 + ((crc >> 8) & 255)] ^
    ZERO_STEPS[at + 512 + ((crc >> 16) & 255)] ^
    ZERO_STEPS[at + 768 + (crc >>> 24)]
  );
}

/** Carries the CRC of earlier bytes, which is 0 for none, over more of them. */
export function extendChecksum(checksum: number, bytes: Uint8Array): number {
  let crc = ~checksum;
  for (let at = 0; at < bytes.length; at++) crc = step(crc, bytes[at]);
  return ~crc;
}

/** The CRC of the bytes that a block stands for. */
export function checksumOf(block: Uint8Array): number {
  let crc = -1;
  for (let at = 0, last = -1, same = 0; at < block.length; at++) {
    const byte = block[at];
    if (same < 4) {
      same = byte === last ? same + 1 : 1;
      last = byte;
      crc = step(crc, byte);
      continue;
    }
    same = 0;
    if (last === 0)
      for (let left = byte; left !== 0; left &= left - 1) crc = overZeros(crc, 31 - Math.clz32(left & -left));
    else for (let left = byte; left > 0; left--) crc = step(crc, last);
  }
  return ~crc;
}
