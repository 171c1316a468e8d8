// The points of a GeoJSON or KML file, as a table with a column for each of their properties.
import { InputError } from '../errors.js';
import { atan2Deg, exp } from '../model/portable-math.js';
import { isTree, quote, type Tree } from '../scenario/keys.js';
import { cleanText, sheetOfCells, type Sheet } from './sheet.js';

/** The geometry gives the place, so properties that repeat it are left out. */
const COORDINATE = /^(lat(itude)?|lon(g|gitude)?|lng|x|y)$/i;
const MOST_PROPERTIES = 1000;
const MERCATOR_RADIUS_METRES = 6_378_137;

/** From a file's coordinates to the cells of a row. */
interface Axes {
  headings: string[];
  convert(pair: number[]): number[];
}

const DEGREES: Axes = { headings: ['longitude', 'latitude'], convert: (pair) => pair };
const METRES: Axes = { headings: ['x', 'y'], convert: (pair) => pair };
const WEB_MERCATOR: Axes = {
  ...DEGREES,
  convert: ([x, y]) => [
    (x / MERCATOR_RADIUS_METRES) * (180 / Math.PI),
    2 * atan2Deg(exp(y / MERCATOR_RADIUS_METRES), 1) - 90,
  ],
};

function pointsOf(geometry: unknown, isNested = false): unknown[] {
  if (!isTree(geometry)) return [];
  const { type, coordinates, geometries } = geometry;
  if (type === 'Point') return [coordinates];
  if (type === 'MultiPoint' && Array.isArray(coordinates)) return coordinates;
  return Array.isArray(geometries) && !isNested ? geometries.flatMap((own) => pointsOf(own, true)) : [];
}

const textOf = (value: unknown): string =>
  value === null || typeof value === 'object' ? '' : cleanText(String(value ?? '')).trim();

export function sheetOfFeatures(
  features: unknown[],
  source: string,
  noun: string,
  axes = DEGREES,
  notes: string[] = [],
): Sheet {
  const points = features.flatMap((feature, at) => {
    const { geometry, properties } = isTree(feature) ? feature : ({} as Tree);
    return pointsOf(geometry).map((pair) => ({
      line: at + 1,
      pair: Array.isArray(pair) ? pair : [],
      properties: isTree(properties) ? properties : {},
    }));
  });
  if (points.length === 0)
    throw new InputError(`${source} has no ${noun} that is a point. Each site or sector must be one.`);
  const others = features.length - new Set(points.map(({ line }) => line)).size;
  const names = new Set<string>();
  for (const { properties } of points)
    for (const name of Object.keys(properties)) if (!COORDINATE.test(name)) names.add(name);
  if (names.size > MOST_PROPERTIES)
    throw new InputError(`${source} has ${names.size} properties. The limit is ${MOST_PROPERTIES}.`);
  const rows = [
    ...sheetOfCells([[...axes.headings, ...names]], 'properties of feature').head,
    ...points.map(({ line, pair, properties }) => ({
      line,
      noun,
      cells: [
        ...axes.convert([pair[0], pair[1]]),
        ...[...names].map((name) => (Object.hasOwn(properties, name) ? properties[name] : '')),
      ].map(textOf),
    })),
  ];
  return {
    head: rows.slice(0, 1),
    rows: () => rows,
    notes: [...notes, ...(others > 0 ? [`${others} of its ${noun}s are not points, and are left out.`] : [])],
  };
}

/** Files from before RFC 7946 may name another system of coordinates than WGS 84's degrees. */
function axesOf({ crs }: Tree, features: unknown[]): { axes: Axes; notes: string[] } {
  const name = isTree(crs) && isTree(crs.properties) ? textOf(crs.properties.name) : '';
  if (/\b(3857|900913)$/.test(name)) return { axes: WEB_MERCATOR, notes: [] };
  const pairs = features.flatMap((feature) => pointsOf(isTree(feature) && feature.geometry));
  const isProjected = name !== '' && pairs.some((pair) => Array.isArray(pair) && Math.abs(pair[0]) > 360);
  return isProjected
    ? { axes: METRES, notes: [`Its coordinates, in ${quote(name)}, are read as metres east and north.`] }
    : { axes: DEGREES, notes: [] };
}

export function sheetOfGeoJson(text: string, source: string): Sheet {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${source} is not valid GeoJSON: ${(error as Error).message}.`);
  }
  const top = isTree(value) ? value : { features: value };
  const features = Array.isArray(top.features) ? top.features : [top];
  const { axes, notes } = axesOf(top, features);
  return sheetOfFeatures(features, source, 'feature', axes, notes);
}
