// A raster file of any format, of which only the header has been read.
import type { PixelPlace } from '../../radio/terrain/grid.js';

/** A file that may be too long to read whole. */
export interface LargeFile {
  /** For messages. */
  name: string;
  size: number;
  /** It is shorter than `length` only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** A point in a raster's own coordinates. */
export type Coordinates = [east: number, north: number];

/** The centre of the first pixel, and the steps from it to the next column and to the next row. */
export interface Lattice {
  first: Coordinates;
  across: Coordinates;
  down: Coordinates;
}

/** So many columns and rows, from one pixel on. */
export interface Window {
  left: number;
  top: number;
  columns: number;
  rows: number;
}

export interface Raster extends Lattice {
  name: string;
  columns: number;
  rows: number;
  /** A code, a PROJ string or WKT. With `unitScale`, the raster's coordinates times that are those of this system. */
  crs?: string;
  unitScale?: number;
  /** If the file says which unit its values have. */
  metresPerValue?: number;
  /** Whether its values are bytes, and whether they have a table of colours, as classes of land cover do. */
  hasBytes?: boolean;
  hasPalette?: boolean;
  /** Gives every `stride`-th column and row, and so many of them as the window says. A void is NaN. */
  read(window: Window, stride: number): Promise<Float32Array>;
  /** Coarser copies that the file holds. */
  overviews?(): Promise<Raster[]>;
}

export const FOOT_METRES = 0.3048;

export const coordinatesOf = ({ first, across, down }: Lattice, { column, row }: PixelPlace): Coordinates => [
  first[0] + column * across[0] + row * down[0],
  first[1] + column * across[1] + row * down[1],
];

export function placeIn({ first, across, down }: Lattice, [east, north]: Coordinates): PixelPlace {
  const x = east - first[0];
  const y = north - first[1];
  const determinant = across[0] * down[1] - across[1] * down[0];
  return { column: (x * down[1] - y * down[0]) / determinant, row: (y * across[0] - x * across[1]) / determinant };
}

/** The lattice of pixels that are so many times as wide and as high, and begin at the pixel `start` of this one. */
export const coarserLattice = (lattice: Lattice, wide: number, high: number, start: PixelPlace): Lattice => ({
  first: coordinatesOf(lattice, start),
  across: [wide * lattice.across[0], wide * lattice.across[1]],
  down: [high * lattice.down[0], high * lattice.down[1]],
});

/** Every `stride`-th column and row of a raster. */
export const thinned = (raster: Raster, stride: number): Raster => ({
  ...raster,
  ...coarserLattice(raster, stride, stride, { column: 0, row: 0 }),
  columns: Math.ceil(raster.columns / stride),
  rows: Math.ceil(raster.rows / stride),
  read: (window, own) => raster.read({ ...window, left: window.left * stride, top: window.top * stride }, own * stride),
});

/** Hidden files, and the masks and counts that come with tiles of heights. */
const BESIDE_TILES = /(^|[/\\])(\.|__MACOSX)[^/\\]*|_(num|msk|stk|edm|flm|hem|wbm|inputquality)\.tiff?$/i;

/** Whether a file of a folder or of an archive is one of its rasters, or says where one lies. */
export const isRasterPart = (name: string): boolean =>
  /\.(tiff?|hgt|asc|prj|zip|gz)$/i.test(name) && !BESIDE_TILES.test(name);
