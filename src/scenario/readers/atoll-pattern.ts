// Atoll's table of antennas. Each row's Pattern cell is the number of cuts, and then for each cut its plane (0 for
// horizontal, 1 for vertical), a 0, its number of points, and that many pairs of an angle and an attenuation.
import { tidy } from '../../math/numbers.js';
import type { OnePattern } from '../embedded.js';
import { quote } from '../keys.js';
import { DIPOLE_GAIN_DBI } from '../units.js';
import { megahertzOf } from './bands.js';
import { sheetsInUse, type Contents } from './contents.js';
import { parseDegrees, parseNumeral } from './numerals.js';
import { bandAt, evenCut, statedTilt, verticalCut, type Sample } from './pattern-cut.js';
import { faultAt, type Row } from './sheet.js';
import { findTable, type Table } from './table.js';

const HEADINGS = {
  pattern: [/^(pattern|diagram)$/],
  name: [/^(antenna)?name$/],
  gain: [/^gain$/],
  tilt: [/^(pattern)?electricaltilt$/],
  least: [/^(minfrequency|fmin)(mhz)?$/],
  most: [/^(maxfrequency|fmax)(mhz)?$/],
  frequency: [/^frequency(mhz)?$/],
};
type Name = keyof typeof HEADINGS;

const CELL_START = /\d\s+[01]\s+\d+\s+\d+\s/;

export function findAtollTable(contents: Contents, source: string): Table<Name> | undefined {
  // Looking for a table in a file of another format would take longer than reading it.
  if (contents.text !== undefined && !CELL_START.test(contents.text)) return undefined;
  const table = findTable(sheetsInUse(contents), source, {
    headings: HEADINGS,
    suffice: ({ pattern, name, gain }) => pattern && (name || gain),
  });
  return table?.rows.some(({ cells }) => cells[table.columns.pattern!.index]?.search(CELL_START) === 0)
    ? table
    : undefined;
}

function readCuts(cell: string, row: Row, source: string): Sample[][] {
  const numbers = cell.split(/\s+/).map((word) => Number(word.replace(',', '.')));
  const cuts: Sample[][] = [];
  for (let [cut, at] = [0, 1]; cut < numbers[0]; cut++) {
    const [plane, , count] = numbers.slice(at, (at += 3));
    const pairs = numbers.slice(at, (at += 2 * count));
    if (![0, 1].includes(plane) || pairs.length !== 2 * count || !pairs.every(Number.isFinite)) {
      throw faultAt(source, row, `cut ${cut + 1} of its Pattern is cut short, or has something other than numbers.`);
    }
    cuts[plane] ??= Array.from({ length: count }, (_, point) => ({
      ...row,
      angleDeg: pairs[2 * point],
      lossDb: pairs[2 * point + 1],
    }));
  }
  if (!cuts[0]) throw faultAt(source, row, 'its Pattern has no horizontal cut.');
  return cuts;
}

/** A library may hold thousands of antennas, so only the rows whose name is `wanted` are read. */
export function parseAtoll(
  { columns, rows }: Table<Name>,
  source: string,
  wanted: (name: string) => boolean,
): OnePattern[] {
  const cellOf = ({ cells }: Row, name: Name): string => cells[columns[name]?.index ?? -1] ?? '';
  return rows
    .filter((row) => wanted(cellOf(row, 'name')))
    .map((row) => {
      const [gain, [horizontal, vertical]] = [
        parseNumeral(cellOf(row, 'gain')),
        readCuts(cellOf(row, 'pattern'), row, source),
      ];
      if (cellOf(row, 'gain') && !gain)
        throw faultAt(source, row, `${columns.gain!.heading} is ${quote(cellOf(row, 'gain'))}. It must be a number.`);
      const [least, most, middle] = (['least', 'most', 'frequency'] as const).map((name) =>
        megahertzOf(cellOf(row, name), 'frequency'),
      );
      return {
        name: cellOf(row, 'name') || undefined,
        gainDbi: gain && tidy(gain.value + ((gain.unit || columns.gain!.unit) === 'dbd' ? DIPOLE_GAIN_DBI : 0)),
        horizontalDb: evenCut(horizontal, source),
        verticalDb: vertical && verticalCut(vertical, source),
        ...(least > 0 && most > 0 ? bandAt(least, most) : bandAt(middle)),
        ...statedTilt(parseDegrees(cellOf(row, 'tilt'))),
      };
    });
}
