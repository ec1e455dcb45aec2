const ROOM = 2 ** 20;

/**
 * Starts to read a body at once, and keeps ahead of its consumer by a bounded amount. A stream that fails drops what it
 * has buffered, so the bytes that came just before a cut would otherwise be lost while the consumer waits for the disk.
 * Gives a function that resolves to the next piece, or to `undefined` at the end. A failure follows the last piece.
 */
export function readAhead(body: AsyncIterable<Uint8Array>): () => Promise<Uint8Array | undefined> {
  const queue: Uint8Array[] = [];
  let held = 0;
  let ended = false;
  // Only one side can be waiting: the reader on a full queue, or the consumer on an empty one.
  let wake = (): void => {};
  const otherSide = (): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
    });

  async function fill(): Promise<void> {
    try {
      for await (const piece of body) {
        queue.push(piece);
        held += piece.length;
        wake();
        while (held >= ROOM) await otherSide();
      }
    } finally {
      ended = true;
      wake();
    }
  }

  const filling = fill();
  // A reply may be closed unread.
  filling.catch(() => {});

  return async () => {
    while (queue.length === 0 && !ended) await otherSide();
    const piece = queue.shift();
    if (piece) held -= piece.length;
    else await filling;
    wake();
    return piece;
  };
}
