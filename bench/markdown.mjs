export function printTable(title, head, rows) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

export const bytes = (count) => count.toLocaleString('en-US');
export const megabytes = (count) => (count / 1e6).toFixed(0);
