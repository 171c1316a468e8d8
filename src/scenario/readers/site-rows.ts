// The cells of a list's rows, as places and as each sector's own values.
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import { atan2Deg } from '../../math/portable-math.js';
import { project, type LatLon } from '../../radio/geometry/earth.js';
import type { Point } from '../../radio/model/setup.js';
import type { OwnValues } from '../embedded.js';
import { quote } from '../keys.js';
import { LIMITS, type Bounds } from '../limits.js';
import type { ColumnName as Name } from '../sections/planning.js';
import { DIPOLE_GAIN_DBI, measure } from '../units.js';
import { inEnglish } from './heading.js';
import { decimalMarkOf, isAmbiguous, parseCoordinate, parseDegrees, parseNumeral, scaled } from './numerals.js';
import { faultAt, type Row } from './sheet.js';
import type { SitesTable } from './site-columns.js';
import type { Crs } from './site-places.js';

const METRES_PER = { '': 1, m: 1, metres: 1, meters: 1, km: 1000, ft: 0.3048, feet: 0.3048, 米: 1, м: 1 };
/** A step along a grid's north that is short enough to give its bearing. */
const STEP_METRES = 100;
const POWER_UNITS: Record<string, string> = {
  dbm: 'dBm',
  dbw: 'dBW',
  w: 'W',
  watt: 'W',
  watts: 'W',
  mw: 'mW',
  kw: 'kW',
  вт: 'W',
  дбм: 'dBm',
};
const FAR_SIDES: Record<string, RegExp> = { NS: /^(s|south|sud)$/, EW: /^(w|west|ouest)$/ };
export const YES = /^(1([.,]0+)?|x|y|yes|t|true|study|oui|vrai|ja|wahr|s[ií]|[*✓✔])$/i;
const NO = /^(0([.,]0+)?|n|no|f|false|non|faux|nein|falsch)$/i;
const NOTHING = /^(-*|—|#?n\/?a|nan|null|none)$/i;
const OMNI = /^(omni(-?directional)?|nd|全向)$/i;
const NUMERIC = ['x', 'y', 'azimuth', 'power', 'height'] as const;

/** With the system of its places, where that is not WGS 84 or plain metres. */
export type PlacedTable = SitesTable & { crs?: Crs };

export type Place = Point | LatLon;

export interface PlacedRow {
  row: Row;
  name?: string;
  place: Place;
  study: boolean;
  hasAzimuth: boolean;
}

export interface Entry extends PlacedRow {
  sector?: string;
  pci?: number;
  azimuthDeg?: number;
  own: OwnValues;
}

/** Rounding keeps the last digits of the platform's own trigonometry out of a result. */
const toNanodegrees = (degrees: number): number => Math.round(degrees * 1e9) / 1e9;

/** Reads single cells. `rows` are those from which it learns the list's decimal mark. */
function cellReader({ columns, delimiter, crs }: PlacedTable, rows: Row[], source: string) {
  const textOf = (row: Row, name: Name): string => (row.cells[columns[name]?.index ?? -1] ?? '').replace(NOTHING, '');
  const fault = (row: Row, name: Name, advice: string) =>
    faultAt(source, row, `${columns[name]!.heading} is ${quote(row.cells[columns[name]!.index] || null)}. ${advice}`);
  const within = (row: Row, name: Name, value: number, [least, most]: Bounds, what: string): number => {
    if (value >= least && value <= most) return tidy(value);
    throw fault(row, name, `It must be ${what}.`);
  };

  const numerals = rows.flatMap((row) => NUMERIC.map((name) => textOf(row, name)));
  const marks = new Set(numerals.flatMap((text) => decimalMarkOf(text) ?? []));
  const mark = marks.size === 1 ? [...marks][0] : undefined;
  function checkUnambiguous(row: Row, name: Name): void {
    const text = textOf(row, name);
    // A point can separate thousands only in a file whose decimal mark may be a comma.
    if (mark || !isAmbiguous(text) || !(text.includes(',') || marks.size > 1 || delimiter === ';')) return;
    const [whole, decimal] = [text.replace(/[.,]/, ''), text.replace(/[.,](\d+)/, '.$10')];
    throw fault(row, name, `That is ambiguous: write ${whole} or ${decimal}, whichever you mean.`);
  }

  // A grid in feet may count US survey feet, which are two millionths longer.
  const unit = crs?.metresPerUnit ?? 1;
  const gridUnits = { ...METRES_PER, '': unit, ...(Math.abs(unit - METRES_PER.ft) < 1e-5 && { ft: unit, feet: unit }) };
  const isSexagesimal = (name: Name): boolean => /dms|d+ ?mm ?ss/.test(inEnglish(columns[name]?.heading ?? ''));
  const sexagesimal = new Set((['latitude', 'longitude'] as const).filter(isSexagesimal) as Name[]);
  const isElevation = /elev/.test(inEnglish(columns.tilt?.heading ?? ''));

  function metres(row: Row, name: 'x' | 'y'): number {
    checkUnambiguous(row, name);
    const value = scaled(textOf(row, name), gridUnits, columns[name]!.unit, mark);
    return within(row, name, value, [-1e9, 1e9], 'a number of metres, km or ft');
  }

  function degrees(row: Row, name: Name, sides: string, most: number): number {
    const [text, { unit, remarks }] = [textOf(row, name), columns[name]!];
    // A heading such as "lat (°S)" gives the hemisphere of cells that name none. A W there means west, not watts.
    const isTurned =
      [unit, ...remarks].some((word) => FAR_SIDES[sides].test(word)) && !new RegExp(`[${sides}]`).test(text);
    const value = parseCoordinate(text, sides, unit === 'w' ? '' : unit, sexagesimal.has(name));
    if (isTurned && value < 0) throw fault(row, name, 'Its sign and its heading both give a side. Keep one.');
    const what = sexagesimal.has(name)
      ? 'in degrees, minutes and seconds, as its heading says, such as 35-10-30'
      : `in degrees, from -${most} to ${most}${Math.abs(value) > 1000 ? '. For a grid such as UTM, set network.crs' : ''}`;
    return within(row, name, isTurned ? -value : value, [-most, most], what);
  }

  function powerDbm(row: Row): number | undefined {
    if (!textOf(row, 'power')) return undefined;
    const numeral = parseNumeral(textOf(row, 'power'), mark);
    const unit = numeral?.unit || columns.power!.unit;
    if (numeral && !unit) {
      throw fault(row, 'power', 'It needs its unit: head the column "power (dBm)" or "power (W)", whichever you mean.');
    }
    if (!unit.startsWith('db')) checkUnambiguous(row, 'power');
    const dbm = measure('power', `${numeral?.value} ${POWER_UNITS[unit]}`, { carrierHz: NaN, bandwidthHz: NaN });
    return within(row, 'power', dbm, LIMITS.powerDbm, `from ${LIMITS.powerDbm.join(' to ')} dBm, in dBm, dBW, W or mW`);
  }

  function azimuthDeg(row: Row): number | undefined {
    if (!textOf(row, 'azimuth')) return undefined;
    if (OMNI.test(textOf(row, 'azimuth'))) return 0;
    const value = parseDegrees(textOf(row, 'azimuth'), columns.azimuth!.unit);
    const bearingDeg = within(row, 'azimuth', value, [-360, 360], 'a compass bearing, from 0 to 360 degrees');
    if (!crs?.metresPerUnit || !columns.azimuth!.remarks.includes('grid')) return bearingDeg;
    const { x, y } = project(crs.toWgs84(metres(row, 'x'), metres(row, 'y') + STEP_METRES), place(row) as LatLon);
    return Math.round(100 * ((bearingDeg + atan2Deg(x, y) + 360) % 360)) / 100;
  }

  /** A number that a row may leave out. A height or a beamwidth of 0 is how lists say that they do not know it. */
  function optional(
    row: Row,
    name: Name,
    value: (text: string, unit: string) => number,
    bounds: Bounds,
    unit: string,
  ): number | undefined {
    const text = textOf(row, name);
    const number = text ? value(text, columns[name]!.unit) : undefined;
    if (number === undefined || (number === 0 && bounds[0] > 0)) return undefined;
    return within(
      row,
      name,
      number,
      bounds,
      `from ${bounds.join(' to ')} ${unit}. To leave the column out, set network.columns: { ${name}: false }`,
    );
  }

  function ownValues(row: Row): OwnValues {
    // In "Tilt (M)" the M is no unit.
    const angle = (name: Name, bounds: Bounds) =>
      optional(row, name, (text, unit) => parseDegrees(text, unit === 'm' ? '' : unit), bounds, 'degrees');
    const gainDbi = (text: string, unit: string) =>
      scaled(text, { '': 1, db: 1, dbi: 1, dbd: 1 }, unit) +
      ((parseNumeral(text)?.unit || unit) === 'dbd' ? DIPOLE_GAIN_DBI : 0);
    const tiltDeg = angle('tilt', LIMITS.tiltDeg);
    const values: OwnValues = {
      powerDbm: powerDbm(row),
      heightMetres: optional(
        row,
        'height',
        (text, unit) => scaled(text, METRES_PER, unit, mark),
        LIMITS.mastMetres,
        'm above the ground',
      ),
      // An angle of elevation runs upwards, and a tilt downwards.
      tiltDeg: isElevation && tiltDeg ? -tiltDeg : tiltDeg,
      electricalTiltDeg: angle('electricalTilt', LIMITS.tiltDeg),
      antenna: textOf(row, 'antenna').slice(0, LIMITS.titleCharacters) || undefined,
      gainDbi: optional(row, 'gain', gainDbi, LIMITS.gainDbi, 'dBi'),
      beamwidthDeg: OMNI.test(textOf(row, 'azimuth')) ? 360 : angle('beamwidth', LIMITS.beamwidthDeg),
      verticalBeamwidthDeg: angle('verticalBeamwidth', LIMITS.beamwidthDeg),
    };
    return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
  }

  function isStudied(row: Row): boolean {
    const study = textOf(row, 'study');
    if (study && !YES.test(study) && !NO.test(study))
      throw fault(row, 'study', 'It must be yes, no, 1, 0, x or empty.');
    return YES.test(study);
  }

  function place(row: Row): Place {
    const written = columns.x
      ? { x: metres(row, 'x'), y: metres(row, 'y') }
      : { latitude: degrees(row, 'latitude', 'NS', 90), longitude: degrees(row, 'longitude', 'EW', 360) };
    if (!crs) return written as Place;
    const { latitude, longitude } = crs.toWgs84(written.x ?? written.longitude, written.y ?? written.latitude);
    if (Math.abs(latitude) <= 90) return { latitude: toNanodegrees(latitude), longitude: toNanodegrees(longitude) };
    throw fault(row, columns.x ? 'x' : 'longitude', `That place is outside the reach of ${crs.name}.`);
  }
  /** On one line, and without control characters. */
  const label = (row: Row, name: Name): string | undefined =>
    textOf(row, name)
      .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]+/gu, ' ')
      .slice(0, LIMITS.titleCharacters) || undefined;
  return { textOf, label, place, isStudied, azimuthDeg, ownValues };
}

