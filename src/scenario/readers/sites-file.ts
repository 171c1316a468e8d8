// A list with a row for each site or sector, as the sites that a scenario keeps.
import { groups, min } from 'd3-array';
import { InputError } from '../../errors.js';
import { project, type LatLon } from '../../radio/geometry/earth.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import type { SitesFile } from '../embedded.js';
import { quote } from '../keys.js';
import { LIMITS } from '../limits.js';
import { nameKey, pairOf } from '../sites.js';
import type { Contents } from './contents.js';
import { checkFarRows } from './far-rows.js';
import { faultAt, placeOf, type Row } from './sheet.js';
import { checkHeadings, findSitesTable, type SitesTable } from './site-columns.js';
import { cutToArea } from './site-cut.js';
import { choosePlaceColumns, crsNameOf, type Crs } from './site-places.js';
import {
  placeRows,
  readEntries,
  unmerge,
  type Entry,
  type Place,
  type PlacedRow,
  type PlacedTable,
} from './site-rows.js';
import { outdoorRows, rowsOfBand, rowsWhere, whereColumn } from './site-selection.js';
import { remarkOnColumns } from './unused-columns.js';
import type { ListOptions } from './use.js';

/** Rows within the first distance are one site. So are rows with the same name within the second. */
const [SAME_PLACE_METRES, SAME_ROOF_METRES] = [1, 50];
/** Places this far apart in latitude are not compared. */
const APART_DEG = 0.001;

function metresApart(a: Place, b: Place): number {
  if ('x' in a) return distanceBetween(a, b as Point);
  return Math.abs(a.latitude - (b as LatLon).latitude) > APART_DEG
    ? Infinity
    : distanceBetween(project(a, b as LatLon), { x: 0, y: 0 });
}

const linesOf = (entries: Entry[]): string =>
  `${entries[0].row.noun ?? 'line'}s ${quote(entries.map(({ row }) => row.line))}`;

const isSameName = (a: Entry, b: Entry): boolean => nameKey(a.name ?? '') === nameKey(b.name ?? '');

/** Rows at one place lie in the same strip from west to east, or in the next. A strip is about 2 m wide. */
const stripOf = (place: Place): number => Math.floor('x' in place ? place.y / 2 : place.latitude / 2e-5);

function groupBySite(entries: Entry[], notes: string[]): Entry[][] {
  const sites: Entry[][] = [];
  const moved: Entry[] = [];
  /** The numbers of the sites in each strip, and of those with each name. */
  const numbers = new Map<number | string, number[]>();
  for (const entry of entries) {
    const firstWithin = (metres: number, keys: (number | string)[]) =>
      min(
        keys.flatMap((key) => numbers.get(key) ?? []),
        (number) => (metresApart(sites[number][0].place, entry.place) < metres ? number : undefined),
      );
    const strip = stripOf(entry.place);
    const names = entry.name ? [nameKey(entry.name)] : [];
    const near = firstWithin(SAME_PLACE_METRES, [strip - 1, strip, strip + 1]);
    const found = near ?? firstWithin(SAME_ROOF_METRES, names);
    if (found === undefined) {
      for (const key of [strip, ...names]) (numbers.get(key) ?? numbers.set(key, []).get(key)!).push(sites.length);
      sites.push([entry]);
    } else {
      sites[found].push(entry);
      if (near === undefined) moved.push(entry);
    }
  }
  if (moved.length > 0) notes.push(`The sectors on the ${linesOf(moved)} are moved to their site's first row.`);
  return sites;
}

/** Sectors that share a site's name but not its place most often have a mistyped coordinate. */
function remarkOnSplitSites(sites: Entry[][], warnings: string[]): void {
  const aimed = sites.filter(([{ name, hasAzimuth }]) => name && hasAzimuth);
  const split = groups(aimed, ([{ name }]) => nameKey(name!)).filter(([, own]) => own.length > 1);
  if (split.length === 0) return;
  warnings.push(
    `Rows named ${quote(split.map(([, [[{ name }]]]) => name))} lie over ${SAME_ROOF_METRES} m apart, so they run as separate sites. Look for a mistyped coordinate, first on the ${linesOf(split[0][1].map(([first]) => first))}.`,
  );
}

/** A row without an azimuth adds nothing to a place that has other rows: it is an indoor cell, or one of OpenCelliD's. */
function withoutSpareRows(sites: Entry[][], warnings: string[]): Entry[][] {
  const kept = sites.map((site) => {
    const aimed = site.filter(({ hasAzimuth }) => hasAzimuth);
    const study = site.some((entry) => entry.study);
    return (aimed.length > 0 ? aimed : [site[0]]).map((entry) => ({ ...entry, study }));
  });
  const rows = new Set(kept.flat().map(({ row }) => row));
  const spare = sites.flat().filter(({ row }) => !rows.has(row));
  if (spare.length > 0)
    warnings.push(
      `Rows that share a site's place and have no azimuth add no sector: ${spare.length} of them, on the ${linesOf(spare)}.`,
    );
  return kept;
}

