// What a scenario keeps of the files that it names, under `files`. Results store it, so its form is fixed.
import * as z from 'zod';
import { InputError } from '../errors.js';
import { LIMITS, type Bounds } from './limits.js';
import { getKey, isTree, refuse } from './tree.js';

const within = ([least, most]: Bounds) => z.number().min(least).max(most);

/** Remarks on how the file was read. */
const notes = z.array(z.string()).optional();

/** Attenuation below the peak, at even steps round the circle from boresight: clockwise, or downwards. */
const cut = z
  .array(within([-10, 1000]))
  .min(1)
  .max(LIMITS.patternAngles);

const patternSchema = z.strictObject({
  gainDbi: within(LIMITS.gainDbi).optional(),
  horizontalDb: cut,
  verticalDb: cut.optional(),
  notes,
});

const site = {
  name: z.string().optional(),
  study: z.boolean().optional(),
  /** Of the sectors that have none of their own. */
  powerDbm: within(LIMITS.powerDbm).optional(),
  /** Azimuths are compass bearings. */
  sectors: z
    .array(z.strictObject({ azimuthDeg: within([-360, 360]), powerDbm: within(LIMITS.powerDbm).optional() }))
    .min(1)
    .optional(),
};
const onPlane = z.strictObject({ x: within([-1e9, 1e9]), y: within([-1e9, 1e9]), ...site });
const onEarth = z.strictObject({ latitude: within([-90, 90]), longitude: within([-360, 360]), ...site });
const sitesSchema = z.strictObject({
  sites: z.union([z.array(onPlane).min(1).max(LIMITS.sectors), z.array(onEarth).min(1).max(LIMITS.sectors)]),
  notes,
});

export type PatternFile = z.infer<typeof patternSchema>;
export type SitesFile = z.infer<typeof sitesSchema>;
export type ListedSite = SitesFile['sites'][number];

/** By the name that a key gives. */
export type EmbeddedFiles = Record<string, PatternFile | SitesFile>;

const SCHEMAS = { 'bs.pattern': patternSchema, 'network.sites': sitesSchema };
export type FileKey = keyof typeof SCHEMAS;
export const FILE_KEYS = Object.keys(SCHEMAS) as FileKey[];

export const BUILT_IN_PATTERNS = ['sector', 'isotropic'] as const;

/** Whether a key's value is a file's name, and not one of its built-in choices. */
export function namesFile(key: string, value: unknown): value is string {
  if (!Object.hasOwn(SCHEMAS, key) || typeof value !== 'string' || /^\s*\d*\s*$/.test(value)) return false;
  if (key === 'network.sites' && value === 'hall') return false;
  return key !== 'bs.pattern' || !BUILT_IN_PATTERNS.some((name) => name === value);
}

/** Those of `files` that the scenario names, checked. */
export function checkedFiles(scenario: object, files: unknown = {}): EmbeddedFiles | undefined {
  if (!isTree(files)) throw refuse({ files }, 'files', 'It must be a section, as a result holds it.');
  const used = FILE_KEYS.flatMap((key) => {
    const name = getKey(scenario, key);
    if (!namesFile(key, name)) return [];
    if (!Object.hasOwn(files, name)) {
      throw refuse(scenario, key, 'That file has not been read: it is not among the scenario’s files.');
    }
    const { data, error } = SCHEMAS[key].safeParse(files[name]);
    if (data) return [[name, data] as const];
    const [{ path, message }] = error.issues;
    throw new InputError(
      `files: ${name} does not suit ${key}, at ${path.join('.') || 'its top'}. ${message}.`,
      'files',
    );
  });
  return used.length > 0 ? Object.fromEntries(used) : undefined;
}

/** What was read from the files that the keys name. */
export function namedFiles(
  scenario: object,
  files: EmbeddedFiles = {},
): { patternFile?: PatternFile; listedSites?: ListedSite[] } {
  const fileAt = (key: FileKey) => {
    const name = getKey(scenario, key);
    return namesFile(key, name) ? files[name] : undefined;
  };
  return {
    patternFile: fileAt('bs.pattern') as PatternFile | undefined,
    listedSites: (fileAt('network.sites') as SitesFile | undefined)?.sites,
  };
}
