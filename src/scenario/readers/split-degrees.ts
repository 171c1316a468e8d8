// Coordinates whose degrees, minutes, seconds and side have a column each, as regulators' registers give them.
import type { ColumnName } from '../sections/planning.js';
import { splitHeading } from './heading.js';
import type { Table } from './table.js';

const AXES = { latitude: 'lat(itude)?', longitude: '(lon|long|lng|longitude)' };
const SIDES = { latitude: 'ns', longitude: 'ew' };

/** Joins such columns in the cell of the degrees, and takes their headings away. */
export function joinSplitDegrees({ columns, header, rows }: Table<ColumnName>): void {
  const words = header.map((heading) => splitHeading(heading).words);
  for (const axis of ['latitude', 'longitude'] as const) {
    const column = columns[axis];
    if (!column) continue;
    // A part's heading names its axis, or else it closely follows the degrees.
    function indexOf(part: string, place: number): number {
      const named = words.findIndex((own) => new RegExp(`${AXES[axis]}(${part})$`).test(own));
      const isNext = new RegExp(`^(${part})$`).test(words[column!.index + place] ?? '');
      return named < 0 && isNext ? column!.index + place : named;
    }
    const minutes = indexOf('m|mins?|minutes?|分', 1);
    const seconds = minutes < 0 ? -1 : indexOf('s|secs?|seconds?|秒', 2);
    const numbers = [column.index, minutes, seconds].filter((index) => index >= 0);
    const side = indexOf(`dir|direction|hem|hemi|hemisphere|ref|${SIDES[axis]}`, numbers.length);
    const isSide = side >= 0 && rows.every(({ cells }) => /^([NSEW]|north|south|east|west)?$/i.test(cells[side] ?? ''));
    const isWhole = rows.every(({ cells }) => /^-?\d*$/.test(cells[column.index] ?? ''));
    const parts = isWhole ? numbers : [column.index];
    for (const { cells } of rows) {
      if (!cells[column.index]) continue;
      const text = parts.map((index) => cells[index] || '0').join(' ');
      const letter = isSide ? (cells[side] ?? '').slice(0, 1).toUpperCase() : '';
      // A minus sign and a south or west say the same.
      cells[column.index] = (/[SW]/.test(letter) ? text.replace(/^-/, '') : text) + letter;
    }
    for (const index of [...parts.slice(1), ...(isSide ? [side] : [])]) {
      header[index] = '';
      for (const name of Object.keys(columns) as (keyof typeof columns)[])
        if (columns[name]!.index === index) delete columns[name];
    }
  }
}