function checkAzimuths(entries: Entry[], { header }: SitesTable, source: string): void {
  entries.forEach((entry, index) => {
    const twin = entries.slice(0, index).find((other) => (other.azimuthDeg! - entry.azimuthDeg!) % 360 === 0);
    if (!twin) return;
    const differing = header.filter((heading, at) => heading && twin.row.cells[at] !== entry.row.cells[at]);
    const choice =
      differing.length > 0 ? ` The two differ in ${quote(differing)}: to keep some rows, set network.where.` : '';
    throw faultAt(
      source,
      entry.row,
      `it repeats the site of ${placeOf(twin.row)}, and its azimuth too. Give each sector one row, with an azimuth of its own.${choice}`,
    );
  });
}

/** A sector's name is its own cell if no other sector has that, and otherwise its site's name with that cell. */
function sectorNamer(sites: Entry[][]): (entry: Entry, site: Entry[]) => string | undefined {
  const ownName = (entry: Entry, site: Entry[]) =>
    entry.sector ?? (site.some((other) => other.name && !isSameName(other, site[0])) ? entry.name : undefined);
  const withSite = (entry: Entry, site: Entry[]) =>
    ownName(entry, site) && site[0].name && `${site[0].name}-${ownName(entry, site)}`;
  const isUnique = (nameOf: typeof ownName): boolean => {
    const names = sites.flatMap((site) => site.flatMap((entry) => nameOf(entry, site) ?? []));
    return new Set(names.map(nameKey)).size === names.length;
  };
  return [ownName, withSite].find(isUnique) ?? (() => undefined);
}

function toSite(entries: Entry[], nameOf: ReturnType<typeof sectorNamer>) {
  const [{ name, place, azimuthDeg, own, study }] = entries;
  const toSector = (entry: Entry, sector = nameOf(entry, entries)) => ({
    azimuthDeg: entry.azimuthDeg!,
    ...entry.own,
    ...(sector && { name: sector }),
    ...(entry.pci !== undefined && { pci: entry.pci }),
  });
  return {
    ...(name && { name }),
    ...place,
    ...(study && { study }),
    ...(azimuthDeg === undefined ? own : { sectors: entries.map((entry) => toSector(entry)) }),
  };
}

function remarkOnCells(entries: Entry[], { columns, notes }: SitesTable, warnings: string[]): void {
  const lacking = (name: keyof typeof columns, isLacking: (entry: Entry) => boolean, key: string, remarks = notes) => {
    const found = columns[name] ? entries.filter(isLacking) : [];
    if (found.length > 0) remarks.push(`The ${linesOf(found)} have no ${name}, so they get ${key}.`);
  };
  lacking('azimuth', ({ hasAzimuth }) => !hasAzimuth, 'network.sectors');
  lacking('height', ({ own }) => own.heightMetres === undefined, 'bs.height');
  lacking('power', ({ own }) => own.powerDbm === undefined, 'bs.power', warnings);
  lacking('gain', ({ own }) => own.gainDbi === undefined, "their pattern's gain, or bs.gain");
  lacking('tilt', ({ own }) => own.tiltDeg === undefined, 'bs.tilt');
  lacking('electricalTilt', ({ own }) => own.electricalTiltDeg === undefined, 'bs.electricalTilt');
  lacking('antenna', ({ own }) => own.antenna === undefined, 'bs.pattern');
  for (const [name, value] of [
    ['tilt', 'tiltDeg'],
    ['electricalTilt', 'electricalTiltDeg'],
  ] as const) {
    const tilts = entries.flatMap(({ own }) => own[value] || []);
    if (tilts.length > 1 && tilts.every((tilt) => tilt < 0))
      warnings.push(
        `Every angle in ${quote(columns[name]!.heading)} points the beam upwards: a tilt is positive downwards, and an elevation negative. If the list means downwards, change their sign.`,
      );
  }
}

function checkScale(entries: Entry[], source: string): void {
  const [first] = entries;
  const apart = entries.map(({ place }) => metresApart(place, first.place));
  if ('x' in first.place && apart.every((metres) => metres < 10) && apart.some((metres) => metres > 0)) {
    const advice = 'x and y are metres. For others, head the columns "x (km)" and "y (km)", or longitude and latitude.';
    throw new InputError(`${source} has all its sites within 10 m. ${advice}`);
  }
}

