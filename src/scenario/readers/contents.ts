// Opens a file of any kind that the readers take. Its content tells the kind, and each library loads only when it is needed.
import { InputError } from '../../errors.js';
import type { OnePattern } from '../embedded.js';
import { LIMITS } from '../limits.js';
import { nameKey } from '../sites.js';
import { decode, type Decoded } from './decode.js';
import { featuresOfGeoJson, sheetOfFeatures, type Features } from './features.js';
import { baseName } from './file-source.js';
import type { ShapefileParts } from './shapefile.js';
import { cleanText, sheetsOfText, type Sheet } from './sheet.js';

export interface Contents {
  /** Of a file that is plain text. */
  text?: string;
  /** The ways to read it as a table. */
  sheets(): Iterable<Sheet>;
  /** Of a GIS file. */
  shapes?: Features;
  /** Of an archive of antenna patterns. */
  patterns?: OnePattern[];
  /** Remarks on how those were read. */
  notes?: string[];
  /** A remark that names the file's encoding, where that is a guess. */
  guess?: string;
  /** Whether the format fixes the encoding, so that none can be named. */
  hasOwnEncoding?: boolean;
}

const startsWith = (bytes: Uint8Array, start: number[]): boolean => start.every((byte, at) => bytes[at] === byte);
const [ZIP, OLD_OFFICE] = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** A shapefile's header gives its type of shape. These are points and multipoints, also with heights or measures. */
const SHAPE_TYPE_BYTE = 32;
const POINT_SHAPES = [1, 8, 11, 18, 21, 28];
const POLYGON_SHAPES = [5, 15, 25];

