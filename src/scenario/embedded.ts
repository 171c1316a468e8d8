// What a scenario keeps of the files that it names, under `files`. Results store it, so its form is fixed.
import * as z from 'zod';
import { InputError } from '../errors.js';
import { MOST_TAP_RAYS, type PathsFile } from '../radio/model/paths.js';
import { LIMITS, type Bounds } from './limits.js';
import { getKey, isTree, refuse } from './tree.js';
import { isLength } from './units.js';

const within = ([least, most]: Bounds) => z.number().min(least).max(most);

/** Remarks on how the file was read. */
const notes = z.array(z.string()).optional();

/** Attenuation below the peak, at even steps round the circle from boresight: clockwise, or downwards. */
const cut = z
  .array(within([-10, 1000]))
  .min(1)
  .max(LIMITS.patternAngles);

const onePattern = z.strictObject({
  gainDbi: within(LIMITS.gainDbi).optional(),
  horizontalDb: cut,
  verticalDb: cut.optional(),
  /** The antenna model, in a file or folder that has several. */
  name: z.string().optional(),
  /** The least and the most for which the file says it holds. */
  frequenciesMHz: z.array(z.number().positive()).length(2).optional(),
  /** The electrical tilt that the file states. */
  tiltDeg: within(LIMITS.tiltDeg).optional(),
});

const patternSchema = onePattern.extend({
  /** Those for other models, carriers and electrical tilts. */
  others: z.array(onePattern).optional(),
  /** The models that were looked for and not found. */
  missing: z.array(z.string()).optional(),
  notes,
  /** The notes that a reader of the result must see. */
  warnings: notes,
});

/** What a sector may have of its own. A site's values are those of its sectors that have none. */
const own = z.strictObject({
  powerDbm: within(LIMITS.powerDbm).optional(),
  heightMetres: within(LIMITS.mastMetres).optional(),
  tiltDeg: within(LIMITS.tiltDeg).optional(),
  electricalTiltDeg: within(LIMITS.tiltDeg).optional(),
  antenna: z.string().optional(),
  gainDbi: within(LIMITS.gainDbi).optional(),
  beamwidthDeg: within(LIMITS.beamwidthDeg).optional(),
  verticalBeamwidthDeg: within(LIMITS.beamwidthDeg).optional(),
});

const site = {
  name: z.string().optional(),
  study: z.boolean().optional(),
  ...own.shape,
  /** Azimuths are compass bearings. */
  sectors: z
    .array(
      z.strictObject({
        azimuthDeg: within([-360, 360]),
        ...own.shape,
        name: z.string().optional(),
        pci: z.int().optional(),
      }),
    )
    .min(1)
    .optional(),
};
const onPlane = z.strictObject({ x: within([-1e9, 1e9]), y: within([-1e9, 1e9]), ...site });
const onEarth = z.strictObject({ latitude: within([-90, 90]), longitude: within([-360, 360]), ...site });

const oneList = z.strictObject({
  sites: z.union([z.array(onPlane).min(1).max(LIMITS.sectors), z.array(onEarth).min(1).max(LIMITS.sectors)]),
  notes,
  /** The notes that a reader of the result must see. */
  warnings: notes,
  /** The keys that chose these rows, where any did. */
  columns: z.record(z.string(), z.unknown()).optional(),
  where: z.record(z.string(), z.unknown()).optional(),
  encoding: z.string().optional(),
  crs: z.string().optional(),
  area: z.array(z.array(z.number())).optional(),
  /** The band of these rows, and then the list's other bands. */
  bandsMHz: z.array(z.number()).min(1).optional(),
});

/** `others` are the rows that other points of a sweep choose. */
const sitesSchema = oneList.extend({ others: z.array(oneList).optional() });

const position = z.array(within([-1e9, 1e9])).length(3);

const sha256 = z.string().regex(/^[\da-f]{64}$/);

