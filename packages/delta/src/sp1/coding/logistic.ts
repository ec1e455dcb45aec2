/** Log-odds are in 256ths, and go no further than this either way. */
export const MOST_ODDS = 2815;

export interface Logistic {
  /** The chance in 65536ths, at log-odds plus `MOST_ODDS`. */
  squash: Uint16Array;
  /** The log-odds, at a chance in 4096ths. */
  stretch: Int16Array;
}

/** Built from whole numbers, since `Math.exp` may differ in its last bit from one machine to the next. */
export function logisticTables(): Logistic {
  const squash = new Uint16Array(2 * MOST_ODDS + 1);
  // `against` is 2^30 times e to the power of minus the log-odds.
  for (let odds = 0, against = 2 ** 30; odds <= MOST_ODDS; odds++) {
    const chance = Math.floor(2 ** 46 / (2 ** 30 + against));
    squash[MOST_ODDS + odds] = chance;
    squash[MOST_ODDS - odds] = 65_536 - chance;
    against -= Math.floor((against * 2) / 513);
  }
  const stretch = new Int16Array(4096);
  for (let chance = 0, at = 0; chance < 4096; chance++) {
    while (squash[at] < chance * 16 + 8) at++;
    stretch[chance] = at - MOST_ODDS;
  }
  return { squash, stretch };
}
