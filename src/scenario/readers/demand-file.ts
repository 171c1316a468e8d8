// The homes or people of the key `demand`, from a table or a GIS file of points.
import { InputError } from '../../errors.js';
import type { DemandFile } from '../embedded.js';
import { pairOf } from '../sites.js';
import { quote } from '../tree.js';
import type { Contents } from './contents.js';
import { decimalMarkOf, isAmbiguous, parseNumeral } from './numerals.js';
import { NAME_HEADINGS, readPoints, type PointsSearch, type Surroundings } from './points.js';
import { faultAt, type Row } from './sheet.js';
import { listed, unusedHeadings } from './table.js';

const PEOPLE = /pop|people|persons|inhabitants|residents/;
const COUNTED =
  'weights?|demand|count|homes|households|hh|dwellings|flats|units|premises|customers|subscribers|users|pop|population|people|persons|inhabitants|residents';
export const WEIGHT_HEADINGS = [
  /^weights?$/,
  new RegExp(`^(total|n|no|num|number)?(of)?(${COUNTED})(count|total|\\d{4})?$`),
];
const HEADINGS = { weight: WEIGHT_HEADINGS, name: NAME_HEADINGS };

function weightsIn(rows: Row[], index: number, source: string): number[] {
  const cells = rows.map((row) => row.cells[index] ?? '');
  const mark = cells.map(decimalMarkOf).find(Boolean);
  return cells.map((cell, at) => {
    const fault = (advice: string) => faultAt(source, rows[at], `its weight is ${quote(cell)}. ${advice}`);
    if (!mark && isAmbiguous(cell))
      throw fault('That mark may part the thousands or the decimals. Write the number without a mark of thousands.');
    const { value = NaN, unit } = parseNumeral(cell, mark) ?? {};
    if (value >= 0 && !unit) return value;
    throw fault('It must be a number of 0 or more.');
  });
}

export async function readDemandPoints(contents: Contents, source: string, around: Surroundings): Promise<DemandFile> {
  const search: PointsSearch<keyof typeof HEADINGS> = {
    headings: HEADINGS,
    mayRepeat: ['name'],
    advice: 'Rename its columns to those.',
  };
  const { table, points } = await readPoints(contents, source, search, around);
  const [{ weight, name }, rows] = [table.columns, points.map(({ row }) => row)];
  const weights = weight ? weightsIn(rows, weight.index, source) : rows.map(() => 1);
  if (!weights.some((own) => own > 0)) throw new InputError(`Every weight in ${source} is 0.`);
  const unused = weight ? [] : unusedHeadings(table);
  const unweighted = `It has no column named weight, so each row counts as one home. Its columns ${listed(unused)} are not used.`;
  const warnings = [...table.warnings, ...(unused.length > 0 ? [unweighted] : [])];
  return {
    noun: PEOPLE.test(weight?.heading.toLowerCase() ?? '') ? 'people' : 'homes',
    places: points.flatMap(({ place }) => pairOf(place)),
    weights,
    ...(name && { names: rows.map(({ cells }) => cells[name.index] ?? '') }),
    ...(table.notes.length > 0 && { notes: table.notes }),
    ...(warnings.length > 0 && { warnings }),
  };
}