/** A list of more sectors is cut to its studied area, if it has one. */
const LONG_LIST = 1000;

/** The rows with their places. Those of a long list are cut to the studied area. */
function placeAndCut(
  table: PlacedTable,
  rows: Row[],
  { area, sectors = 3 }: ListOptions,
  source: string,
  warnings: string[],
) {
  // In a list of a whole country, a few rows without a place are usual.
  const faults: InputError[] = [];
  const placed = placeRows(table, rows, source, rows.length > LONG_LIST ? (error) => faults.push(error) : undefined);
  if (faults.length > rows.length / 10) throw faults[0];
  if (faults.length > 0)
    warnings.push(
      `Rows whose place cannot be read are left out: ${faults.length} of them. The first is ${faults[0].message}`,
    );
  const unaimed = new Set(placed.flatMap(({ place, hasAzimuth }) => (hasAzimuth ? [] : pairOf(place).join())));
  const count = placed.filter(({ hasAzimuth }) => hasAzimuth).length + sectors * unaimed.size;
  const hasArea = area !== undefined || placed.some(({ study }) => study);
  if (count <= (hasArea ? LONG_LIST : LIMITS.sectors)) return { placed };
  const sectorsOf = (own: PlacedRow[]): number => own.filter(({ hasAzimuth }) => hasAzimuth).length || sectors;
  return { placed: cutToArea(placed, area, sectorsOf, source, warnings), area };
}

/** A list's table, and the name of its coordinate system unless that is WGS 84 or plain metres. */
export function findList(contents: Contents, source: string, options: ListOptions) {
  const advice = 'If its names look wrong, set network.encoding.';
  try {
    const table = findSitesTable(contents, source, options.columns);
    if (contents.guess) table.warnings.unshift(`${contents.guess} ${advice}`);
    if (contents.hasOwnEncoding && options.encoding !== undefined)
      table.warnings.push('network.encoding has no effect: a workbook is always in Unicode.');
    return { table, crsName: crsNameOf(table, options.crs, source) };
  } catch (error) {
    if (!contents.guess || !(error instanceof InputError)) throw error;
    throw new InputError(`${error.message} ${contents.guess} ${advice}`);
  }
}

/** `source` names the file in messages. */
export async function parseSites(contents: Contents, source: string, options: ListOptions = {}): Promise<SitesFile> {
  const { table, crsName } = findList(contents, source, options);
  const crs = crsName === undefined ? undefined : (await import('./crs.js')).crsNamed(crsName, source);
  return sitesOfTable(table, crs, source, options);
}

export function sitesOfTable(
  found: SitesTable,
  named: Crs | undefined,
  source: string,
  options: ListOptions,
): SitesFile {
  const { columns, where, carrierHz, encoding, crs } = options;
  const table: PlacedTable = { ...found, crs: choosePlaceColumns(found, named, crs !== undefined, source) };
  const { notes, warnings } = table;
  checkHeadings(table, source, columns?.azimuth !== undefined);
  if (table.rows.length === 0) throw new InputError(`${source} has no sites under its header.`);
  if (table.rows.length > LIMITS.listRows)
    throw new InputError(`${source} has ${table.rows.length} rows. The limit is ${LIMITS.listRows}.`);
  unmerge(table);
  const outdoor = outdoorRows(table, rowsWhere(table, where, source, warnings), warnings);
  const { rows, bandsMHz } = rowsOfBand(table, outdoor, carrierHz, source, warnings);
  const { placed, area } = placeAndCut(table, rows, options, source, warnings);
  const chosenBy = Object.keys(where ?? {}).map((name) => whereColumn(table, name, source));
  remarkOnColumns(
    table,
    placed.map(({ row }) => row),
    chosenBy,
    warnings,
  );
  const entries = readEntries(table, placed, source);
  checkScale(entries, source);
  if (options.isNetwork) checkFarRows(entries, source, warnings);
  const sites = withoutSpareRows(groupBySite(entries, notes), warnings);
  remarkOnSplitSites(sites, warnings);
  remarkOnCells(sites.flat(), table, warnings);
  for (const site of sites) checkAzimuths(site, table, source);
  const nameOf = sectorNamer(sites);
  return {
    sites: sites.map((site) => toSite(site, nameOf)) as SitesFile['sites'],
    ...(notes.length > 0 && { notes }),
    ...(warnings.length > 0 && { warnings }),
    ...(columns && { columns }),
    ...(where && { where }),
    ...(encoding !== undefined && { encoding }),
    ...(crs !== undefined && { crs }),
    ...(area && { area }),
    ...(bandsMHz && { bandsMHz }),
  };
}
