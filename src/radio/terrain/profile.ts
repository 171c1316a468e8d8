// From a mast and a mobile to the profile of the ground between them, and to P.1812's median loss over it.
// assembly/terrain has the fast twin of this file.
import { distanceBetween } from '../geometry/polygon.js';
import type { Point } from '../geometry/point.js';
import { interpolated, nearest, pixelOf, type Grid } from './grid.js';
import type { P1812Path } from './p1812-path.js';
import { p1812, type P1812Loss } from './p1812.js';

/** The part of the rasters that a run needs, in memory. */
export interface Relief {
  /** Of the bare ground, in metres above sea level. A void is NaN, and so is the rim beyond the files. */
  heights: Grid;
  /** In metres above that ground: one height, or a height for each pixel of the land cover. */
  clutter: number | Grid<Uint8Array>;
  latitudeDeg: number;
}

/** A mast or a mobile. */
export interface Terminal extends Point {
  /** Above its ground. */
  heightMetres: number;
}

interface Trace extends P1812Loss {
  /** Above sea level. */
  mastGroundMetres: number;
  mobileGroundMetres: number;
  /** Whether the path crosses a void, or leaves the files. */
  hasGap: boolean;
}

export type Tracer = (mast: Terminal, mobile: Terminal) => Trace;

/** The last point of a profile is a knife edge one step from the mobile, so the step is a parameter of the model. */
const STEP_METRES = 30;
export const REFRACTIVITY = { refractivityLapse: 45, seaLevelRefractivity: 325 };

export const stepsOver = (metres: number): number => Math.max(Math.round(metres / STEP_METRES), 2);

/** A gap is bridged by a straight line, and at an end of the path it is level. A path without any height is flat. */
function fillGaps(heights: number[]): void {
  let known = -1;
  for (let at = 0; at < heights.length; at++) {
    if (Number.isNaN(heights[at])) continue;
    for (let gap = known + 1; gap < at; gap++)
      heights[gap] =
        known < 0 ? heights[at] : heights[known] + ((heights[at] - heights[known]) * (gap - known)) / (at - known);
    known = at;
  }
  heights.fill(known < 0 ? 0 : heights[known], known + 1);
}

export function profileBetween({ heights, clutter }: Relief, mast: Terminal, mobile: Point) {
  const metres = distanceBetween(mast, mobile);
  const steps = stepsOver(metres);
  const distancesKm: number[] = [];
  const groundMetres: number[] = [];
  const clutterMetres: number[] = [];
  for (let step = 0; step <= steps; step++) {
    const x = mast.x + ((mobile.x - mast.x) * step) / steps;
    const y = mast.y + ((mobile.y - mast.y) * step) / steps;
    distancesKm.push((metres * step) / (1000 * steps));
    groundMetres.push(interpolated(heights, pixelOf(heights.mesh, x, y)));
    clutterMetres.push(typeof clutter === 'number' ? clutter : nearest(clutter, pixelOf(clutter.mesh, x, y)));
  }
  const hasGap = groundMetres.some(Number.isNaN);
  if (hasGap) fillGaps(groundMetres);
  // No mast is built facing a wall, so clutter that would bury it in its first step is left out.
  if (groundMetres[1] + clutterMetres[1] > groundMetres[0] + mast.heightMetres) clutterMetres[1] = 0;
  return { distancesKm, groundMetres, clutterMetres, hasGap };
}

/** What P.1812 is told of every link: half of the time and of the places, inland, with vertical polarisation. */
export const medianConditions = (carrierHz: number, latitudeDeg: number) =>
  ({
    ...REFRACTIVITY,
    frequencyGhz: carrierHz / 1e9,
    polarisation: 'vertical',
    timePercent: 50,
    latitudeDeg,
  }) satisfies Partial<P1812Path>;

export function plainTracer(relief: Relief, carrierHz: number): Tracer {
  const conditions = medianConditions(carrierHz, relief.latitudeDeg);
  return (mast, mobile) => {
    const { distancesKm, groundMetres, clutterMetres, hasGap } = profileBetween(relief, mast, mobile);
    const { lossDb, isClear } = p1812({
      distancesKm,
      groundMetres,
      clutterMetres,
      transmitterMetres: mast.heightMetres,
      receiverMetres: mobile.heightMetres,
      ...conditions,
    });
    return { lossDb, isClear, mastGroundMetres: groundMetres[0], mobileGroundMetres: groundMetres.at(-1)!, hasGap };
  };
}
