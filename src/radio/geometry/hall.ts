// A rectangular hall, centred on the origin, with a square grid of sites (TR 38.901, tables 7.2-2 and 7.8-7).
import type { Point, Site } from '../model/setup.js';
import { boxAround } from './polygon.js';

/** What it takes to draw a hall. */
export interface Hall {
  walls: Point[];
  /** Which way its sectors send: straight down, alike in every direction, or along their boresights. */
  facing: 'floor' | 'everywhere' | 'boresight';
}

/** By the number of sectors at a site. One that faces the floor has its rows along x. */
const BORESIGHTS_DEG: Record<number, number[]> = { 1: [0], 3: [30, 150, 270] };

/** Each site has a square of the floor to itself, and the smallest hall still has one site. */
export function hallGrid(length: number, width: number, siteDistance: number): { columns: number; rows: number } {
  // A side that is a whole number of distances must not lose a site to rounding.
  const [columns, rows] = [length, width].map((side) => Math.max(1, Math.floor(side / siteDistance + 1e-9)));
  return { columns, rows };
}

export const hallWalls = (length: number, width: number): Point[] =>
  boxAround(
    [-0.5, 0.5].map((side) => ({ x: side * length, y: side * width })),
    0,
  );

/** Row by row, from the least x and y. */
export function hallSites(
  { columns, rows }: ReturnType<typeof hallGrid>,
  siteDistance: number,
  powerDbm: number,
  sectors: number,
): Site[] {
  return Array.from({ length: columns * rows }, (_, site) => ({
    x: ((site % columns) - (columns - 1) / 2) * siteDistance,
    y: (Math.floor(site / columns) - (rows - 1) / 2) * siteDistance,
    sectors: BORESIGHTS_DEG[sectors].map((boresightDeg) => ({ boresightDeg, powerDbm })),
  }));
}
