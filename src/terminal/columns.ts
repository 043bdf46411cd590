import Table from 'cli-table3';

export type Row = readonly string[];

const BORDERS = ['top', 'bottom'].flatMap((edge) => [edge, `${edge}-mid`, `${edge}-left`, `${edge}-right`]);
const RULES = ['left', 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'];

/** Columns two spaces apart. Those in `textColumns` align left, and the numbers align right. */
export function columns(rows: readonly Row[], textColumns: readonly number[]): string {
  const table = new Table({
    chars: { ...Object.fromEntries([...BORDERS, ...RULES].map((name) => [name, ''])), middle: '  ' },
    style: { 'padding-left': 0, 'padding-right': 0, border: [] },
    colAligns: rows[0].map((_, column) => (textColumns.includes(column) ? 'left' : 'right')),
  });
  table.push(...rows.map((row) => [...row]));
  return table.toString().replace(/ +$/gm, '');
}
