// An ESRI shapefile: its points (.shp), their properties (.dbf), its coordinate system (.prj) and its encoding (.cpg).
import { parseDbf, parseShp } from 'shpjs';
import { InputError } from '../../errors.js';
import { decode } from './decode.js';
import type { Features } from './features.js';

export type ShapefileParts = { shp: Uint8Array } & Partial<Record<'dbf' | 'prj' | 'cpg', Uint8Array>>;

const DELETED = 0x2a;
const FIELD_BYTES = 32;
const FIELD_NAME_BYTES = 11;
const SPACE = 0x20;

/** The rows of a dBase table. One that is marked as deleted keeps its place, and is undefined. */
function readProperties({ dbf, cpg }: ShapefileParts, named: string | undefined, warnings: string[]) {
  const header = new DataView(dbf!.buffer, dbf!.byteOffset, dbf!.length);
  const count = header.getUint32(4, true);
  const start = header.getUint16(8, true);
  const length = header.getUint16(10, true);
  if (length === 0 || start + count * length > dbf!.length) throw new Error('its .dbf file is cut short');
  // The detector is shown only the text: the fields' names and the records.
  const isText = (at: number): boolean => at >= start || (at >= FIELD_BYTES && at % FIELD_BYTES < FIELD_NAME_BYTES);
  const text = dbf!.subarray(0, start + count * length).map((byte, at) => (isText(at) && byte > SPACE ? byte : SPACE));
  const { encoding, guess } = decode(text, named ?? (cpg && (decode(cpg).text.trim() || undefined)));
  if (guess) warnings.push(`${guess} If its names look wrong, set network.encoding.`);
  return parseDbf(dbf!, encoding).map((row, at) => (dbf![start + at * length] === DELETED ? undefined : row));
}

export function featuresOfShapefile(parts: ShapefileParts, source: string, encoding?: string): Features {
  if (!parts.dbf) throw new InputError(`${source} has no .dbf file beside it, which holds its names and azimuths.`);
  const warnings: string[] = [];
  let features: unknown[];
  try {
    const shapes = parseShp(parts.shp);
    const rows = readProperties(parts, encoding, warnings);
    if (rows.length !== shapes.length) throw new Error(`it has ${shapes.length} shapes, but ${rows.length} rows`);
    features = shapes.flatMap((geometry, at) => (rows[at] ? [{ geometry, properties: rows[at] }] : []));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${source} is a damaged shapefile: ${(error as Error).message}.`);
  }
  const wkt = parts.prj && decode(parts.prj).text.trim();
  return { features, noun: 'shape', crs: wkt || undefined, warnings };
}
