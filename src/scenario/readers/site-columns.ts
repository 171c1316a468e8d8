// Which column of a list of sites is which, and what to say of the others.
import { groups } from 'd3-array';
import { InputError } from '../../errors.js';
import type { Selection } from '../embedded.js';
import { quote } from '../keys.js';
import { COLUMN_ALIASES, type ColumnName } from '../sections/planning.js';
import { checkWidths } from './broken-rows.js';
import { sheetsInUse, type Contents } from './contents.js';
import { ANGLE_UNITS, checkHeading, inEnglish } from './heading.js';
import { withImpliedColumns } from './implied-columns.js';
import { parseNumeral } from './numerals.js';
import { scaleColumns } from './scaled-columns.js';
import type { Row, Sheet } from './sheet.js';
import { chooseTable, hasPlaces } from './site-sheets.js';
import { joinSplitDegrees } from './split-degrees.js';
import { findTable, likeliestHeader, listed, unusedHeadings, type Search, type Table } from './table.js';

export type SitesTable = Table<ColumnName>;

/** A heading whose words are run together, after any that only say whose value it is. */
const ofSector = (words: string): RegExp =>
  new RegExp(
    `^(site|cell|sector|antenna|antenne|ant|tx|bs|bts|enodeb|enb|gnodeb|gnb|station|tower|mast|gps|geo|wgs84|nr|lte)*(${words})$`,
  );

const DEGREES = '(dd|dec|decimal|wgs84|wgs|dms)*';
/** Chinese web maps shift their degrees. ./site-places.ts tells the system from the heading. */
const SHIFTED = '(gcj(02)?|bd(09(ll)?)?|baidu|gaode|amap|nad27|nad83|ed50|osgb(36)?)';
const LATITUDE = 'lat|latitude|latitud|latitudine|breite|breitengrad|enlem';
const LONGITUDE = 'lon|lng|long|longitude|longitud|longitudine|lange|laenge|langengrad|boylam';

/** Of several columns for a coordinate, one in WGS 84 is taken before one that names no system, and that before any other. */
const coordinate = (words: string, plain: RegExp): RegExp[] => [
  ofSector(`(${words})wgs(84)?|wgs(84)?(${words})`),
  plain,
  ofSector(`(${words})+${DEGREES}`),
  ofSector(`${SHIFTED}(${words})|(${words})${SHIFTED}`),
];
const TILT = '(down)?tilt(angle)?';

