// Which column of a list of sites is which, and what to say of the others.
import { InputError } from '../errors.js';
import type { Selection } from '../scenario/embedded.js';
import { quote } from '../scenario/keys.js';
import { COLUMN_ALIASES, type ColumnName } from '../scenario/sections/planning.js';
import type { Contents } from './contents.js';
import type { Row } from './sheet.js';
import {
  ANGLE_UNITS,
  checkHeading,
  findTable,
  likeliestHeader,
  listed,
  unusedHeadings,
  type Search,
  type Table,
} from './table.js';

export type SitesTable = Table<ColumnName>;

/** A heading whose words are run together, after any that only say whose value it is. */
const ofSector = (words: string): RegExp =>
  new RegExp(
    `^(site|cell|sector|antenna|antenne|ant|tx|bs|bts|enodeb|enb|gnodeb|gnb|station|tower|mast|gps|geo|wgs84|nr|lte)*(${words})$`,
  );

const DEGREES = '(dd|dec|decimal|wgs84|wgs)*';
const TILT = '(down)?tilt(angle)?';

/** In the order in which they take a heading. */
const HEADINGS: Record<ColumnName, RegExp[]> = {
  site: [
    /^site ?name$/,
    /^site( ?(id|code|no|number))?$/,
    /^(name|nom|station)$/,
    /^id$/,
    /^(enodeb|enb|gnodeb|gnb|nodeb|bts|station|tower|mast|location)(name|id|code)$/,
    /^(standort(name|id)?|nomdusite|codesite|sitio|emplazamiento|nombre|站点名称|基站名称?|站名|сайт|названиесайта)$/,
  ],
  sector: [
    /^(cell|sector|transmitter)name$|^(transmitter|小区名称?|zellname)$/,
    /^(sector|secteur|sektor)(id|no|number)?$/,
    /^(cellid|cell|cellule|celda|zelle|name)$/,
  ],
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
  latitude: [
    /^((site|gps) ?)?lat(itude)?( (dd|n|wgs ?84))?$/,
    ofSector(`(lat|latitude|latitud|latitudine|breite|breitengrad|enlem|纬度|緯度|широта)${DEGREES}`),
  ],
  longitude: [
    /^((site|gps) ?)?(lon|lng|long|longitude)( (dd|e|wgs ?84))?$/,
    ofSector(
      `(lon|lng|long|longitude|longitud|longitudine|lange|laenge|langengrad|boylam|经度|経度|долгота)${DEGREES}`,
    ),
  ],
  azimuth: [
    /^((sector|antenna|compass) ?)?(az|azi|azim|azimuth?)$/,
    /^(bearing|boresight|heading|direction|orientation)$/,
    ofSector(
      '(az|azi|azm|azim|azimut[he]?|acimut|bearing|direction|dir|orientation)(angle)?|(hauptstrahl)?richtung|方位角|方向角|азимут',
    ),
  ],
  height: [
    /^(antenna|ant|txant|tx|sector|cell)(height|ht|hgt)(agl)?$|^(antennenhohe|antennenhoehe|hauteurantenne|alturaantena|(天线)?挂高)$/,
    /^(height|ht|hgt)?(agl|aboveground(level)?)$|^(height|hgt|hba|hbs|radcenter|hauteur|hohe|hoehe|altura|altezza|高度|высота|высотаподвеса)$/,
    /^(site|mast|tower|bs)(height|ht)$|^站高$/,
  ],
  electricalTilt: [
    ofSector(
      `(e|el|ele|elec|elect|electric|electrical)${TILT}|${TILT}(e|el|elec|electrical|electrique|electrico|elektrisch)|edt|ret|电子?下倾角?|электрическийнаклон`,
    ),
  ],
  tilt: [
    ofSector(
      `(m|mec|mech|mechanic|mechanical)${TILT}|${TILT}(m|mec|meca|mech|mechanical|mecanique|mecanico|mechanisch)|mdt|机械下倾角?|механическийнаклон`,
    ),
    ofSector(`${TILT}|inclinaison|inclinacion|neigung|下倾角|наклон`),
  ],
  antenna: [
    /^(tx)?(antenna|ant)(model|pattern|file|patternfile)(name|no|number)?$|^(modele|type|modelo|tipo)(d|de)?ante(nne|na)$|^天线型号$/,
    /^(antenna|ant)(name|type)$|^(antenna|antenne|antena|antennentyp|pattern|model|антенна)$/,
  ],
  gain: [ofSector('gain|天线增益')],
  verticalBeamwidth: [ofSector('(v|vert|vertical|el|elevation)(beamwidth|hpbw)|vbw')],
  beamwidth: [ofSector('(h|hor|horiz|horizontal|az|azimuth)?(beamwidth|hpbw)|hbw')],
  power: [
    /^((tx|transmit|sector|total|max) ?)?(power|pwr|puissance)$/,
    /^p ?tx$/,
    ofSector('(transmit|output|max|total)*(power|pwr)'),
  ],
  frequency: [
    ofSector(
      '(dl|downlink|carrier|centre|center|transmit)*(frequency|freq|frequence|frequenz|frecuencia|频率|частота)(dl)?([kmg]hz)?|carrier[mg]hz',
    ),
    /^(dl|ssb)?(e|nr)arfcn(dl)?$|^频点$/,
  ],
  band: [ofSector('(frequency|freq|operating)?(band|bande|banda)(name|mhz)?|频段|диапазон')],
  operator: [/^(operator|operateur|operador|betreiber|licensee|mno|plmn|mnc|运营商|оператор)(name)?$/, /^net$/],
  study: [/^(is ?)?(study|studied)( ?(site|mark))?$/],
};

