// A user's own picture of the ground, in grey under a map's colours.
import { extent, range } from 'd3-array';
import { InputError, underKey } from '../../errors.js';
import { rasterFilesAt } from '../../scenario/rasters/disk.node.js';
import { openGeoTiff } from '../../scenario/rasters/geotiff.js';
import { locator, middleText, placedByItself } from '../../scenario/rasters/placing.js';
import { quote } from '../../scenario/tree.js';
import { centreOf, toGround } from './grid.js';
import type { MapLayout } from './layout.js';
import type { CoverageMap, MapGrid } from './result.js';

/** The picture is read at no more pixels a side than this. */
const MOST_SIDE = 2048;
/** A map's pixels are put on the picture at this many places a side, and between those by straight lines. */
const NODES = 33;
/** It keeps the last pixel within the last square of nodes. */
const EDGE = 1e-6;

async function readBackdrop(path: string, { grid: whole, plans: [{ origin }] }: MapLayout) {
  const [file] = await rasterFilesAt(path, path);
  if (!/\.tiff?$/i.test(path)) throw new InputError(`${path} is not a GeoTIFF. QGIS exports any map as one.`);
  const raster = await openGeoTiff(file, true);
  if (raster.hasPalette)
    throw new InputError(`${path} has a table of colours. Expand it with gdal_translate -expand rgb.`);
  const placed = placedByItself(raster, origin);
  function nodesOf(grid: MapGrid) {
    const along = (count: number, node: number): number => (node * (count - 1)) / (NODES - 1);
    const positions = range(NODES * NODES).map((at) =>
      centreOf(grid, along(grid.columns, at % NODES), along(grid.rows, Math.floor(at / NODES))),
    );
    return locator(
      { origin },
      positions.map((position) => toGround(position, origin)),
    )(placed);
  }
  const [[left, right], [top, bottom]] = (['column', 'row'] as const).map((axis) => {
    const [least = 0, most = -1] = extent(nodesOf(whole), (node) => node[axis]);
    return [Math.max(Math.floor(least), 0), Math.min(Math.ceil(most), raster[`${axis}s`] - 1)];
  });
  if (right < left || bottom < top)
    throw new InputError(`${path} does not reach the map. Its middle is at ${middleText(placed, { origin })}.`);
  const stride = Math.ceil((Math.max(right - left, bottom - top) + 1) / MOST_SIDE);
  const [columns, rows] = [right - left, bottom - top].map((side) => Math.floor(side / stride) + 1);
  const values = await raster.read({ left, top, columns, rows }, stride);
  const [darkest = 0, lightest = 1] = extent(values);
  return (grid: MapGrid): Float32Array => {
    const nodes = nodesOf(grid);
    return new Float32Array(grid.columns * grid.rows).map((_, at) => {
      const across = ((at % grid.columns) * (NODES - 1)) / Math.max(grid.columns - 1 + EDGE, 1);
      const down = (Math.floor(at / grid.columns) * (NODES - 1)) / Math.max(grid.rows - 1 + EDGE, 1);
      const first = Math.floor(down) * NODES + Math.floor(across);
      const on = (axis: 'column' | 'row'): number =>
        nodes[first][axis] +
        (across % 1) * (nodes[first + 1][axis] - nodes[first][axis]) +
        (down % 1) * (nodes[first + NODES][axis] - nodes[first][axis]);
      const [column, row] = [Math.round((on('column') - left) / stride), Math.round((on('row') - top) / stride)];
      const grey =
        column >= 0 && column < columns ? (values[row * columns + column] - darkest) / (lightest - darkest) : NaN;
      return Number.isNaN(grey) ? 1 : grey;
    });
  };
}

/** Reads the picture before any work. The function gives a map of that layout its layer `backdrop`. */
export async function openBackdrop(path: unknown, layout: MapLayout): Promise<(map: CoverageMap) => CoverageMap> {
  if (path === undefined) return (map) => map;
  if (typeof path !== 'string') throw new InputError(`backdrop is ${quote(path)}. It must be a path.`, 'backdrop');
  const greysOn = await underKey('backdrop', () => readBackdrop(path, layout));
  return (map) => ({ ...map, layers: { ...map.layers, backdrop: greysOn(map.grid) } });
}
