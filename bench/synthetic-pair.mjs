import { createCipheriv } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';

const PIECE = 1e6;

/** Noise that gzip takes to a third, as it does a program. In the new file about one byte in 300 differs. */
export function syntheticPair(folder, name, size) {
  const [old, next] = ['old', 'new'].map((side) => join(folder, `${size}.${side}`));
  const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  for (let written = 0; written < size; written += PIECE) {
    const piece = noise.update(Buffer.alloc(PIECE));
    for (let at = 0; at < PIECE; at += 1000) piece.fill(0, at, at + 667);
    appendFileSync(old, piece);
    for (let at = 800; at < PIECE; at += 1000) for (const offset of [0, 8, 16]) piece[at + offset]++;
    appendFileSync(next, piece);
  }
  return { name, platform: 'linux-amd64', old, next };
}