/** In the order in which they take a heading. */
const HEADINGS: Record<ColumnName, RegExp[]> = {
  site: [
    /^site ?name$|^(enodeb|enb|gnodeb|gnb)sitename$/,
    /^site( ?(id|code|no|number))?$/,
    /^(name|nom|station)$/,
    /^id$/,
    /^(enodeb|enb|gnodeb|gnb|nodeb|bts|station|tower|mast|location)(name|id|code)$/,
    /^(standort(name|id)?|nomdusite|codesite|sitio|emplazamiento|nombre)$/,
  ],
  sector: [
    /^(cell|sector|transmitter)name$|^(transmitter|zellname)$/,
    /^(sector|secteur|sektor)(id|no|number)?$/,
    /^(cellid|cell|cellule|celda|zelle|name)$/,
  ],
  pci: [ofSector('pci|physical(layer)?cellid(entity)?|physcellid')],
  x: [
    /^((site|pos|position|utm) ?)?x( ?(pos|position|coord|coordinate))?$/,
    /^(utm )?east(ing)?$/,
    ofSector('x|easting|rechtswert'),
  ],
  y: [
    /^((site|pos|position|utm) ?)?y( ?(pos|position|coord|coordinate))?$/,
    /^(utm )?north(ing)?$/,
    ofSector('y|northing|hochwert'),
  ],
  latitude: coordinate(LATITUDE, /^((site|gps) ?)?lat(itude)?( (dd|n))?$/),
  longitude: coordinate(LONGITUDE, /^((site|gps) ?)?(lon|lng|long|longitude)( (dd|e))?$/),
  azimuth: [
    /^((sector|antenna|compass) ?)?(az|azi|azim|azimuth?)$/,
    /^(bearing|boresight|heading|direction|orientation)$/,
    ofSector('(az|azi|azm|azim|azimut[he]?|acimut|bearing|direction|dir|orientation)(angle)?|(hauptstrahl)?richtung'),
  ],
  height: [
    /^(antenna|ant|txant|tx|sector|cell)+(height|ht|hgt)(agl)?$|^(antennenhohe|antennenhoehe|hauteurantenne|alturaantena)$/,
    /^(height|ht|hgt)?(agl|aboveground(level)?)$|^(height|hgt|hba|hbs|radcenter|hauteur|hohe|hoehe|altura|altezza)$/,
    /^(site|mast|tower|bs)(height|ht)$/,
  ],
  electricalTilt: [
    ofSector(
      `(e|el|ele|elec|elect|electric|electrical)${TILT}|${TILT}(e|el|elec|electrical|electrique|electrico|elektrisch)|edt|ret`,
    ),
  ],
  tilt: [
    ofSector(
      `(m|mec|mech|mechanic|mechanical)${TILT}|${TILT}(m|mec|meca|mech|mechanical|mecanique|mecanico|mechanisch)|mdt`,
    ),
    ofSector(`${TILT}|inclinaison|inclinacion|neigung`),
    ofSector('elev(ation)?angle'),
  ],
  antenna: [
    /^(tx)?(antenna|ant)(model|pattern|file|patternfile)(name|no|number)?$|^(modele|type|modelo|tipo)(d|de)?ante(nne|na)$/,
    /^(antenna|ant)(name|type)$|^(antenna|antenne|antena|antennentyp|pattern|model)$/,
  ],
  gain: [ofSector('gain')],
  verticalBeamwidth: [ofSector('(v|vert|vertical|el|elevation)(beamwidth|hpbw)|beamwidthvertical|vbw')],
  beamwidth: [ofSector('(h|hor|horiz|horizontal|az|azimuth)?(beamwidth|hpbw)|beamwidthhorizontal|hbw')],
  power: [
    /^((tx|transmit|sector|total|max) ?)?(power|pwr|puissance)$/,
    /^p ?tx$/,
    ofSector('(transmit|output|max|total)*(power|pwr)'),
  ],
  frequency: [
    ofSector(
      '(dl|downlink|carrier|centre|center|transmit)*(frequency|freq|frequence|frequenz|frecuencia)(dl)?([kmg]hz)?|carrier[mg]hz',
    ),
    /^(dl|downlink|ssb|centre)?(e|nr)arfcn(dl)?$/,
  ],
  band: [ofSector('(frequency|freq|operating)?(band|bande|banda)(name|mhz)?')],
  operator: [/^(operator|operateur|operador|betreiber|licensee|mno|plmn|mnc)(name)?$/, /^net$/],
  study: [/^(is ?)?(study|studied)( ?(site|mark))?$/],
};

export const AXES = ['x', 'y', 'latitude', 'longitude'] as const;
export const PLACE_HEADINGS: Pick<typeof HEADINGS, (typeof AXES)[number]> = HEADINGS;
const WITHOUT_AXES = Object.fromEntries(AXES.map((name) => [name, false]));

const searchWith = (columns: Selection['columns'] = {}, { axes }: Pick<Sheet, 'axes'> = {}): Search<ColumnName> => ({
  headings: HEADINGS,
  suffice: hasPlaces,
  given: {
    ...(axes && !Object.keys(columns).some((name) => name in WITHOUT_AXES) && { ...WITHOUT_AXES, ...axes }),
    ...Object.fromEntries(
      Object.entries(columns).map(([name, heading]) => [
        COLUMN_ALIASES[name as keyof typeof COLUMN_ALIASES] ?? name,
        heading !== false && String(heading),
      ]),
    ),
  },
  givesWay: /gcj|bd09/,
  byLatinWords: ['latitude', 'longitude', 'x', 'y', 'azimuth'],
  mayRepeat: ['site', 'sector', 'pci', 'antenna', 'band', 'frequency', 'operator'],
  advice: 'Keep one, or name it in network.columns.',
});

export const isListOfSites = (contents: Contents, source: string, given: Selection['columns']): boolean =>
  (findTable(contents.sheets(), source, searchWith(given)) ??
    findTable(withImpliedColumns(contents.sheets()), source, searchWith(given))) !== undefined;

function tableIn({ text, sheets }: Contents, source: string, given: Selection['columns']): SitesTable | undefined {
  const find = (some: Iterable<Sheet>) =>
    text === undefined
      ? chooseTable([...some], source, (sheet) => searchWith(given, sheet))
      : findTable(some, source, searchWith(given));
  return find(sheets()) ?? find(withImpliedColumns(sheets()));
}

const LENGTH_UNITS = /^(k?m|met.*|ft|feet)$/;

const NO_BEARING = /\b(id|pci|psc|bsic|cell|ci|unit|area|lac|tac|code|range|samples|height|power|signal)\b/;
/** The sectors of one site are at least this far apart, and two of them at least the second. */
const NEAREST_SECTORS_DEG = 20;
const WIDEST_SECTORS_DEG = 60;