const searchWith = (columns: Selection['columns'] = {}): Search<ColumnName> => ({
  headings: HEADINGS,
  suffice: ({ x, y, latitude, longitude }) => (x && y) || (latitude && longitude),
  given: Object.fromEntries(
    Object.entries(columns).map(([name, heading]) => [
      COLUMN_ALIASES[name as keyof typeof COLUMN_ALIASES] ?? name,
      heading !== false && String(heading),
    ]),
  ),
  mayRepeat: ['site', 'sector', 'antenna', 'band', 'frequency', 'operator'],
  advice: 'Keep one, or name it in network.columns.',
});

export const isListOfSites = (contents: Contents, source: string, given: Selection['columns']): boolean =>
  findTable(contents.sheets(), source, searchWith(given)) !== undefined;

const LENGTH_UNITS = /^(k?m|met.*|ft|feet)$/;

function checkHeadings(table: SitesTable, source: string, isAzimuthGiven: boolean): void {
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
  const numbered = unusedHeadings(table).filter((heading) => /\baz(i|imuth)?[ _-]?([1-9]|[abc])\b/i.test(heading));
  if (numbered.length > 0) {
    throw new InputError(
      `${source} has the columns ${quote(numbered)}. Give each sector a row, with one column azimuth.`,
    );
  }
  const likely = unusedHeadings(table).filter((heading) => /azim|bearing|(?<![a-z])azi?(?![a-z])/i.test(heading));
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
  const table = findTable(contents.sheets(), source, search);
  const found = () =>
    `Its headings are ${listed(table?.header.filter(Boolean) ?? likeliestHeader(contents.sheets()))}.`;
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
  const isOnEarth = columns.latitude && columns.longitude && !(search.given!.x && columns.y);
  for (const name of isOnEarth ? (['x', 'y'] as const) : (['latitude', 'longitude'] as const)) delete columns[name];
  for (const [name, [units, remarks]] of Object.entries(UNDERSTOOD) as [ColumnName, RegExp[]][]) {
    const column = columns[name];
    if (column && ((column.unit && !units.test(column.unit)) || !column.remarks.every((word) => remarks.test(word))))
      delete columns[name];
  }
  checkHeadings(table, source, 'azimuth' in search.given!);
  return table;
}

/** Headings of what a sector's signal depends on. */
const PHYSICAL =
  /tilt|height|(?<![a-z])(ht|hgt|agl)(?![a-z])|azim|bearing|power|pwr|e[i]?rp|gain|loss|beam|antenn|pire|puissance|perte|hauteur|leistung|verlust|d(ä|ae)mpfung|potencia|p[eé]rdida|altura/i;
/** Headings that matter where they differ between rows, since some rows may then be of another network. */
const DIVIDING =
  /band|freq|arfcn|carrier|channel|status|state|[eé]tat|statut|zustand|estado|active|on.?air|techn|^(rat|radio|system|layer|holder|owner|provider)$/i;

export const distinctCells = (rows: Row[], index: number): string[] =>
  [...new Set(rows.map(({ cells }) => cells[index] ?? ''))].filter(Boolean);

/** Notes every column that is not used, and warns of those that may change the answer. */
export function remarkOnColumns(table: SitesTable, rows: Row[], chosenBy: number[], warnings: string[]): void {
  const { header, columns, notes } = table;
  const unused = unusedHeadings(table).filter((heading) => !chosenBy.includes(header.indexOf(heading)));
  if (unused.length > 0) notes.push(`These columns are not used: ${listed(unused)}.`);
  const physical = unused.filter(
    (heading) => PHYSICAL.test(heading) && distinctCells(rows, header.indexOf(heading)).length > 0,
  );
  if (physical.length > 0)
    warnings.push(
      `These columns may change the answer, and are not used: ${listed(physical)}. To use one, name it in network.columns. An EIRP or a cable's loss must be worked into the power column.`,
    );
  const operator = columns.operator && !chosenBy.includes(columns.operator.index) ? [columns.operator.heading] : [];
  for (const heading of [...operator, ...unused.filter((own) => DIVIDING.test(own) && !PHYSICAL.test(own))]) {
    const values = distinctCells(rows, header.indexOf(heading));
    if (values.length > 1)
      warnings.push(
        `Rows whose ${quote(heading)} is ${quote(values)} all run as one network, and interfere. To keep some, set network.where.`,
      );
  }
}
