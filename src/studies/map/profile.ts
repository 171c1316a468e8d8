// The ground between a place and its server, for a figure.
import type { Point } from '../../radio/model/setup.js';
import { loadedOf, type Land } from '../../radio/terrain/land.js';
import { profileBetween } from '../../radio/terrain/profile.js';
import type { Pixel } from './pixel.js';

/** The ground from a mast to a mobile, with a value for each of its equal steps. */
export interface TerrainProfile {
  distancesKm: number[];
  /** Above sea level, and above that ground. */
  groundMetres: number[];
  clutterMetres: number[];
  /** The two antennas, above their ground. */
  mastMetres: number;
  mobileMetres: number;
  carrierHz: number;
}

/** Once the pixel is at that point. It is undefined without terrain. */
export function profileTo(point: Point, pixel: Pixel, land?: Land): TerrainProfile | undefined {
  if (!land?.terrain) return undefined;
  const { x, y, heightMetres = land.mastMetres } = pixel.pathTo(pixel.server).mast;
  const { distancesKm, groundMetres, clutterMetres } = profileBetween(
    loadedOf(land.terrain).relief,
    { x, y, heightMetres },
    point,
  );
  const { mobileMetres, carrierHz } = land;
  return { distancesKm, groundMetres, clutterMetres, mastMetres: heightMetres, mobileMetres, carrierHz };
}
