// Opens a file, and finds the patterns of antenna models in a folder.
import { InputError } from '../../errors.js';
import type { AreaFile, DemandFile, ListedSite, OnePattern, PatternFile, Selection } from '../embedded.js';
import { quote } from '../keys.js';
import { modelKey } from '../patterns.js';
import { asMetres, locateAbout, originOf, pairOf } from '../sites.js';
import { parseSplat } from './bare-patterns.js';
import { openContents, openShapefile, openText, withChosenSheet, type Contents } from './contents.js';
import { baseName, splitPath, type FileSource } from './file-source.js';
import {
  notesOf,
  parsePattern,
  patternsOfAntenna,
  readPatterns,
  toPatternFile,
  usablePatterns,
} from './pattern-file.js';
import { listed } from './table.js';

const NO_PATTERN = /^\.|\.(el|pdf|png|jpe?g|docx?|md)$/i;
const SPLAT = /\.(az|el)$/i;

/** SPLAT keeps each cut in a file of its own, and only their names tell them from a table. */
async function openSplat(from: FileSource, path: string, source: string): Promise<Contents> {
  const [stem, notes] = [source.replace(SPLAT, ''), [] as string[]];
  const [azimuths, elevations] = ['.az', '.el'].map((end) =>
    path.replace(SPLAT, (own) => (own === own.toLowerCase() ? end : end.toUpperCase())),
  );
  const textAt = async (own: string) => openText(await from.bytesAt(own), source).text ?? '';
  const pattern = parseSplat(
    await textAt(azimuths),
    from.has(elevations) ? await textAt(elevations) : undefined,
    stem,
    notes,
  );
  return { sheets: () => [], patterns: [pattern], notes };
}

async function openFile(from: FileSource, path: string, source: string, encoding?: string): Promise<Contents> {
  if (SPLAT.test(path)) return openSplat(from, path, source);
  if (!/\.shp$/i.test(path)) return openContents(await from.bytesAt(path), source, encoding);
  async function partOf(extension: string) {
    if (extension === 'shp') return from.bytesAt(path);
    const found = [extension, extension.toUpperCase()].map((end) => path.slice(0, -3) + end).find(from.has);
    return found === undefined ? undefined : from.bytesAt(found);
  }
  return openShapefile(partOf, source, encoding);
}

/** The file of a path that may end in `#PART`, and its name for messages. */
async function openNamed(from: FileSource, path: string, source: string, encoding?: string) {
  const { file, part } = splitPath(path, from.has);
  const name = part === undefined ? source : source.slice(0, -part.length - 1);
  return { contents: await openFile(from, file, name, encoding), name, part };
}

/** `FILE#SHEET` names one sheet of a workbook, or one layer of an archive. */
export async function openList(from: FileSource, path: string, source: string, encoding?: string) {
  const { contents, name, part } = await openNamed(from, path, source, encoding);
  const chosen = part === undefined ? contents : withChosenSheet(contents, part);
  if (chosen) return { contents: chosen, name };
  const names = contents.text === undefined ? [...contents.sheets()].flatMap((sheet) => sheet.name ?? []) : [];
  throw new InputError(
    `${name} has no sheet ${quote(part)}. ${names.length > 0 ? `Its sheets are ${listed(names)}.` : 'It is not a workbook.'}`,
  );
}

export const readArea = async (from: FileSource, path: string, source: string): Promise<AreaFile> =>
  (await import('./area-file.js')).parseArea(await openFile(from, path, source), source);

const RASTER = /\.(tiff?|asc)(\.(gz|zip))?$/i;

/** @param listed The sites, unless they are a grid round x = 0, y = 0. */
export async function readDemand(
  from: FileSource,
  path: string,
  source: string,
  listed: ListedSite[] = [{ x: 0, y: 0 }],
  { crs, area = [] }: Selection,
): Promise<DemandFile> {
  const origin = originOf(listed);
  const around = { origin, locate: origin ? locateAbout(origin) : asMetres, crs };
  if (!RASTER.test(path)) {
    const { contents, name } = await openList(from, path, source);
    return (await import('./demand-file.js')).readDemandPoints(contents, name, around);
  }
  const [{ inMemory }, { readDemandRaster }] = await Promise.all([
    import('../rasters/open.js'),
    import('../rasters/demand.js'),
  ]);
  const files = (await from.rasterFilesAt?.(path, source)) ?? [inMemory(source, await from.bytesAt(path))];
  return readDemandRaster(files, source, around, [...listed.map(pairOf), ...area].map(around.locate));
}

/** `FILE#NAME` names one antenna of a file that has several, or one sheet of a workbook. */
export async function readSharedPattern(
  from: FileSource,
  path: string,
  source: string,
  carriersHz: number[],
): Promise<PatternFile> {
  const { contents, name, part } = await openNamed(from, path, source);
  const ofSheet = part === undefined ? undefined : withChosenSheet(contents, part);
  return ofSheet ? parsePattern(ofSheet, name, carriersHz) : parsePattern(contents, name, carriersHz, part);
}