/** A raster, or a folder of them, stays where it is. */
const rasterSchema = z.strictObject({ path: z.string(), sha256, notes });

const pathsSchema: z.ZodType<PathsFile> = z.strictObject({
  path: z.string(),
  sha256,
  frequencyHz: within(LIMITS.carrierHz).optional(),
  sitePositions: z.array(position).min(1).max(LIMITS.pathSites),
  places: z.strictObject({ withPaths: z.int().min(1), withoutPaths: z.int().min(0) }),
  corners: z.array(position).length(2),
  hasMatrices: z.boolean(),
  raysByTap: z.array(z.int().min(1).max(MOST_TAP_RAYS)).min(1).max(LIMITS.linkPaths),
  dopplerShare: within([0, 1.001]),
  notes,
});

/** `corners` are [latitude, longitude], or [x, y]. */
const areaSchema = z.strictObject({
  corners: z.array(z.array(z.number()).length(2)).min(LIMITS.areaCorners[0]).max(LIMITS.areaCorners[1]),
  isInMetres: z.boolean(),
  notes,
});

/** `places` has two numbers for each weight, in the order and units of the sites' own. */
const demandSchema = z
  .strictObject({
    noun: z.enum(['homes', 'people']),
    places: z.array(z.number()),
    weights: z.array(z.number().min(0)).min(1).max(LIMITS.listRows),
    names: z.array(z.string()).optional(),
    /** The side of the square that each point of a raster stands for. */
    cellMetres: z.number().positive().optional(),
    notes,
    warnings: notes,
  })
  .refine(({ places, weights }) => places.length === 2 * weights.length, 'It needs two coordinates for each weight');

export type AreaFile = z.infer<typeof areaSchema>;
export type DemandFile = z.infer<typeof demandSchema>;
export type OnePattern = z.infer<typeof onePattern>;
export type PatternFile = z.infer<typeof patternSchema>;
export type SitesFile = z.infer<typeof sitesSchema>;
export type RasterFile = z.infer<typeof rasterSchema>;
export type ListedSite = SitesFile['sites'][number];
export type OwnValues = z.infer<typeof own>;

/** By the name that a key gives. */
export type EmbeddedFiles = Record<string, PatternFile | SitesFile | PathsFile | RasterFile | AreaFile | DemandFile>;

const SCHEMAS = {
  'bs.pattern': patternSchema,
  'network.sites': sitesSchema,
  'network.patterns': patternSchema,
  'channel.file': pathsSchema,
  'terrain.elevation': rasterSchema,
  'terrain.clutter': rasterSchema,
  'network.area': areaSchema,
  demand: demandSchema,
};
export type FileKey = keyof typeof SCHEMAS;
const FILE_KEYS = Object.keys(SCHEMAS) as FileKey[];

export const isFileKey = (key?: string): boolean => FILE_KEYS.some((own) => own === key);

export const isRasterKey = (key: string): boolean => key === 'terrain.elevation' || key === 'terrain.clutter';

export const BUILT_IN_PATTERNS = ['sector', 'isotropic'] as const;

/** Whether a key's value is a file's name, and not one of its built-in choices. */
export function namesFile(key: string, value: unknown): value is string {
  if (!Object.hasOwn(SCHEMAS, key) || typeof value !== 'string' || /^\s*\d*\s*$/.test(value)) return false;
  if (key === 'network.area' && value.startsWith('[')) return false;
  if ((key === 'network.sites' && value === 'hall') || (key === 'terrain.clutter' && isLength(value))) return false;
  return key !== 'bs.pattern' || !BUILT_IN_PATTERNS.some((name) => name === value);
}

/** Every file or folder that a scenario's keys name. */
export const filesNamedBy = (scenario: object): [key: FileKey, name: string][] =>
  FILE_KEYS.flatMap((key) => {
    const value = getKey(scenario, key);
    const names =
      key === 'network.patterns' && isTree(value)
        ? [...new Set(Object.values(value))]
        : key === 'terrain.elevation'
          ? [value].flat()
          : [value];
    return names.filter((name) => namesFile(key, name)).map((name): [FileKey, string] => [key, name]);
  });

