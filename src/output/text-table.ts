// Tables for people, and how the terminal shows them.
import type { OptionalInterval } from '../math/estimate.js';
import { counted, formatDuration, plusMinus } from '../math/numbers.js';

/** A table for people, which HTML and LaTeX each set in their own way. */
export interface TextTable {
  head: string[];
  rows: (string | OptionalInterval | undefined)[][];
}

export const isNumericColumn = ({ rows }: TextTable, column: number): boolean =>
  rows.some((row) => typeof row[column] === 'object');

/** The first `labels` columns, or those that it picks, are aligned left, and the rest right. */
export function columns(rows: string[][], labels: number | ((column: number) => boolean)): string {
  const isLabel = typeof labels === 'number' ? (column: number) => column < labels : labels;
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) => cell[isLabel(column) ? 'padEnd' : 'padStart'](widths[column]);
  return rows.map((row) => row.map(pad).join('   ').trimEnd()).join('\n');
}

/** A paragraph in lines that fit a terminal. */
export const wrapped = (text: string): string => text.replace(/(.{1,100})(?: |$)/g, '$1\n').trim();

/** Text is aligned left, and numbers right. */
export function tableText(table: TextTable): string {
  const rows = table.rows.map((row) => row.map((cell = '') => (typeof cell === 'string' ? cell : plusMinus(cell))));
  return columns([table.head, ...rows], (column) => !isNumericColumn(table, column));
}

export function workText(
  count: number,
  { timing: { seconds, threads }, kernel }: { timing: { seconds: number; threads: number }; kernel: { name: string } },
  unit = 'snapshot',
): string {
  const how = threads ? `in ${formatDuration(seconds)} on ${counted(threads, 'thread')}` : 'from the checkpoint';
  return `${counted(count, unit)} ${how} (${kernel.name} kernel)`;
}
