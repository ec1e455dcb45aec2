/** Decodes a text file as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const [first, second] = buffer;
  const pairs = buffer.subarray(0, buffer.length & ~1);
  let text: string;
  // Every format read here begins with an ASCII character, so a zero beside it gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) text = pairs.toString('utf16le');
  else if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    text = Buffer.from(pairs).swap16().toString('utf16le');
  else text = buffer.toString('utf8');
  return text.replace(/^\uFEFF+/, '');
}

/** Milliseconds for an RFC 3339 time, else `undefined`. A time with no zone is local, as `date` and PowerShell mean it. */
export function parseTime(text: string): number | undefined {
  const match = /^(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([Zz]|[+-]\d\d:?\d\d)?$/.exec(text.trim());
  if (!match) return undefined;
  const time = Date.parse(`${match[1]}T${match[2].replace(',', '.')}${match[3]?.toUpperCase() ?? ''}`);
  return Number.isNaN(time) ? undefined : time;
}

/** RFC 3339 in UTC, to the second. */
export function formatTime(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+Z$/, 'Z');
}
