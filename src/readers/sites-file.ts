// A CSV file with a row for each site or sector.
import { InputError } from '../errors.js';
import { project, type LatLon } from '../geometry/earth.js';
import { distanceBetween } from '../geometry/polygon.js';
import type { Point } from '../model/setup.js';
import { quote } from '../scenario/keys.js';
import { LIMITS, type Bounds } from '../scenario/limits.js';
import { measure, tidy } from '../scenario/units.js';
import type { SitesFile } from '../scenario/embedded.js';
import { decimalMarkOf, isAmbiguous, parseCoordinate, parseDegrees, parseNumeral, scaled } from './numerals.js';
import { ANGLE_UNITS, checkHeading, cleanText, faultAt, findTable, type Row, type Table } from './table.js';

const HEADINGS = {
  name: [/^site ?name$/, /^site( ?(id|code|no|number))?$/, /^(name|nom|station)$/, /^id$/],
  x: [/^((site|pos|position|utm) ?)?x( ?(pos|position|coord|coordinate))?$/, /^(utm )?east(ing)?$/],
  y: [/^((site|pos|position|utm) ?)?y( ?(pos|position|coord|coordinate))?$/, /^(utm )?north(ing)?$/],
  latitude: [/^((site|gps) ?)?lat(itude)?( (dd|n|wgs ?84))?$/],
  longitude: [/^((site|gps) ?)?(lon|lng|long|longitude)( (dd|e|wgs ?84))?$/],
  azimuth: [
    /^((sector|antenna|compass) ?)?(az|azi|azim|azimuth?)$/,
    /^(bearing|boresight|heading|direction|orientation)$/,
  ],
  power: [/^((tx|transmit|sector|total|max) ?)?(power|pwr|puissance)$/, /^p ?tx$/],
  study: [/^(is ?)?(study|studied)( ?(site|mark))?$/],
};

type Name = keyof typeof HEADINGS;

