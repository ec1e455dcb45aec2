export interface Bits {
  bytes: Uint8Array;
  count: number;
}

/** Writes bits, highest first, into a buffer that is known to be large enough. */
export class BitWriter {
  readonly #bytes: Uint8Array;
  #at = 0;
  #held = 0;
  #heldCount = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  /** At most 24 bits. */
  write(value: number, count: number): void {
    const held = (this.#held << count) | value;
    let left = this.#heldCount + count;
    while (left >= 8) {
      left -= 8;
      this.#bytes[this.#at++] = held >> left;
    }
    this.#held = held;
    this.#heldCount = left;
  }

  write32(value: number): void {
    this.write(value >>> 16, 16);
    this.write(value & 0xffff, 16);
  }

  append({ bytes, count }: Bits): void {
    const [whole, rest] = [count >> 3, count & 7];
    for (let at = 0; at < whole; at++) this.write(bytes[at], 8);
    if (rest > 0) this.write(bytes[whole] >> (8 - rest), rest);
  }

  finish(): Bits {
    const count = this.#at * 8 + this.#heldCount;
    this.write(0, -count & 7);
    return { bytes: this.#bytes.slice(0, this.#at), count };
  }
}
