// Coordinate reference systems: UTM and national grids, older datums, and the shifted degrees of Chinese web maps.
import gcoordModule from 'gcoord';
import proj4 from 'proj4';
import definitions from 'proj4js-definitions';
import { InputError } from '../../errors.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import { quote } from '../keys.js';
import type { Crs } from './site-places.js';

// Its types describe its CommonJS build, which has one more level of `default` than the module that is loaded.
const gcoord = gcoordModule as unknown as typeof gcoordModule.default;

const WEB_MERCATOR = 3857;
/** ESRI's and other older codes for it. */
const WEB_MERCATOR_CODES = [3785, 102100, 102113, 900913];
/** GDA2020's zones 46 to 59 of the Map Grid of Australia, which are newer than the table of definitions. */
const MGA2020 = { offset: 7800, first: 7846, last: 7859 };
/** The systems of latitudes and longitudes from Paris. They count in grads, which the table of definitions does not say. */
const IN_GRADS = [4807, 4810, 4811, 4816, 4821, 4901, 4902];
/** Its grids lie south of this latitude. With their signs or axes mixed up, places fall north of it. */
const SOUTHERN_AFRICA_DEG = -15;
const WGS84_RADIUS_METRES = 6_378_137;
/** About 10 m. A place that does not come back as near from WGS 84 is outside the system's reach. */
const ROUND_TRIP = { metres: 10, degrees: 1e-4 };

/** ESRI's WKT names a datum without its shift to WGS 84. These are the codes whose definitions have that shift. */
// prettier-ignore
const ESRI_DATUMS: Record<string, number> = {
  Australian_1966: 4202, Australian_1984: 4203, Beijing_1954: 4214, Belge_1972: 4313, Deutsches_Hauptdreiecksnetz: 4314,
  European_1950: 4230, GGRS_1987: 4121, Hong_Kong_1980: 4611, Hungarian_1972: 4237, Indian_1975: 4240, Israel: 4141,
  KKJ: 4123, MGI: 4312, Monte_Mario: 4265, North_American_1927: 4267, NTF: 4275, Pulkovo_1942: 4284, RT_1990: 4124,
  South_American_1969: 4618, TM65: 4299, TM75: 4300, Tokyo: 4301,
};

function withDatumShift(wkt: string): string {
  return wkt.replace(/DATUM\["D_(\w+)", ?(SPHEROID\[[^\]]*\])\]/, (whole, datum: string, spheroid: string) => {
    const [, shift] =
      (Object.hasOwn(ESRI_DATUMS, datum) && /towgs84=(\S+)/.exec(definitionOf(ESRI_DATUMS[datum])!)) || [];
    return shift ? `DATUM["shifted",${spheroid},TOWGS84[${shift}]]` : whole;
  });
}

function definitionOf(code: number): string | undefined {
  if (code >= MGA2020.first && code <= MGA2020.last)
    return `+proj=utm +zone=${code - MGA2020.offset} +south +ellps=GRS80 +units=m`;
  const name = `EPSG:${WEB_MERCATOR_CODES.includes(code) ? WEB_MERCATOR : code}`;
  const definition = definitions.find(([own]) => own === name)?.[1];
  // The grids of NAD 27's shift are not at hand. This is its mean over the contiguous United States (EPSG:1173).
  return definition?.replace('+datum=NAD27', '+ellps=clrk66 +towgs84=-8,160,176');
}

/** The code in "EPSG:27700", in an OGC address, or of a zone of WGS 84's UTM such as "UTM 33N". */
function codeOf(name: string): number | undefined {
  const [, zone, side] = /^utm ?(?:zone)? ?(\d{1,2}) ?(n|north|south)$/i.exec(name) ?? [];
  if (zone) return (/^n/i.test(side) ? 32600 : 32700) + Number(zone);
  if (/(CRS:?84|^WGS ?84)$/i.test(name)) return 4326;
  const [, code] = /^(?:.*(?:epsg|esri)(?:.*\D)?)?(\d{4,6})$/i.exec(name) ?? [];
  return code ? Number(code) : undefined;
}

export const isKnownCode = (code?: number): boolean => code !== undefined && definitionOf(code) !== undefined;