/** Whether a column of any name tells the rows of each place apart as their azimuths would. */
function holdsBearings({ header, rows, columns }: SitesTable, heading: string): boolean {
  const index = header.indexOf(heading);
  const axes = [columns.x ?? columns.latitude!, columns.y ?? columns.longitude!];
  if (NO_BEARING.test(inEnglish(heading))) return false;
  const shared = groups(rows, ({ cells }) => axes.map((axis) => cells[axis.index]).join())
    .map(([, own]) => own.map(({ cells }) => parseNumeral(cells[index] ?? '')?.value ?? NaN).sort((a, b) => a - b))
    .filter(({ length }) => length > 1);
  const areBearings = (values: number[]): boolean =>
    values.every((value, at) => value >= 0 && value <= 360 && !(value - values[at - 1] < NEAREST_SECTORS_DEG)) &&
    values.at(-1)! - values[0] >= WIDEST_SECTORS_DEG;
  return shared.length > 0 && shared.every(areBearings);
}

export function checkHeadings(table: SitesTable, source: string, isAzimuthGiven: boolean): void {
  const { columns } = table;
  const check = (name: ColumnName, units: RegExp, remarks: RegExp, advice: string) =>
    checkHeading(source, columns[name], units, remarks, advice);
  for (const name of ['x', 'y'] as const) {
    check(
      name,
      LENGTH_UNITS,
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
  if (columns.azimuth || isAzimuthGiven) return;
  const numbered = unusedHeadings(table).filter((heading) =>
    /\baz(i|imuth)? ?([1-9]|[abc])\b/.test(inEnglish(heading)),
  );
  if (numbered.length > 0) {
    throw new InputError(
      `${source} has the columns ${quote(numbered)}. Give each sector a row, with one column azimuth.`,
    );
  }
  const likely = unusedHeadings(table).filter(
    (heading) => /azim|bearing|\bazi?\b/.test(inEnglish(heading)) || holdsBearings(table, heading),
  );
  if (likely.length > 0) {
    const advice = `If it is, set network.columns: { azimuth: ${quote(likely[0])} }. If not, set { azimuth: false }.`;
    throw new InputError(`${source} has no column azimuth, but one of ${listed(likely)} may be that. ${advice}`);
  }
}

/** The units and bracketed words with which a column means what its name says. With others, such as "height (AMSL)", it is not used. */
const UNDERSTOOD: Partial<Record<ColumnName, [units: RegExp, remarks: RegExp]>> = {
  height: [LENGTH_UNITS, /^(agl|above|ground|level|antenna)$/],
  tilt: [/^(°|deg|rad|m$)/, /^(mech.*|down.*|positive)$/],
  electricalTilt: [ANGLE_UNITS, /^(e|elec.*|ret|down.*|positive)$/],
  gain: [/^db[id]?$/, /^(peak|max)$/],
  beamwidth: [ANGLE_UNITS, /^(h|hor.*|az.*)$/],
  verticalBeamwidth: [ANGLE_UNITS, /^(v|vert.*)$/],
};

export function findSitesTable(contents: Contents, source: string, given: Selection['columns']): SitesTable {
  const search = searchWith(given);
  const table = tableIn(contents, source, given);
  const found = () =>
    `Its headings are ${listed(table?.header.filter(Boolean) ?? likeliestHeader(sheetsInUse(contents)))}.`;
  if (!table) {
    const advice = 'Say which is which with network.columns, such as { latitude: LAT_WGS, longitude: LON_WGS }.';
    throw new InputError(
      `${source} has no header row with the columns x and y, or latitude and longitude. ${found()} ${advice}`,
    );
  }
  const { columns } = table;
  for (const [name, heading] of Object.entries(search.given!) as [ColumnName, string | false][]) {
    if (heading !== false && !columns[name])
      throw new InputError(
        `${source} has no column ${quote(heading)}, which network.columns.${name} names. ${found()}`,
      );
  }
  if (search.given!.x && columns.y) for (const name of ['latitude', 'longitude'] as const) delete columns[name];
  if (table.delimiter !== undefined) checkWidths(table.rows, table.header, source, columns.study?.index);
  joinSplitDegrees(table);
  for (const [name, [units, remarks]] of Object.entries(UNDERSTOOD) as [ColumnName, RegExp[]][]) {
    const column = columns[name];
    if (column && ((column.unit && !units.test(column.unit)) || !column.remarks.every((word) => remarks.test(word))))
      delete columns[name];
  }
  scaleColumns(table, source);
  return table;
}

export const distinctCells = (rows: Row[], index: number): string[] =>
  [...new Set(rows.map(({ cells }) => cells[index] ?? ''))].filter(Boolean);
