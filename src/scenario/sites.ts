// A network's sites as they are built: each with its name and place, and each sector with what it has of its own.
import { cosDeg } from '../math/portable-math.js';
import { fromCompass, middleOf, project, type LatLon } from '../radio/geometry/earth.js';
import { evenBoresightsDeg } from '../radio/geometry/hexagon.js';
import { sectorName, siteName } from '../radio/model/sectors.js';
import type { Point } from '../radio/model/setup.js';
import type { ListedSite, OwnValues } from './embedded.js';

export interface BuiltSector {
  name: string;
  stream: number;
  /** A compass bearing. */
  azimuthDeg: number;
  /** On the ground's plane, whose y axis is true north only at its origin. */
  boresightDeg: number;
  band?: number;
  own: OwnValues;
}

export interface BuiltSite extends Point {
  name: string;
  stream: number;
  /** In the list's own coordinates. */
  place: Point | LatLon;
  northDeg: number;
  sectors: BuiltSector[];
}

/** From a pair of coordinates, in the order and units of the sites', to the ground. */
export type Locate = (pair: readonly number[]) => Point & { northDeg?: number };

export const asMetres: Locate = ([x, y]) => ({ x, y });

export const locateAbout =
  (origin: LatLon): Locate =>
  ([latitude, longitude]) =>
    // The far side of the Earth would land on the plane too.
    Math.abs(latitude - origin.latitude) < 45 && cosDeg(longitude - origin.longitude) > 0
      ? project({ latitude, longitude }, origin)
      : { x: Infinity, y: Infinity };

/** The place at which the ground's plane touches the Earth, if the sites have latitudes. No change moves it. */
export const originOf = (listed?: ListedSite[]): LatLon | undefined =>
  !listed || 'x' in listed[0] ? undefined : middleOf(listed as LatLon[]);

export const pairOf = (place: Point | LatLon): number[] =>
  'x' in place ? [place.x, place.y] : [place.latitude, place.longitude];

/** Names that differ only in case, in spacing or by a final full stop are one name. */
export const nameKey = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim()
    .replace(/\.$/, '');

export const onCompass = (degrees: number): number => ((degrees % 360) + 360) % 360;

const OWN_NAMES = [
  'powerDbm',
  'heightMetres',
  'tiltDeg',
  'electricalTiltDeg',
  'antenna',
  'gainDbi',
  'beamwidthDeg',
  'verticalBeamwidthDeg',
] as const satisfies (keyof OwnValues)[];

const ownValuesOf = (holder: OwnValues): OwnValues =>
  Object.fromEntries(OWN_NAMES.flatMap((name) => (holder[name] === undefined ? [] : [[name, holder[name]]])));

/** @param evenSectors How many sectors a site gets if it lists none. */
export function buildSite(
  site: ListedSite,
  name: string,
  stream: number,
  locate: Locate,
  evenSectors: number,
): BuiltSite {
  const place = 'x' in site ? { x: site.x, y: site.y } : { latitude: site.latitude, longitude: site.longitude };
  const { x, y, northDeg = 0 } = locate(pairOf(place));
  const aimed =
    site.sectors?.map((sector) => ({ ...sector, boresightDeg: fromCompass(sector.azimuthDeg - northDeg) })) ??
    evenBoresightsDeg(evenSectors).map((boresightDeg) => ({
      boresightDeg,
      azimuthDeg: 90 - boresightDeg,
      name: undefined,
    }));
  const sectors = aimed.map((sector, place) => ({
    name: sector.name ?? sectorName(name, sector.azimuthDeg),
    stream: place,
    azimuthDeg: sector.azimuthDeg >= 0 && sector.azimuthDeg < 360 ? sector.azimuthDeg : onCompass(sector.azimuthDeg),
    boresightDeg: sector.boresightDeg,
    own: { ...ownValuesOf(site), ...ownValuesOf(sector as OwnValues) },
  }));
  return { x, y, name, stream, place, northDeg, sectors };
}

/** Sites that share a name are numbered from the second on, so that each can be changed alone. */
export function buildSites(listed: ListedSite[], locate: Locate, evenSectors: number): BuiltSite[] {
  const taken = new Set<string>();
  return listed.map((site, place) => {
    const given = site.name ?? siteName(place);
    let name = given;
    for (let count = 2; taken.has(name); count++) name = `${given} (${count})`;
    taken.add(name);
    return buildSite(site, name, place, locate, evenSectors);
  });
}