/** The fences of a README, and the comment lines that editors allow in JSON. */
const NOT_JSON = /^[ \t]*(```|\/\/).*/gm;

const ofSheets = (sheets: Sheet[]): Contents => ({ sheets: () => sheets });

/** Its points become a table only when one is asked for, since a file of polygons has none. */
function ofFeatures(shapes: Features, source: string): Contents {
  const { features, noun, crs, warnings = [] } = shapes;
  let sheets: Sheet[] | undefined;
  function tabulate(): Sheet[] {
    const sheet = sheetOfFeatures(features, source, noun, crs);
    return [{ ...sheet, warnings: [...(sheet.warnings ?? []), ...warnings] }];
  }
  return { shapes, sheets: () => (sheets ??= tabulate()) };
}

function checkLength(bytes: Uint8Array, source: string): void {
  if (bytes.length > LIMITS.tableBytes)
    throw new InputError(`${source} is too long: the limit is ${LIMITS.tableBytes} bytes.`);
}

function contentsOfText(decoded: string, source: string): Contents {
  const end = decoded.indexOf('\0');
  if (end >= 0 && /[^\0]/.test(decoded.slice(end))) {
    throw new InputError(
      `${source} is not text, a workbook (.xlsx), a shapefile, a KMZ or a .pafx file. Unpack it, or save it as CSV in UTF-8.`,
    );
  }
  const raw = end < 0 ? decoded : decoded.slice(0, end);
  const isJson = /^\s*(\[\s*)?\{\s*"/.test(raw.slice(0, 1000).replace(NOT_JSON, ''));
  if (isJson) return ofFeatures(featuresOfGeoJson(raw.replace(NOT_JSON, '').trim(), source), source);
  const text = cleanText(raw);
  return { text, sheets: () => sheetsOfText(text) };
}

function textIn(bytes: Uint8Array, source: string, encoding?: string) {
  checkLength(bytes, source);
  if (startsWith(bytes, OLD_OFFICE))
    throw new InputError(`${source} is an .xls workbook, or has a password. Save it as .xlsx or CSV.`);
  if (bytes.length === 0) throw new InputError(`${source} is empty.`);
  return decode(bytes, encoding);
}

/** A file that is delimited text or GeoJSON. */
export function openText(bytes: Uint8Array, source: string, encoding?: string): Contents {
  const { text, guess } = textIn(bytes, source, encoding);
  return { ...contentsOfText(text, source), guess };
}

/** @param partOf Gives the file that has the shapefile's name and this extension, if there is one. */
export async function openShapefile(
  partOf: (extension: string) => Promise<Uint8Array | undefined>,
  source: string,
  encoding?: string,
): Promise<Contents> {
  const [shp, dbf, prj, cpg] = await Promise.all(['shp', 'dbf', 'prj', 'cpg'].map(partOf));
  for (const part of [shp, dbf]) if (part) checkLength(part, source);
  const parts: ShapefileParts = { shp: shp!, dbf, prj, cpg };
  return ofFeatures((await import('./shapefile.js')).featuresOfShapefile(parts, source, encoding), source);
}

/** A sheet for each shapefile of an archive. Beside layers of points, the others are passed over, as lines are beside polygons. */
async function openLayers(entries: Record<string, Uint8Array>, names: string[], source: string, encoding?: string) {
  const byLowerCase = new Map(Object.entries(entries).map(([name, bytes]) => [name.toLowerCase(), bytes]));
  const [points, polygons] = [POINT_SHAPES, POLYGON_SHAPES].map((types) =>
    names.filter((name) => types.includes(entries[name][SHAPE_TYPE_BYTE])),
  );
  const layers: (Contents & { name: string })[] = [];
  for (const name of [points, polygons].find(({ length }) => length > 0) ?? names) {
    const stem = name.slice(0, -'.shp'.length);
    const partOf = async (extension: string) => byLowerCase.get(`${stem.toLowerCase()}.${extension}`);
    layers.push({ ...(await openShapefile(partOf, `${name} in ${source}`, encoding)), name: baseName(stem) });
  }
  return {
    shapes: { ...layers[0].shapes!, features: layers.flatMap(({ shapes }) => shapes!.features) },
    sheets: () => layers.flatMap(({ sheets, name }) => [...sheets()].map((sheet) => ({ ...sheet, name }))),
  };
}

async function openKml(files: Decoded[], source: string): Promise<Contents> {
  const texts = files.map(({ text }) => text);
  const guess = files.find((file) => file.guess)?.guess;
  return { ...ofFeatures((await import('./kml.js')).featuresOfKml(texts, source), source), guess };
}

async function openArchive(bytes: Uint8Array, source: string, encoding?: string): Promise<Contents> {
  const entries = (await import('./archive.js')).unzip(bytes, source);
  const named = (form: RegExp): string[] =>
    Object.keys(entries).filter((name) => form.test(name) && !name.startsWith('__MACOSX'));
  if (named(/^xl\/workbook\.xml$/).length > 0)
    return { ...ofSheets(await (await import('./workbook.js')).readSheets(entries, source)), hasOwnEncoding: true };
  const shapefiles = named(/\.shp$/i);
  if (shapefiles.length > 0) return openLayers(entries, shapefiles, source, encoding);
  const kmls = named(/\.kml$/i).map((name) => decode(entries[name], encoding));
  if (kmls.length > 0) return openKml(kmls, source);
  const [index] = named(/\.paf$/i);
  if (index)
    return { ...ofSheets([]), patterns: (await import('./pafx-pattern.js')).parsePafx(entries, index, source) };
  throw new InputError(
    `${source} is an archive, but not a workbook (.xlsx), a shapefile, a KMZ or a .pafx file. Unpack it, or save it as one of those.`,
  );
}

/** @param encoding Of its text, if that is not to be detected. */
export async function openContents(bytes: Uint8Array, source: string, encoding?: string): Promise<Contents> {
  checkLength(bytes, source);
  if (startsWith(bytes, ZIP)) return openArchive(bytes, source, encoding);
  const decoded = textIn(bytes, source, encoding);
  const contents = contentsOfText(decoded.text, source);
  const start = contents.text?.slice(0, 5000) ?? '';
  if (/^\s*<[^]*<(\w+:)?(kml|Document|Placemark)\b|^\s*<kml\b/.test(start)) return openKml([decoded], source);
  if (/^\s*(<\?xml[^>]*>\s*)?<(svg|html|!doctype (svg|html))\b/i.test(start))
    throw new InputError(`${source} is a picture or a web page, not a list of sites or an antenna pattern.`);
  return { ...contents, guess: decoded.guess };
}

/** With the sheet of that name chosen, or undefined if it has none. Case does not matter. */
export function withChosenSheet(contents: Contents, name: string): Contents | undefined {
  const sheets = contents.text === undefined ? [...contents.sheets()] : [];
  const chosen = sheets.find((sheet) => sheet.name !== undefined && nameKey(sheet.name) === nameKey(name));
  return chosen && { ...contents, sheets: () => sheets.map((sheet) => ({ ...sheet, isChosen: sheet === chosen })) };
}

/** The sheet that the path names, or else those that are not hidden. */
export function sheetsInUse({ text, sheets }: Contents): Iterable<Sheet> {
  if (text !== undefined) return sheets();
  const all = [...sheets()];
  return all.some(({ isChosen }) => isChosen) ? all.filter((own) => own.isChosen) : all.filter((own) => !own.isHidden);
}