export interface ReversibleCrs extends Crs {
  /** Gives metres, or degrees. They are NaN for a place that the system cannot have. */
  fromWgs84(place: LatLon): [east: number, north: number];
}

function chineseCrs(name: string): ReversibleCrs | undefined {
  const isBaidu = /^bd-?09(ll)?$/i.test(name);
  if (!isBaidu && !/^gcj-?02$/i.test(name)) return undefined;
  const system = isBaidu ? gcoord.BD09 : gcoord.GCJ02;
  return {
    name: isBaidu ? 'BD-09' : 'GCJ-02',
    fromWgs84: ({ latitude, longitude }) =>
      gcoord.transform<[number, number]>([longitude, latitude], gcoord.WGS84, system),
    toWgs84(east, north) {
      const [longitude, latitude] = gcoord.transform([east, north], system, gcoord.WGS84);
      return { latitude, longitude };
    },
  };
}

function projectionOf(text: string, source: string, key: string) {
  const code = codeOf(text);
  const definition = code === undefined ? withDatumShift(text) : definitionOf(code);
  const name = code ? `EPSG:${code}` : quote(/^\w+\["([^"]+)"/.exec(text)?.[1] ?? text);
  try {
    if (definition === undefined) throw new RangeError('The code is not in the table.');
    return { name, projection: new proj4.Proj(definition) };
  } catch {
    throw new InputError(
      `${source} is in the coordinate system ${name}, which is not known. Give ${key} an EPSG code such as EPSG:32633, or the system's PROJ string or WKT.`,
    );
  }
}

/**
 * @param text A code, a PROJ string, WKT, GCJ-02 or BD-09.
 * @param key The one by which a scenario names another system, for messages.
 */
export function crsNamed(text: string, source: string, key = 'network.crs'): ReversibleCrs {
  const chinese = chineseCrs(text.trim());
  if (chinese) return chinese;
  const { name, projection } = projectionOf(text.trim(), source, key);
  const { forward, inverse } = proj4(projection, proj4.WGS84);
  const { to_meter: toMetres, datum, a, axis, units } = projection as unknown as ProjectionFacts;
  // Southern Africa's grids count westwards and southwards. Any other order of axes is the file's affair.
  const isSouthOriented = axis === 'wsu';
  const degreesPerUnit = /^(grad|gon)/.test(units ?? '') || IN_GRADS.includes(codeOf(text.trim())!) ? 0.9 : 1;
  const metresPerUnit = projection.names.includes('longlat') ? undefined : (toMetres ?? 1);
  const hasShift = datum.datum_params?.some((term) => term !== 0) || Math.abs(a - WGS84_RADIUS_METRES) < 1;
  const reach = metresPerUnit ? ROUND_TRIP.metres / metresPerUnit : ROUND_TRIP.degrees;
  return {
    name,
    metresPerUnit,
    toWgs84(east, north) {
      const pair = [east, north].map((value) => (metresPerUnit ? value / metresPerUnit : value * degreesPerUnit));
      try {
        const [longitude, latitude] = forward(pair, isSouthOriented);
        const [backEast, backNorth] = inverse([longitude, latitude], isSouthOriented);
        const comesBack = Math.abs(backEast - pair[0]) + Math.abs(backNorth - pair[1]) < reach;
        if (comesBack && (!isSouthOriented || latitude < SOUTHERN_AFRICA_DEG)) return { latitude, longitude };
      } catch {
        // The library throws for some places that are out of reach, and gives NaN for others.
      }
      return { latitude: NaN, longitude: NaN };
    },
    fromWgs84({ latitude, longitude }) {
      try {
        const [east, north] = inverse([longitude, latitude], isSouthOriented);
        const scale = metresPerUnit ?? 1 / degreesPerUnit;
        return [east * scale, north * scale];
      } catch {
        return [NaN, NaN];
      }
    },
    ...(!hasShift && {
      warning: `The shift from the datum of ${name} to WGS 84 is not known, so ${key === 'network.crs' ? 'all sites may be some hundred metres off together. Give network.crs a PROJ string with +towgs84' : 'the terrain may be some hundred metres off'}.`,
    }),
  };
}

/** What the library works out of a definition, and leaves out of its types. */
interface ProjectionFacts {
  to_meter?: number;
  a: number;
  axis?: string;
  units?: string;
  datum: { datum_params?: number[] };
}
