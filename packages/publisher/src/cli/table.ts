export function formatSize(bytes: number | undefined): string {
  if (bytes === undefined) return '?';
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** The cells for one release's patches, a row for each: from, format, size, and the share of the .gz that it saves. */
export function patchCells(
  patches: { from: string; format: string; size: number }[],
  gzSize: number | undefined,
): string[][] {
  if (patches.length === 0) return [[]];
  const saved = (size: number): string =>
    gzSize ? `${(Math.floor(1000 * (1 - size / gzSize)) / 10).toFixed(1)}%` : '?';
  return patches.map(({ from, format, size }) => [from, format, formatSize(size), saved(size)]);
}

export const PATCH_HEADINGS = ['patch from', 'format', 'patch', 'saves'];

/** Puts `lead` before the first row, and blanks before the others. */
export const under = (lead: string[], rows: string[][]): string[][] =>
  rows.map((row, at) => [...lead.map((cell) => (at === 0 ? cell : '')), ...row]);

export function table(rows: string[][]): string {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
