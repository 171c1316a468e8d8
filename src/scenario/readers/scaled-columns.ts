// Columns that count steps, such as "tilt (0.1°)", as network managers export them.
import { InputError } from '../../errors.js';
import { quote } from '../keys.js';
import type { ColumnName } from '../sections/planning.js';
import type { Column } from './heading.js';
import type { Table } from './table.js';

// prettier-ignore
const MEASURED = [
  'x', 'y', 'latitude', 'longitude', 'azimuth', 'height', 'tilt', 'electricalTilt', 'gain', 'beamwidth', 'verticalBeamwidth',
  'power', 'frequency',
] as const;

/** A fraction that is not one end of a range, as it is in "0.5-12". */
const STEP = /(?<![\d.,]|[-~–] ?)(?:0[.,](\d+)|1\/1(0+))(?![\d.,]| ?([-~–]|to\b))/;
/** These do not say whether the cells were multiplied, or should be. */
const FACTOR = /(?<![a-z])[x×*] ?10+(?!\d)|(?<![\d.])10+ ?[x×*](?![a-z])|(?<![\d.])10? ?(e|\^) ?-?\d/i;

/** The step as a whole number and a count of decimals, which keeps the product exact. */
function stepOf({ heading }: Column): { digits: number; decimals: number } | undefined {
  const [, fraction, zeros] = STEP.exec(heading.normalize('NFKC').replace(/\btenths?\b/i, '0.1')) ?? [];
  if (zeros) return { digits: 1, decimals: zeros.length };
  return Number(fraction) > 0 ? { digits: Number(fraction), decimals: fraction.length } : undefined;
}

/** Turns the cells of such columns into their unit. */
export function scaleColumns(table: Table<ColumnName>, source: string): void {
  for (const column of MEASURED.flatMap((name) => table.columns[name] ?? [])) {
    const { heading, index } = column;
    const step = stepOf(column);
    const unclear = (why: string) =>
      new InputError(`${source}: ${why} Give the values in a plain unit, and take the factor out of the heading.`);
    if (!step && FACTOR.test(heading))
      throw unclear(
        `the heading ${quote(heading)} does not say whether its factor is in the values or is to be applied.`,
      );
    if (!step) continue;
    table.rows = table.rows.map((row) => {
      const cell = row.cells[index] ?? '';
      if (!/\d/.test(cell)) return row;
      const [, count] = /^([-+]?\d+)(?:[.,]0+)?$/.exec(cell) ?? [];
      if (!count)
        throw unclear(
          `the heading ${quote(heading)} has a step, but ${quote(cell)} on line ${row.line} is no count of steps.`,
        );
      return { ...row, cells: row.cells.with(index, `${Number(count) * step.digits}e-${step.decimals}`) };
    });
    table.notes.push(
      `The values of ${quote(heading)} are read as counts of ${step.digits / Number(`1e${step.decimals}`)}.`,
    );
  }
}