/** A spreadsheet saves cells that are merged over a site's sectors as empty below the first. This fills in the site's. */
export function unmerge({ columns, rows }: SitesTable): void {
  const axes = [columns.x ?? columns.latitude!, columns.y ?? columns.longitude!].map(({ index }) => index);
  const [azimuth, site] = [columns.azimuth?.index ?? -1, columns.site?.index ?? -1];
  rows.forEach(({ cells }, at) => {
    const above = rows[at - 1]?.cells;
    if (!above || axes.some((axis) => cells[axis]) || !cells[azimuth] || (cells[site] && cells[site] !== above[site]))
      return;
    for (const index of [
      ...axes,
      site,
      columns.height?.index,
      columns.band?.index,
      columns.frequency?.index,
      columns.operator?.index,
    ]) {
      if (index !== undefined && index >= 0) cells[index] ||= above[index];
    }
  });
}

/** @param onFault Takes a row whose place cannot be read, which is then left out. Without it, that row is refused. */
export function placeRows(
  table: PlacedTable,
  rows: Row[],
  source: string,
  onFault?: (error: InputError) => void,
): PlacedRow[] {
  const read = cellReader(table, rows, source);
  return rows.flatMap((row) => {
    try {
      return {
        row,
        study: read.isStudied(row),
        name: read.label(row, 'site'),
        place: read.place(row),
        hasAzimuth: read.textOf(row, 'azimuth') !== '',
      };
    } catch (error) {
      if (!onFault || !(error instanceof InputError)) throw error;
      onFault(error);
      return [];
    }
  });
}

export function readEntries(table: PlacedTable, placed: PlacedRow[], source: string): Entry[] {
  const read = cellReader(
    table,
    placed.map(({ row }) => row),
    source,
  );
  return placed.map((own) => ({
    ...own,
    sector: read.label(own.row, 'sector'),
    pci: /^\d{1,4}$/.test(read.textOf(own.row, 'pci')) ? Number(read.textOf(own.row, 'pci')) : undefined,
    azimuthDeg: read.azimuthDeg(own.row),
    own: read.ownValues(own.row),
  }));
}
