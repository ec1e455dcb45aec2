import { stripVTControlCharacters } from 'node:util';

/** Text from a server, less all that could steer a terminal or reorder a line. Line ends and tabs stay. */
export function printable(text: string): string {
  return stripVTControlCharacters(text).replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, '');
}
