// A table with a place in each row, such as the points to predict or a drive test's samples.
import { InputError } from '../../errors.js';
import type { Point } from '../../radio/model/setup.js';
import type { BuiltNetwork } from '../built-network.js';
import { LIMITS } from '../limits.js';
import { pairOf } from '../sites.js';
import { quote } from '../tree.js';
import { checkWidths } from './broken-rows.js';
import { sheetsInUse, type Contents } from './contents.js';
import { sheetOfCells, type Row } from './sheet.js';
import { AXES, PLACE_HEADINGS, type SitesTable } from './site-columns.js';
import { choosePlaceColumns, crsNameOf } from './site-places.js';
import { placeRows, type Place } from './site-rows.js';
import { hasPlaces } from './site-sheets.js';
import { findTable, likeliestHeader, listed, type Search, type Table } from './table.js';

type Axis = (typeof AXES)[number];

/** A table as a program holds it: each row's cells by their headings. */
export type Records = readonly Readonly<Record<string, string | number | boolean | null | undefined>>[];

export function contentsOfRecords(records: Records): Contents {
  const headings = [...new Set(records.flatMap((record) => Object.keys(record ?? {})))];
  const rows = records.map((record) => headings.map((heading) => String(record?.[heading] ?? '-')));
  const sheet = sheetOfCells([headings, ...rows], 'row');
  for (const row of sheet.rows()) row.line--;
  return { sheets: () => [sheet] };
}

/** A file that gives both ends of a link calls the mobile its receiver. */
const ofMobile = (words: string): RegExp =>
  new RegExp(`^(rx|ue|mobile|receiver|device|phone|point|location)(${words})$`);

export const POINT_HEADINGS: Record<Axis, RegExp[]> = {
  latitude: [ofMobile('lat|latitude'), ...PLACE_HEADINGS.latitude],
  longitude: [ofMobile('lon|lng|long|longitude'), ...PLACE_HEADINGS.longitude],
  x: [ofMobile('x'), ...PLACE_HEADINGS.x],
  y: [ofMobile('y'), ...PLACE_HEADINGS.y],
};

export const NAME_HEADINGS = [/^(name|label|address|place|point|customer|home)(name|id)?$/, /^id$/];

export interface PointsSearch<Name extends string> extends Pick<Search<Name>, 'headings' | 'mayRepeat' | 'givesWay'> {
  /** What to do about headings that are not understood, where there is no flag --column. */
  advice?: string;
  /** The user's own headings, for any of these columns and those of the places. */
  given?: Record<string, string>;
}

export interface PlacedPoint {
  row: Row;
  /** In the sites' own coordinates, and on their ground. The latter is infinite for the far side of the Earth. */
  place: Place;
  point: Point;
}

function tableIn<Name extends string>(contents: Contents, source: string, own: PointsSearch<Name>): Table<Name | Axis> {
  const headings = { ...POINT_HEADINGS, ...own.headings };
  const given = own.given ?? {};
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(headings, name));
  if (unknown !== undefined)
    throw new InputError(
      `There is no column ${quote(unknown)} to name. The columns are ${Object.keys(headings).join(', ')}.`,
      'columns',
    );
  const advice = own.advice ?? 'Say which is which with --column, such as --column latitude=LAT_WGS.';
  for (const sheet of sheetsInUse(contents)) {
    const ofFile = sheet.axes && { ...Object.fromEntries(AXES.map((axis) => [axis, false])), ...sheet.axes };
    const search = { ...own, headings, given: { ...ofFile, ...given }, suffice: hasPlaces, advice } as Search<
      Name | Axis
    >;
    const table = findTable([sheet], source, search);
    if (!table) continue;
    const lost = Object.keys(given).find((name) => !table.columns[name as Name]);
    if (lost === undefined) return table;
    throw new InputError(
      `${source} has no column ${quote(given[lost])}. Its headings are ${listed(table.header)}.`,
      'columns',
    );
  }
  throw new InputError(
    `${source} has no header row with the columns latitude and longitude, or x and y. Its headings are ${listed(likeliestHeader(sheetsInUse(contents)))}. ${advice}`,
  );
}

/** The sites' network, and the coordinate system of their list if the scenario names one. */
export type Surroundings = Pick<BuiltNetwork, 'origin' | 'locate'> & { crs?: string | number };

/** @param onFault Takes a row whose place cannot be read, which is then left out. Without it, that row is refused. */
export async function readPoints<Name extends string>(
  contents: Contents,
  source: string,
  search: PointsSearch<Name>,
  { origin, locate, crs: listCrs }: Surroundings,
  onFault?: (error: InputError) => void,
): Promise<{ table: Table<Name | Axis>; points: PlacedPoint[] }> {
  const table = tableIn(contents, source, search);
  const { rows, header, delimiter } = table;
  if (rows.length === 0) throw new InputError(`${source} has no rows under its header.`);
  if (rows.length > LIMITS.listRows)
    throw new InputError(`${source} has ${rows.length} rows. The limit is ${LIMITS.listRows}.`);
  if (delimiter !== undefined && !onFault) checkWidths(rows, header, source);

  const { latitude, longitude, x, y } = table.columns;
  const isOnEarth = Boolean(latitude && longitude);
  if (!origin && !(x && y))
    throw new InputError(
      `${source} has latitudes and longitudes, but the sites are in metres. Give both in the same way.`,
    );
  const places = { ...table, columns: origin && isOnEarth ? { latitude, longitude } : { x, y } } as SitesTable;
  const crsName = origin && (crsNameOf(places, undefined, source) ?? (isOnEarth ? undefined : listCrs?.toString()));
  if (origin && !isOnEarth && crsName === undefined) {
    throw new InputError(
      `${source} has x and y, but the sites have latitudes and longitudes. Give it those too, or name its grid in a heading, as in "x (EPSG:32633)".`,
    );
  }
  const named = crsName === undefined ? undefined : (await import('./crs.js')).crsNamed(crsName, source);
  const placed = placeRows({ ...places, crs: choosePlaceColumns(places, named, false, source) }, rows, source, onFault);
  const points = placed.map(({ row, place }) => {
    const { x: east, y: north } = locate(pairOf(place));
    return { row, place, point: { x: east, y: north } };
  });
  return { table, points };
}
