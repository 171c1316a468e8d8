// What each sector has of its own, with the setup's values filled in where it has none.
import type { Antenna } from './antenna.js';
import { channelModelOf, type Propagation } from './propagation.js';
import type { Network, Point, Sector, Setup, Site } from './setup.js';

/** In the order of their numbers. */
export const sectorsOf = ({ sites }: Pick<Network, 'sites'>): Sector[] => sites.flatMap(({ sectors }) => sectors);

/** The number of each sector's site. */
export const sectorSites = ({ sites }: Pick<Network, 'sites'>): number[] =>
  sites.flatMap(({ sectors }, site) => sectors.map(() => site));

export const antennaOf = ({ bs }: Pick<Setup, 'bs'>, { antenna }: Sector): Antenna =>
  antenna ? { ...bs, ...antenna } : bs;

export const propagationAt = (
  { propagation }: Pick<Setup, 'propagation'>,
  { heightMetres }: Pick<Site, 'heightMetres'>,
): Propagation =>
  heightMetres === undefined ? propagation : channelModelOf(propagation).atHeight(propagation, heightMetres);

/** The number of a site's or a sector's random stream, given its place in its list. */
export const streamOf = ({ stream }: Site | Sector, place: number): number => stream ?? place;

/** The name of a site that was given none. */
export const siteName = (place: number): string => `S${place}`;

/** The name of a sector that was given none: its site's, and its compass bearing. */
export const sectorName = (site: string, bearingDeg: number): string =>
  `${site}/${(Math.round((((bearingDeg % 360) + 360) % 360) * 100) / 100) % 360}`;

/** Every sector's name, in the order of their numbers. */
export const sectorNames = ({ sites }: Pick<Network, 'sites'>): string[] =>
  sites.flatMap((site, place) =>
    site.sectors.map(({ name, boresightDeg }) => name ?? sectorName(site.name ?? siteName(place), 90 - boresightDeg)),
  );

/** FNV-1a, by which a name chooses its random numbers. */
export const hashOf = (name: string): number =>
  [...name].reduce((hash, letter) => Math.imul(hash ^ letter.codePointAt(0)!, 0x01000193), 0x811c9dc5) >>> 0;

/** A point's offset from a site, or from the site's nearest copy under wrap-around. */
export function offsetFrom(site: Point, shifts: readonly Point[], place: Point): Point {
  const across = place.x - site.x;
  const up = place.y - site.y;
  let nearest = { x: across, y: up };
  for (const shift of shifts) {
    const x = across - shift.x;
    const y = up - shift.y;
    if (x * x + y * y < nearest.x * nearest.x + nearest.y * nearest.y) nearest = { x, y };
  }
  return nearest;
}
