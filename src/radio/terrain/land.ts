// What a real place does to its environment's links: its terrain, the tuning from a drive test, or both. Maps, snapshots
// and drops all ask here. A link belongs to a site and a point, and not to a sector or a tilt.
import { log10 } from '../../math/portable-math.js';
import type { LatLon } from '../geometry/earth.js';
import type { Point } from '../geometry/point.js';
import { distanceBetween } from '../geometry/polygon.js';
import { plainTracer, type Relief, type Tracer } from './profile.js';

/** A file or a folder that stays on the disk. `name` is the scenario's own. */
export interface NamedFile {
  name: string;
  path: string;
  sha256: string;
}

export interface Box {
  west: number;
  south: number;
  east: number;
  north: number;
}

export interface Terrain {
  elevation: NamedFile[];
  unit?: 'm' | 'ft';
  landCover?: NamedFile;
  /** The clutter of some classes of that, and of all ground that has no class. */
  classMetres?: Record<number, number>;
  clutterMetres: number;
  crs?: string;
  /** Where the ground's plane touches the Earth, and whether that follows from the sites' own latitudes. */
  origin?: LatLon;
  hasLatitudes: boolean;
  sites: (Point & { name: string })[];
  /** Of the ground that paths may cross. */
  box: Box;
  /** It is set once, before the first link is asked for, and travels to every thread with the rest. */
  loaded?: LoadedTerrain;
}

export interface LoadedTerrain {
  relief: Relief;
  /** On what the rasters lack, and on how they were read. */
  remarks: string[];
  /** The module of assembly/terrain. */
  kernel: WebAssembly.Module;
}

export interface Tuning {
  offsetDb: number;
  /** For each decade from 1 km. */
  slopeDb: number;
  sites: (Point & { offsetDb: number })[];
}

export interface Land {
  terrain?: Terrain;
  tuning?: Tuning;
  carrierHz: number;
  /** Above the ground: of a site that has no height of its own, and of a mobile in the street. */
  mastMetres: number;
  mobileMetres: number;
  /** Whether the environment's rays leave the horizontal plane. */
  hasElevation: boolean;
}

/** All that a channel model needs of a `LandLink`. */
export interface LossOnLand {
  /** How far the terrain's loss replaces the environment's, from 0 to 1. Only at 1 does it decide the line of sight. */
  terrainShare: number;
  /** That share of the terrain's loss, and the tuning. */
  addedDb: number;
  /** How far the mobile's ground lies above the site's. It is 0 in an environment without elevation. */
  riseMetres: number;
  /** Whether the straight line passes over the ground and its clutter. */
  isClear: boolean;
}

export interface LandLink extends LossOnLand {
  /** Whether the path crosses a void, or leaves the rasters. */
  hasGap: boolean;
  /** Of the mobile's ground, above sea level. */
  groundMetres: number;
}

/** P.1812 holds from the second distance on. Up to the first the loss is the environment's. */
const [NEAR_METRES, FAR_METRES] = [125, 250];

/** A link's median loss, from that which the environment alone would give it. */
export const lossOn = (link: LossOnLand | undefined, environmentDb: number): number =>
  link ? (1 - link.terrainShare) * environmentDb + link.addedDb : environmentDb;

/** It is undefined where the environment draws it. */
export const lineOfSightOn = (link?: LossOnLand): boolean | undefined =>
  link?.terrainShare === 1 ? link.isClear : undefined;

/** What the slope of a tuning multiplies. */
export const decadesFromKm = (metres: number): number => log10(Math.max(metres, 1) / 1000);

/** The mobile's height is above its ground, and by default that of the street. */
export type LinkFinder = (mobile: Point, heightMetres?: number) => LandLink;
export type LandLinks = (site: Point & { heightMetres?: number }) => LinkFinder;

export function loadedOf({ loaded }: Terrain): LoadedTerrain {
  if (!loaded) throw new RangeError('The terrain has not been loaded.');
  return loaded;
}

const FLAT = { lossDb: 0, isClear: false, mastGroundMetres: 0, mobileGroundMetres: 0, hasGap: false };

/** On the plain reference, unless `tracerOf` gives the kernel. */
export function landLinks(
  { terrain, tuning, carrierHz, mastMetres, mobileMetres, hasElevation }: Land,
  tracerOf = ({ relief }: LoadedTerrain): Tracer => plainTracer(relief, carrierHz),
): LandLinks {
  const trace = terrain && tracerOf(loadedOf(terrain));
  const ownOffsets = new Map(tuning?.sites.map(({ x, y, offsetDb }) => [`${x} ${y}`, offsetDb]));
  return ({ x, y, heightMetres: own = mastMetres }) => {
    const mast = { x, y, heightMetres: own };
    const offsetDb = (tuning?.offsetDb ?? 0) + (ownOffsets.get(`${x} ${y}`) ?? 0);
    return (point, heightMetres = mobileMetres) => {
      const metres = distanceBetween(mast, point);
      const path = trace ? trace(mast, { x: point.x, y: point.y, heightMetres }) : FLAT;
      const terrainShare = trace ? Math.min(Math.max((metres - NEAR_METRES) / (FAR_METRES - NEAR_METRES), 0), 1) : 0;
      const slopeDb = tuning?.slopeDb ? tuning.slopeDb * decadesFromKm(metres) : 0;
      return {
        terrainShare,
        addedDb: (terrainShare > 0 ? terrainShare * path.lossDb : 0) + offsetDb + slopeDb,
        riseMetres: hasElevation ? path.mobileGroundMetres - path.mastGroundMetres : 0,
        isClear: path.isClear,
        hasGap: path.hasGap,
        groundMetres: path.mobileGroundMetres,
      };
    };
  };
}
