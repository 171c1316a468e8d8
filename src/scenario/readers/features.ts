// The points of a GeoJSON file, a KML file or a shapefile, as a table with a column for each of their properties.
import { InputError } from '../../errors.js';
import { isTree, type Tree } from '../keys.js';
import { cleanText, sheetOfCells, type Sheet } from './sheet.js';

/** The geometry gives the place, so properties that repeat it are left out. */
const COORDINATE = /^(lat(itude)?|lon(g|gitude)?|lng|x|y)$/i;
const MOST_PROPERTIES = 1000;
const WITHOUT_PRJ = 'It has no .prj file. Unless network.crs names its grid, it is read as metres east and north.';

function pointsOf(geometry: unknown, isNested = false): unknown[] {
  if (!isTree(geometry)) return [];
  const { type, coordinates, geometries } = geometry;
  if (type === 'Point') return [coordinates];
  if (type === 'MultiPoint' && Array.isArray(coordinates)) return coordinates;
  return Array.isArray(geometries) && !isNested ? geometries.flatMap((own) => pointsOf(own, true)) : [];
}

const textOf = (value: unknown): string =>
  value === null || typeof value === 'object' ? '' : cleanText(String(value ?? '')).trim();

/** What a GIS file holds. */
export interface Features {
  features: unknown[];
  /** What the file calls one of them. */
  noun: string;
  crs?: string;
  warnings?: string[];
}

export const isLocalCrs = (crs = ''): boolean => /^(LOCAL_CS|ENGCRS)/.test(crs);

/** @param crs The coordinate system that the file names. A local one has no place on the Earth, and is read as x and y. */
export function sheetOfFeatures(features: unknown[], source: string, noun: string, crs?: string): Sheet {
  const points = features.flatMap((feature, at) => {
    const { geometry, properties } = isTree(feature) ? feature : ({} as Tree);
    return pointsOf(geometry).map((pair) => ({
      line: at + 1,
      pair: Array.isArray(pair) ? pair : [],
      properties: isTree(properties) ? properties : {},
    }));
  });
  if (points.length === 0)
    throw new InputError(`${source} has no ${noun} that is a point. Each site, sector or home must be one.`);
  const others = features.length - new Set(points.map(({ line }) => line)).size;
  const names = new Set<string>();
  for (const { properties } of points)
    for (const name of Object.keys(properties)) if (!COORDINATE.test(name)) names.add(name);
  if (names.size > MOST_PROPERTIES)
    throw new InputError(`${source} has ${names.size} properties. The limit is ${MOST_PROPERTIES}.`);
  const isLocal = isLocalCrs(crs);
  if (crs === undefined && noun === 'shape' && points.some(({ pair }) => Math.abs(pair[0]) > 360)) {
    return { ...sheetOfFeatures(features, source, noun, 'LOCAL_CS'), warnings: [WITHOUT_PRJ] };
  }
  const unit = /UNIT\["[^"]*(foot|feet)/i.test(crs ?? '') ? ' (ft)' : '';
  const axes = isLocal ? { x: `x${unit}`, y: `y${unit}` } : { longitude: 'longitude', latitude: 'latitude' };
  const rows = [
    ...sheetOfCells([[...Object.values(axes), ...[...names].map(textOf)]], 'properties of feature').head,
    ...points.map(({ line, pair, properties }) => ({
      line,
      noun,
      cells: [
        pair[0],
        pair[1],
        ...[...names].map((name) => (Object.hasOwn(properties, name) ? properties[name] : '')),
      ].map(textOf),
    })),
  ];
  return {
    head: rows.slice(0, 1),
    rows: () => rows,
    axes: axes as Sheet['axes'],
    crs: isLocal ? undefined : crs,
    notes: others > 0 ? [`${others} of its ${noun}s are not points, and are left out.`] : [],
  };
}

/** Files from before RFC 7946 may name another system of coordinates than WGS 84's degrees. */
function crsOf({ crs }: Tree): string | undefined {
  const { name, code, href } = isTree(crs) && isTree(crs.properties) ? crs.properties : ({} as Tree);
  return textOf(name ?? code ?? href ?? crs) || undefined;
}

export function featuresOfGeoJson(text: string, source: string): Features {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${source} is not valid GeoJSON: ${(error as Error).message}.`);
  }
  const top = isTree(value) ? value : { features: value };
  const features = Array.isArray(top.features) ? top.features : [top];
  return { features, noun: 'feature', crs: crsOf(top) };
}
