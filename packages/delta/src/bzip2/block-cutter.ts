/** bzip2's own limit at its highest level. */
const BLOCK_SIZE = 899_981;
const LONGEST_RUN = 255;

/** bzip2's first step: cuts bytes into blocks, writing each run as four bytes and a count of further ones. */
export class BlockCutter {
  readonly #blocks: Uint8Array[] = [];
  readonly #block = new Uint8Array(BLOCK_SIZE);
  #filled = 0;
  #byte = -1;
  #run = 0;

  add(byte: number, times: number): void {
    if (byte !== this.#byte) {
      this.#flush();
      this.#byte = byte;
    }
    this.#run += times;
  }

  finish(): Uint8Array[] {
    this.#flush();
    if (this.#filled > 0) this.#blocks.push(this.#block.slice(0, this.#filled));
    return this.#blocks;
  }

  #flush(): void {
    const block = this.#block;
    let filled = this.#filled;
    for (let left = this.#run; left > 0; left -= LONGEST_RUN) {
      if (filled > BLOCK_SIZE - 5) {
        this.#blocks.push(block.slice(0, filled));
        filled = 0;
      }
      for (let copies = Math.min(left, 4); copies > 0; copies--) block[filled++] = this.#byte;
      if (left >= 4) block[filled++] = Math.min(left, LONGEST_RUN) - 4;
    }
    this.#filled = filled;
    this.#run = 0;
  }
}
