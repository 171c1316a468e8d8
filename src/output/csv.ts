import Papa from 'papaparse';
import type { Placed, Swept } from './swept-keys.js';
import { sweptKeys, titleOf } from './swept-keys.js';

export type Cell = string | number | null | undefined;

/** A CSV table's own columns, and its rows for one point of a sweep. */
export interface Table<Point> {
  fields: string[];
  rows(point: Point): Cell[][];
}

/** Text that a spreadsheet would run as a formula, and which therefore gets a leading apostrophe. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

/** A program runs no formulas, so it gets users' text as it is. */
export type CsvReader = 'spreadsheet' | 'program';

export const csvText = (rows: unknown[][], reader: CsvReader = 'spreadsheet'): string =>
  `${Papa.unparse(rows, { escapeFormulae: reader === 'spreadsheet' && FORMULA, newline: '\n' })}\n`;

/** @param scopes What each point's rows are of, for a last column. */
export function tidyCsv<Point extends Placed>(
  result: Swept,
  points: Point[],
  { fields, rows }: Table<Point>,
  reader?: CsvReader,
  scopes: string[] = [],
) {
  const title = titleOf(result);
  const leading: [string, (point: Placed) => Cell][] = title ? [['title', () => title]] : [];
  for (const { key, unit, valueAt } of sweptKeys(result)) {
    if (key !== 'title' || !title) leading.push([key, (point) => valueAt(point).number ?? valueAt(point).text]);
    if (unit) leading.push([`${key}.unit`, () => ({ λ: 'wavelengths', '°': 'degrees' })[unit] ?? unit]);
  }
  const names = leading.map(([name]) => (fields.includes(name) ? `${name}.swept` : name));
  const hasScope = scopes.some(Boolean);
  const data = points.flatMap((point, index) => {
    const cells = leading.map(([, cell]) => cell(point));
    return rows(point).map((row) => [...cells, ...row, ...(hasScope ? [scopes[index]] : [])]);
  });
  return csvText([[...names, ...fields, ...(hasScope ? ['scope'] : [])], ...data], reader);
}

/** Whether anything follows the line of headings. */
export const hasRows = (csv: string): boolean => csv.trimEnd().includes('\n');