/** The keys that choose a list's rows. */
export type Selection = Pick<SitesFile, 'columns' | 'where' | 'encoding' | 'crs' | 'area'> & { carrierHz?: number };

/** Which of a file's stored choices of rows these keys would make, if any. */
export function storedRows({ others = [], ...first }: SitesFile, selection: Selection): SitesFile | undefined {
  const isSame = (a: object = {}, b: object = {}): boolean =>
    JSON.stringify(Object.entries(a).sort()) === JSON.stringify(Object.entries(b).sort());
  const offMHz = (bandMHz: number): number => Math.abs(bandMHz - (selection.carrierHz ?? NaN) / 1e6);
  return [first, ...others].find(
    ({ columns, where, encoding, crs, area, bandsMHz = [] }) =>
      encoding === selection.encoding &&
      crs === selection.crs &&
      isSame(columns, selection.columns) &&
      isSame(where, selection.where) &&
      (!area || isSame(area, selection.area)) &&
      !bandsMHz.some((bandMHz) => offMHz(bandMHz) < offMHz(bandsMHz[0])),
  );
}

/** A stored file in its checked form, or the fault in it. */
export const parseStored = (key: FileKey, file: unknown) => SCHEMAS[key].safeParse(file);

/** Those of `files` that the scenario names, checked. Of a list, only the rows that the scenario chooses are kept. */
export function checkedFiles(
  scenario: object,
  files: unknown = {},
  selection: () => Selection,
): EmbeddedFiles | undefined {
  if (!isTree(files)) throw refuse({ files }, 'files', 'It must be a section, as a result holds it.');
  const used = filesNamedBy(scenario).map(([key, name]) => {
    if (!Object.hasOwn(files, name)) {
      throw refuse(scenario, key, 'That file has not been read: it is not among the scenario’s files.');
    }
    const { data, error } = parseStored(key, files[name]);
    if (error && key !== 'network.sites' && getKey(scenario, 'network.sites') === name) {
      const wanted = key.includes('pattern') ? 'an antenna pattern' : 'a file for this key';
      throw refuse(scenario, key, `That is the list of sites, and not ${wanted}.`);
    }
    if (error) {
      const [{ path, message }] = error.issues;
      throw new InputError(
        `files: ${name} does not suit ${key}, at ${path.join('.') || 'its top'}. ${message}.`,
        'files',
      );
    }
    const chosen = 'sites' in data ? storedRows(data, selection()) : data;
    if (chosen) return [name, chosen] as const;
    const advice =
      'The copy among the scenario’s files holds the rows for another network.columns, network.where, network.encoding, network.crs, network.area or radio.carrier. Open the file again.';
    throw refuse(scenario, key, advice);
  });
  return used.length > 0 ? Object.fromEntries(used) : undefined;
}

interface NamedFiles {
  patternFile?: PatternFile;
  listedSites?: ListedSite[];
  pathsFile?: PathsFile;
  areaFile?: AreaFile;
  demandFile?: DemandFile;
}

/** What was read from the files that the keys name. */
export function namedFiles(scenario: object, files: EmbeddedFiles = {}): NamedFiles {
  const fileAt = (key: FileKey) => {
    const name = getKey(scenario, key);
    return namesFile(key, name) ? files[name] : undefined;
  };
  const pathsFile = fileAt('channel.file') as PathsFile | undefined;
  return {
    pathsFile,
    areaFile: fileAt('network.area') as AreaFile | undefined,
    demandFile: fileAt('demand') as DemandFile | undefined,
    patternFile: fileAt('bs.pattern') as PatternFile | undefined,
    listedSites:
      pathsFile?.sitePositions.map(([x, y]) => ({ x, y })) ?? (fileAt('network.sites') as SitesFile | undefined)?.sites,
  };
}