const METRES_PER = { '': 1, m: 1, metres: 1, meters: 1, km: 1000, ft: 0.3048, feet: 0.3048 };
const POWER_UNITS: Record<string, string> = {
  dbm: 'dBm',
  dbw: 'dBW',
  w: 'W',
  watt: 'W',
  watts: 'W',
  mw: 'mW',
  kw: 'kW',
};
const FAR_SIDES: Record<string, RegExp> = { NS: /^(s|south|sud)$/, EW: /^(w|west|ouest)$/ };
const YES = /^(1([.,]0+)?|x|y|yes|t|true|study|oui|vrai|ja|wahr|s[ií]|[*✓✔])$/i;
const NO = /^(0([.,]0+)?|n|no|f|false|non|faux|nein|falsch)$/i;
const NOTHING = /^(-*|—|#?n\/?a|nan|null|none)$/i;

/** Rows within the first distance are one site. So are rows with the same name within the second. */
const [SAME_PLACE_METRES, SAME_ROOF_METRES] = [1, 50];

type Place = Point | LatLon;

interface Entry {
  row: Row;
  name?: string;
  place: Place;
  azimuthDeg?: number;
  powerDbm?: number;
  study: boolean;
}

const metresApart = (a: Place, b: Place): number =>
  'x' in a ? distanceBetween(a, b as Point) : distanceBetween(project(a, b as LatLon), { x: 0, y: 0 });

export const findSitesTable = (text: string, source: string): Table<Name> | undefined =>
  findTable(cleanText(text), source, HEADINGS, ({ x, y, latitude, longitude }) => (x && y) || (latitude && longitude));

function checkHeadings({ columns, ignored }: Table<Name>, source: string): void {
  const check = (name: Name, units: RegExp, remarks: RegExp, advice: string) =>
    checkHeading(source, columns[name], units, remarks, advice);
  for (const name of columns.latitude && columns.longitude ? [] : (['x', 'y'] as const)) {
    check(
      name,
      /^(k?m|met.*|ft|feet)$/,
      /^(?!(cm|mm|yd|yards?|nmi|kilomet.*|west|south)$)/,
      'x and y run east and north, in m, km or ft.',
    );
  }
  const compass = /^(compass|clockwise|cw|from|true|grid|north|n|t|to)$/;
  check(
    'azimuth',
    ANGLE_UNITS,
    compass,
    'An azimuth is a compass bearing, clockwise from north, in degrees or radians.',
  );
  const power = "It must be a sector's whole power over the band, without antenna gain, in dBm, dBW, W or mW.";
  check('power', /^(db[mw]|[mk]?w|watts?)$/, /^(total|per|sector|cell|max|tx)$/, power);
  const numbered = ignored.filter((heading) => /\baz(i|imuth)?[ _-]?([1-9]|[abc])\b/i.test(heading));
  if (numbered.length > 0 && !columns.azimuth) {
    throw new InputError(
      `${source} has the columns ${quote(numbered)}. Give each sector a row, with one column azimuth.`,
    );
  }
}

function readEntries({ columns, rows, delimiter }: Table<Name>, source: string): Entry[] {
  const textOf = (row: Row, name: Name): string => (row.cells[columns[name]?.index ?? -1] ?? '').replace(NOTHING, '');
  const fault = (row: Row, name: Name, advice: string) =>
    faultAt(source, row, `${columns[name]!.heading} is ${quote(row.cells[columns[name]!.index] || null)}. ${advice}`);
  const within = (row: Row, name: Name, value: number, [least, most]: Bounds, what: string): number => {
    if (value >= least && value <= most) return tidy(value);
    throw fault(row, name, `It must be ${what}.`);
  };

  const numerals = rows.flatMap((row) => (['x', 'y', 'azimuth', 'power'] as const).map((name) => textOf(row, name)));
  const marks = new Set(numerals.flatMap((text) => decimalMarkOf(text) ?? []));
  const mark = marks.size === 1 ? [...marks][0] : undefined;
  function checkUnambiguous(row: Row, name: Name): void {
    const text = textOf(row, name);
    // A point can separate thousands only in a file whose decimal mark may be a comma.
    if (mark || !isAmbiguous(text) || !(text.includes(',') || marks.size > 1 || delimiter === ';')) return;
    const [whole, decimal] = [text.replace(/[.,]/, ''), text.replace(/[.,](\d+)/, '.$10')];
    throw fault(row, name, `That is ambiguous: write ${whole} or ${decimal}, whichever you mean.`);
  }

  function metres(row: Row, name: 'x' | 'y'): number {
    checkUnambiguous(row, name);
    const value = scaled(textOf(row, name), METRES_PER, columns[name]!.unit, mark);
    return within(row, name, value, [-1e9, 1e9], 'a number of metres, km or ft');
  }

  function degrees(row: Row, name: Name, sides: string, most: number): number {
    const [text, { unit, remarks }] = [textOf(row, name), columns[name]!];
    // A heading such as "lat (°S)" gives the hemisphere of cells that name none. A W there means west, not watts.
    const isTurned =
      [unit, ...remarks].some((word) => FAR_SIDES[sides].test(word)) && !new RegExp(`[${sides}]`).test(text);
    const value = parseCoordinate(text, sides, unit === 'w' ? '' : unit);
    if (isTurned && value < 0) throw fault(row, name, 'Its sign and its heading both give a side. Keep one.');
    return within(row, name, isTurned ? -value : value, [-most, most], `in degrees, from -${most} to ${most}`);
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
    const value = parseDegrees(textOf(row, 'azimuth'), columns.azimuth!.unit);
    return within(row, 'azimuth', value, [-360, 360], 'a compass bearing, from 0 to 360 degrees');
  }

  const axes: Name[] = columns.latitude && columns.longitude ? ['latitude', 'longitude'] : ['x', 'y'];
  const entries: Entry[] = [];
  for (const row of rows) {
    const [above, name, study] = [entries.at(-1), textOf(row, 'name') || undefined, textOf(row, 'study')];
    if (study && !YES.test(study) && !NO.test(study))
      throw fault(row, 'study', 'It must be yes, no, 1, 0, x or empty.');
    // A spreadsheet saves cells that are merged over a site's sectors as empty below the first.
    const isMerged =
      above &&
      axes.every((axis) => !row.cells[columns[axis]!.index]) &&
      textOf(row, 'azimuth') &&
      (!name || name === above.name);
    const place = isMerged
      ? above.place
      : axes[0] === 'x'
        ? { x: metres(row, 'x'), y: metres(row, 'y') }
        : { latitude: degrees(row, 'latitude', 'NS', 90), longitude: degrees(row, 'longitude', 'EW', 360) };
    const own = { azimuthDeg: azimuthDeg(row), powerDbm: powerDbm(row), study: YES.test(study) };
    entries.push({ row, name: isMerged ? above.name : name, place, ...own });
  }
  return entries;
}

function groupBySite(entries: Entry[], notes: string[]): Entry[][] {
  const sites: Entry[][] = [];
  for (const entry of entries) {
    const near = sites.find(([first]) => metresApart(first.place, entry.place) < SAME_PLACE_METRES);
    const roof = sites.find(
      ([first]) => entry.name && first.name === entry.name && metresApart(first.place, entry.place) < SAME_ROOF_METRES,
    );
    if (roof && !near) notes.push(`The sector on line ${entry.row.line} is moved to its site's first row.`);
    if (near ?? roof) (near ?? roof)!.push(entry);
    else sites.push([entry]);
  }
  return sites;
}

function toSite(entries: Entry[], source: string) {
  const [{ name, place, azimuthDeg, powerDbm }] = entries;
  entries.forEach((entry, index) => {
    const twin = entries
      .slice(0, index)
      .find((other) => !(((other.azimuthDeg ?? NaN) - (entry.azimuthDeg ?? NaN)) % 360));
    if (!twin) return;
    const cause = [twin, entry].some((each) => each.azimuthDeg === undefined)
      ? 'an azimuth is missing'
      : 'its azimuth too';
    const advice = 'Give each sector one row, with an azimuth of its own.';
    throw faultAt(source, entry.row, `it repeats the site of line ${twin.row.line}, and ${cause}. ${advice}`);
  });
  const power = (own?: number) => own !== undefined && { powerDbm: own };
  return {
    ...(name && { name: name.slice(0, LIMITS.titleCharacters) }),
    ...place,
    ...(entries.some(({ study }) => study) && { study: true }),
    ...(azimuthDeg === undefined
      ? power(powerDbm)
      : { sectors: entries.map((entry) => ({ azimuthDeg: entry.azimuthDeg!, ...power(entry.powerDbm) })) }),
  };
}

/** `source` names the file in messages. */
export function parseSites(text: string, source: string): SitesFile {
  const table = findSitesTable(text, source);
  if (!table) {
    throw new InputError(`${source} has no header row with the columns x and y, or latitude and longitude.`);
  }
  const { columns, ignored, rows } = table;
  if (rows.length === 0) throw new InputError(`${source} has no sites under its header.`);
  if (rows.length > LIMITS.sectors) {
    throw new InputError(`${source} has ${rows.length} rows. The limit is ${LIMITS.sectors} sectors.`);
  }
  const unused = [
    ...ignored,
    ...(columns.latitude && columns.longitude ? [columns.x, columns.y] : []).flatMap((column) => column?.heading ?? []),
  ];
  const notes = unused.length > 0 ? [`These columns are not used: ${quote(unused)}.`] : [];
  checkHeadings(table, source);
  const entries = readEntries(table, source);
  const [first] = entries;
  const unturned = entries
    .filter(({ azimuthDeg }) => columns.azimuth && azimuthDeg === undefined)
    .map(({ row }) => row.line);
  if (unturned.length > 0) notes.push(`The lines ${quote(unturned)} have no azimuth, so they get network.sectors.`);
  if (entries.length > 1 && 'x' in first.place && entries.every(({ place }) => metresApart(place, first.place) < 10)) {
    if (entries.some(({ place }) => metresApart(place, first.place) > 0)) {
      const advice =
        'x and y are metres. For others, head the columns "x (km)" and "y (km)", or longitude and latitude.';
      throw new InputError(`${source} has all its sites within 10 m. ${advice}`);
    }
  }
  const sites = groupBySite(entries, notes).map((site) => toSite(site, source));
  return { sites: sites as SitesFile['sites'], ...(notes.length > 0 && { notes }) };
}
