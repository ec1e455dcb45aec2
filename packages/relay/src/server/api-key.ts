import { timingSafeEqual } from 'node:crypto';

/** Always compares the key's whole length, so that timing tells neither how much of a guess was right nor that length. */
export function keyChecker(apiKey: string): (given: unknown) => boolean {
  const key = Buffer.from(apiKey);
  return (given) => {
    const guess = Buffer.from(typeof given === 'string' ? given : '');
    const sameLength = guess.length === key.length;
    return timingSafeEqual(sameLength ? guess : key, key) && sameLength;
  };
}