/** The files that have a model's name, or else begin with it and go on to a frequency or a tilt, as in EX-65_1900_04T.msi. */
function filesNamed(paths: string[], model: string, models: string[]): string[] {
  const stemOf = (path: string): string => baseName(path).replace(/\.[a-z]+$/i, '');
  const begins = (path: string, own: string) =>
    [...stemOf(path).matchAll(/[_ ]/g)].some(({ index }) => modelKey(stemOf(path).slice(0, index)) === modelKey(own));
  const isExactly = (path: string, own: string) =>
    [stemOf(path), baseName(path)].some((name) => modelKey(name) === modelKey(own));
  const exact = paths.filter((path) => isExactly(path, model));
  const longer = models.filter((own) => modelKey(own).length > modelKey(model).length);
  return exact.length > 0
    ? exact
    : paths.filter((path) => begins(path, model) && !longer.some((own) => isExactly(path, own) || begins(path, own)));
}

/** For each model, its patterns in a folder or in one file of many antennas: by the files' names, or else by the names inside them. */
async function searchLibrary(
  from: FileSource,
  path: string,
  source: string,
  models: string[],
  notes: string[],
  onRead: (path: string) => void,
) {
  const inFolder = await from.filesIn(path);
  const isFolder = inFolder !== undefined;
  const names = new Map(inFolder?.map((own) => [own.path, `${source.replace(/^\.[\\/]|[\\/]+$/g, '')}/${own.name}`]));
  const paths = isFolder ? [...names.keys()].filter((own) => !NO_PATTERN.test(baseName(own))).sort() : [path];
  const found = new Map<string, OnePattern[]>();
  async function read(
    own: string,
    use: (contents: Contents, name: string, notes: string[]) => OnePattern[],
  ): Promise<OnePattern[]> {
    const name = names.get(own) ?? source;
    const contents = await openFile(from, own, name);
    const remarks = notesOf(contents);
    const patterns = use(contents, name, remarks);
    if (patterns.length > 0) notes.push(...remarks.map((note) => (isFolder ? `${baseName(own)}: ${note}` : note)));
    if (patterns.length > 0) onRead(own);
    return patterns;
  }
  const add = (model: string, patterns: OnePattern[]) =>
    patterns.length > 0 && found.set(model, [...(found.get(model) ?? []), ...patterns]);
  for (const model of models) {
    for (const own of filesNamed(paths, model, models))
      add(model, await read(own, (...file) => patternsOfAntenna(...file, model)));
  }
  const sought = models.filter((model) => !found.has(model));
  const modelNamed = (name = '') => sought.find((model) => modelKey(model) === modelKey(name));
  for (const own of sought.length > 0 ? paths : []) {
    const patterns = await read(own, (...file) =>
      readPatterns(...file, (name) => modelNamed(name) !== undefined).filter(({ name }) => modelNamed(name)),
    ).catch((error) => {
      // A folder may hold other files too.
      if (isFolder && error instanceof InputError) return [];
      throw error;
    });
    for (const pattern of patterns) add(modelNamed(pattern.name)!, [pattern]);
  }
  return found;
}

export interface ModelsWanted {
  models: string[];
  carriersHz: number[];
  /** Whether the scenario gives each of those models this file by name. If not, they are looked for in it. */
  isAssigned: boolean;
}

/** What a scenario keeps of a file or folder that `network.patterns` names. */
export async function readModelPatterns(
  from: FileSource,
  path: string,
  source: string,
  { models, carriersHz, isAssigned }: ModelsWanted,
  onRead: (path: string) => void,
): Promise<PatternFile> {
  const notes: string[] = [];
  let found: Map<string, OnePattern[]>;
  if (isAssigned) {
    const { contents: whole, name, part } = await openNamed(from, path, source);
    const ofSheet = part === undefined ? undefined : withChosenSheet(whole, part);
    notes.push(...notesOf(whole));
    const patternsOf = (model: string) =>
      patternsOfAntenna(ofSheet ?? whole, name, notes, ofSheet ? model : (part ?? model));
    found = new Map(models.map((model) => [model, patternsOf(model)]));
  } else found = await searchLibrary(from, path, source, models, notes, onRead);
  if (models.length === 0)
    throw new InputError(
      `No sector names an antenna model, so ${source} can have no effect. Name the list’s column in network.columns.antenna.`,
    );
  if (found.size === 0)
    throw new InputError(
      `${source} has no pattern for any of the antenna models ${listed(models)}. Name each file after its model.`,
    );
  const warnings: string[] = [];
  const patterns = [...found].flatMap(([name, own]) =>
    usablePatterns(own, carriersHz, warnings).map((pattern) => ({ ...pattern, name })),
  );
  return toPatternFile(
    patterns,
    source,
    { notes, warnings },
    models.filter((model) => !found.has(model)),
  );
}
