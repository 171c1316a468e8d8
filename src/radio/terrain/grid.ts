// A window of a raster, and the way from a network's ground to its pixels.
import type { Point } from '../geometry/point.js';

/** In pixels, with whole numbers at their centres. */
export interface PixelPlace {
  column: number;
  row: number;
}

/** Where each node of a square mesh on the ground lies in a raster. Between its nodes a projection is linear to centimetres. */
export interface Mesh {
  /** Of its first node. */
  west: number;
  south: number;
  stepMetres: number;
  columns: number;
  /** Each node's column and row, in rows of nodes from the south. */
  places: Float64Array;
}

/** At least two pixels each way. A place beyond them has the value of the nearest. */
export interface Pixels<Values = Float32Array> {
  columns: number;
  rows: number;
  values: Values;
}

export interface Grid<Values = Float32Array> extends Pixels<Values> {
  mesh: Mesh;
}

export function pixelOf({ west, south, stepMetres, columns, places }: Mesh, x: number, y: number): PixelPlace {
  const east = (x - west) / stepMetres;
  const north = (y - south) / stepMetres;
  const left = Math.min(Math.max(Math.floor(east), 0), columns - 2);
  const below = Math.min(Math.max(Math.floor(north), 0), places.length / (2 * columns) - 2);
  const lower = 2 * (below * columns + left);
  const upper = lower + 2 * columns;
  const across = east - left;
  const up = north - below;
  return {
    column: bilinear(places[lower], places[lower + 2], places[upper], places[upper + 2], across, up),
    row: bilinear(places[lower + 1], places[lower + 3], places[upper + 1], places[upper + 3], across, up),
  };
}

function bilinear(first: number, second: number, third: number, fourth: number, along: number, on: number): number {
  const near = first + along * (second - first);
  return near + on * (third + along * (fourth - third) - near);
}

/** Between the four nearest pixels. It is NaN if one of them is a void. */
export function interpolated({ columns, rows, values }: Pixels, place: PixelPlace): number {
  const column = Math.min(Math.max(place.column, 0), columns - 1);
  const row = Math.min(Math.max(place.row, 0), rows - 1);
  const left = Math.min(Math.floor(column), columns - 2);
  const top = Math.min(Math.floor(row), rows - 2);
  const at = top * columns + left;
  const below = at + columns;
  return bilinear(values[at], values[at + 1], values[below], values[below + 1], column - left, row - top);
}

/** A little over a half, so that rounding does not decide for a path that runs along the edges of pixels. */
export const NEAREST_OFFSET = 0.501;

export function nearest({ columns, rows, values }: Pixels<Float32Array | Uint8Array>, place: PixelPlace): number {
  const column = Math.min(Math.max(Math.floor(place.column + NEAREST_OFFSET), 0), columns - 1);
  const row = Math.min(Math.max(Math.floor(place.row + NEAREST_OFFSET), 0), rows - 1);
  return values[row * columns + column];
}

export const heightAt = (grid: Grid, { x, y }: Point): number => interpolated(grid, pixelOf(grid.mesh, x, y));
