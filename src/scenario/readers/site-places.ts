// Which columns of a list give its places, and in which coordinate reference system (CRS).
import { InputError } from '../../errors.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import { quote } from '../keys.js';
import { inEnglish, type Column } from './heading.js';
import { parseNumeral } from './numerals.js';
import { distinctCells, type SitesTable } from './site-columns.js';
import { listed } from './table.js';

/** A system other than WGS 84's degrees. ./crs.ts makes one, and is loaded only for a list that needs it. */
export interface Crs {
  name: string;
  /** Of a grid. A system of latitudes and longitudes has none. */
  metresPerUnit?: number;
  /** Takes metres, or degrees. Gives NaN for a place that the system cannot have. */
  toWgs84(east: number, north: number): LatLon;
  warning?: string;
}

/** The datums that headings name, with their codes. */
const DATUMS: [RegExp, string][] = [
  [/gcj|gaode|amap|\bmars\b/, 'GCJ-02'],
  [/bd ?09|baidu|\bbd\b/, 'BD-09'],
  [/nad ?27/, 'EPSG:4267'],
  [/ed ?50/, 'EPSG:4230'],
  [/osgb/, 'EPSG:4277'],
  [/tokyo|日本測地系/, 'EPSG:4301'],
  [/pulkovo|(sk|ск) ?42/, 'EPSG:4284'],
  [/(beijing|bj|北京) ?(19)?54/, 'EPSG:4214'],
];

function crsInHeading({ heading }: Column, isOnEarth: boolean): string | undefined {
  const [, code] = /(?:epsg|srid)\W{0,2}(\d{4,6})/i.exec(heading) ?? [];
  const words = inEnglish(heading);
  return code ? `EPSG:${code}` : isOnEarth ? DATUMS.find(([form]) => form.test(words))?.[1] : undefined;
}

const LEAST_UTM_EASTING = 160_000;
const CRS_COLUMN = /^(epsg( code)?|srid|crs|coord(inate)? ?sys(tem)?|datum|坐标系|座標系|測地系)$/;

/** What a column such as "EPSG" says. A German "Datum" is a date, so only a cell that names a system counts. */
function crsInColumn({ header, rows }: SitesTable, isOnEarth: boolean, source: string): string | undefined {
  const index = header.findIndex((heading) => CRS_COLUMN.test(inEnglish(heading)));
  if (index < 0) return undefined;
  const cells = distinctCells(rows, index);
  const isCode = (cell: string): boolean => /^\d{4,6}$/.test(cell) && inEnglish(header[index]) !== 'datum';
  const names = new Set(
    cells.map((cell) =>
      isCode(cell) ? `EPSG:${cell}` : crsInHeading({ index, heading: cell, unit: '', remarks: [] }, isOnEarth),
    ),
  );
  if (names.size > 1)
    throw new InputError(`${source} mixes the coordinate systems ${listed(cells)}. Convert its rows to one of them.`);
  return [...names][0];
}

/** Eastings of different UTM zones are not on one plane. */
function checkOneZone({ header, rows, columns }: SitesTable, source: string): void {
  const index = header.findIndex((heading) =>
    /^(utm ?)?(zone|zona|huso|fuseau|fuso)( ?(utm|no|number))?$/.test(inEnglish(heading)),
  );
  const cells = index < 0 ? [] : distinctCells(rows, index);
  const zones = new Set(cells.map((cell) => Number(/^(?:utm ?)?(\d\d?) ?[c-x]?$/i.exec(cell)?.[1])));
  const hasEastings = rows.some(
    ({ cells }) => (parseNumeral(cells[columns.x!.index] ?? '')?.value ?? 0) > LEAST_UTM_EASTING,
  );
  if (zones.size > 1 && !zones.has(NaN) && hasEastings)
    throw new InputError(
      `${source} mixes the UTM zones ${listed(cells)}. Convert its rows to one zone, or to latitudes and longitudes.`,
    );
}

const isWgs84 = (name: string): boolean => /^(.*\W)?(4326|4979|CRS:?84|WGS ?84)$/i.test(name);

/** The system that `network.crs`, the file, the headings or a column names, in that order, unless it is WGS 84. */
export function crsNameOf(table: SitesTable, given: string | number | undefined, source: string): string | undefined {
  const { x, y, latitude, longitude } = table.columns;
  const isOnEarth = Boolean(latitude && longitude);
  if (!isOnEarth) checkOneZone(table, source);
  const axes = isOnEarth ? [latitude!, longitude!] : [x!, y!];
  const [first, second] = axes.map((column) => crsInHeading(column, isOnEarth));
  if (given === undefined && first && second && first !== second)
    throw new InputError(`${source} has ${listed(axes.map(({ heading }) => heading))} in two coordinate systems.`);
  const name = String(given ?? table.sheet.crs ?? first ?? second ?? crsInColumn(table, isOnEarth, source) ?? '');
  return name === '' || (isOnEarth && isWgs84(name)) ? undefined : name;
}

/**
 * Leaves the table with one pair of columns for its places: x and y for a grid, and otherwise latitude and longitude if
 * it has them. Planning tools head a grid's columns "longitude" too, and a GIS heads degrees "x".
 * @returns The system, unless the file names a grid and holds degrees.
 */
export function choosePlaceColumns(table: SitesTable, named: Crs | undefined, isGiven: boolean, source: string) {
  const { columns, rows, notes, warnings } = table;
  const plane = columns.x && columns.y && [columns.x, columns.y];
  const earth = columns.longitude && columns.latitude && [columns.longitude, columns.latitude];
  const [east, north] = (named?.metresPerUnit ? (plane ?? earth) : (earth ?? plane))!;
  const isDegrees = ({ index }: Column): boolean =>
    rows.every(({ cells }) => !(Math.abs(parseNumeral(cells[index] ?? '')?.value ?? 0) > 360));
  const isMislabelled = Boolean(named?.metresPerUnit) && isDegrees(east) && isDegrees(north);
  if (isMislabelled && isGiven)
    throw new InputError(
      `network.crs is the grid ${named!.name}, but ${quote(east.heading)} and ${quote(north.heading)} of ${source} hold degrees. Leave it out.`,
    );
  if (isMislabelled) warnings.push(`It names the grid ${named!.name}, but holds degrees, which are read as WGS 84.`);
  const crs = isMislabelled ? undefined : named;
  for (const name of ['x', 'y', 'latitude', 'longitude'] as const) delete columns[name];
  const isPlane = named ? crs?.metresPerUnit : !earth;
  Object.assign(columns, isPlane ? { x: east, y: north } : { longitude: east, latitude: north });
  if (crs) notes.push(`Its places are converted from ${crs.name} to WGS 84, with ${quote(east.heading)} as east.`);
  if (crs?.warning) warnings.push(crs.warning);
  return crs;
}
