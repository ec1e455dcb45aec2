import { setTimeout } from 'node:timers/promises';
import { errorIn } from '../update/result.ts';
import type { Report } from './each-program.ts';

/** Repeats a round until SIGINT or SIGTERM, which end a download at once and let a hook finish. */
export async function loop(interval: number, round: (signal: AbortSignal) => Promise<Report[]>): Promise<void> {
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
  for (let failures = 0; !stop.signal.aborted; ) {
    failures = (await round(stop.signal)).some(errorIn) ? failures + 1 : 0;
    const wait = failures > 0 ? Math.min(60_000 * 2 ** (failures - 1), interval) : interval;
    // The jitter keeps a fleet that started together from asking together.
    await setTimeout(wait * (0.9 + 0.2 * Math.random()), undefined, { signal: stop.signal }).catch(() => undefined);
  }
}
