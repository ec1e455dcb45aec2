/**
 * Always compares the key's whole length, with no branch on its content, so that timing tells neither how much of a guess
 * was right nor that length. `timingSafeEqual` would need a Buffer for each request, which shows in the benchmark.
 */
export function keyChecker(apiKey: string): (given: string | undefined) => boolean {
  // Node reads header values as Latin-1.
  const key = Buffer.from(apiKey);
  return (given = '') => {
    const guess = given || '\0';
    let difference = given.length ^ key.length;
    for (let at = 0; at < key.length; at++) difference |= key[at] ^ guess.charCodeAt(at % guess.length);
    return difference === 0;
  };
}
