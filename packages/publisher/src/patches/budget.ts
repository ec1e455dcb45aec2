import { availableParallelism, totalmem } from 'node:os';

interface Waiter {
  memory: number;
  start(): void;
}

/** Runs heavy tasks in order, as many at once as there are cores and as fit in a memory budget. */
export class Budget {
  readonly memory: number;
  readonly threads: number;
  readonly #waiting: Waiter[] = [];
  #used = 0;
  #running = 0;

  constructor(memory = defaultMemory(), threads = availableParallelism()) {
    this.memory = memory;
    this.threads = threads;
  }

  /** A task that needs more than the whole budget runs alone. It is told how many threads to use. */
  async run<Result>(memory: number, task: (threads: number) => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      this.#waiting.push({ memory, start });
      this.#admit();
    });
    try {
      // Twice its share, since no task keeps all of its threads busy.
      return await task(Math.min(this.threads, Math.ceil((2 * this.threads) / this.#running)));
    } finally {
      this.#used -= memory;
      this.#running--;
      this.#admit();
    }
  }

  #admit(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (this.#running >= this.threads || (this.#running > 0 && this.#used + next.memory > this.memory)) return;
      this.#waiting.shift();
      this.#used += next.memory;
      this.#running++;
      next.start();
    }
  }
}

/** Three quarters of what the machine, or its container, has. */
function defaultMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) * 0.75;
}
