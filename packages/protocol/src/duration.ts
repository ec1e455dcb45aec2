const UNITS: Record<string, number> = { '': 1000, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Milliseconds for a time such as `45s`, else `undefined`. A bare number is seconds. Timers cannot wait much past 20d. */
export function toMilliseconds(text: string): number | undefined {
  const [, count, unit] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d|)$/.exec(text.trim()) ?? [];
  const milliseconds = Number(count) * UNITS[unit];
  return milliseconds <= 20 * UNITS.d ? milliseconds : undefined;
}
