import { AgentError } from '../errors.ts';

const UNITS: Record<string, number> = { '': 1000, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Milliseconds. A bare number is seconds. */
export function parseDuration(name: string, text: string): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d|)$/.exec(text.trim()) ?? [];
  const milliseconds = Number(count) * UNITS[unit];
  if (milliseconds >= 1 && milliseconds <= 20 * UNITS.d) return milliseconds;
  throw new AgentError(`${name} must be a time such as 30s, 15m or 6h, up to 20d, not ${JSON.stringify(text)}.`, 2);
}
