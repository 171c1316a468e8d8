// The files that were opened, as the source from which the library reads those that a scenario names.
import { greatest } from 'd3-array';
import { InputError } from '../../errors.js';
import { filesNamedBy, type EmbeddedFiles, type FileKey } from '../../scenario/embedded.js';
import { LIMITS } from '../../scenario/limits.js';
import { baseName, splitPath, type FileSource } from '../../scenario/readers/file-source.js';
import { decidesFiles, withFilesFrom } from '../../scenario/readers/read.js';
import { wellFormedKeys } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { getKey, isTree } from '../../scenario/tree.js';
import { settingsOf } from '../settings.js';
import { keptBlob } from './file-store.js';
import type { Source } from './state.js';

const partsFromEnd = (path: string): string[] => path.toLowerCase().split(/[/\\]/).reverse();

/** A browser does not tell where a file lay, so a path means the file whose name ends most like it. Of equals, it means the last. */
function nameAmong(names: string[], path: string): string | undefined {
  const wanted = partsFromEnd(path);
  function sharedParts(name: string): number {
    const own = partsFromEnd(name);
    const count = wanted.findIndex((part, at) => part !== own[at]);
    return count < 0 ? wanted.length : count;
  }
  return greatest(names.filter((name) => sharedParts(name) > 0).reverse(), sharedParts);
}

/** The same for a path that may go on to a sheet or an antenna, as `sites.xlsx#Cells` does. */
export const fileAmong = (names: string[], path: string): string | undefined =>
  nameAmong(names, splitPath(path, (own) => nameAmong(names, own) !== undefined).file);

/** Of the file that a path means. It changes when that file is dropped again. */
export const idAt = (path: string, opened: Source['opened']): string | undefined =>
  opened[fileAmong(Object.keys(opened), path) ?? '']?.id;

/** With this file last, so that its name means no other file of the same last name. */
export function withNewest(opened: Source['opened'], name: string, file = opened[name]): Source['opened'] {
  const others = Object.entries(opened).filter(([own]) => own !== name);
  return file ? Object.fromEntries([...others, [name, file]]) : opened;
}

export const isUnder = (name: string, folder: string): boolean => `/${name}`.includes(`/${baseName(folder)}/`);

/** The key that a file gets, by what it is for. */
export const ROLE_KEYS = {
  sites: 'network.sites',
  pattern: 'bs.pattern',
  heights: 'terrain.elevation',
  cover: 'terrain.clutter',
  demand: 'demand',
  area: 'network.area',
} as const satisfies Record<string, FileKey>;

/** These files are no part of a scenario, so the map's fields of these names hold their paths. */
export const FIELD_ROLES = ['drive', 'candidates'] as const;

export type Role = keyof typeof ROLE_KEYS | (typeof FIELD_ROLES)[number];

export const isRaster = (kind: string): boolean => kind === 'heights' || kind === 'cover';

/** From the folder in which the scenario's own paths start, so that one command finds them all. */
export function pathTo(name: string, opened: Source['opened'], scenario: Scenario = {}): string {
  const names = Object.keys(opened);
  const [folder = ''] = filesNamedBy(scenario).flatMap(([, path]) => {
    const found = nameAmong(names, path);
    return found?.endsWith(path) ? found.slice(0, -path.length) : [];
  });
  const path = name.slice(folder.length);
  return name.startsWith(folder) && nameAmong(names, path) === name ? path : name;
}

/** Every file that the page holds, with its kind. Of a raster, a link or a result holds only the name. */
export const filesAtHand = ({ opened, embedded }: Source): string[][] => [
  ...Object.entries(opened).map(([name, { kind }]) => [name, kind]),
  ...Object.entries(embedded).flatMap(([name, file]) =>
    'sha256' in Object(file) ? [] : [[name, 'sites' in Object(file) ? 'sites' : 'pattern']],
  ),
];

const ONLY_IN_PART = 'here only as far as the link or the result used it';

export function sourceOf({ opened, embedded }: Source): FileSource {
  const names = Object.keys(opened);
  async function blobAt(path: string): Promise<Blob> {
    const name = nameAmong(names, path);
    const kept = name && (await keptBlob(opened[name].id));
    if (kept) return kept;
    const lack = Object.hasOwn(embedded, path) && !('sha256' in embedded[path]) ? ONLY_IN_PART : 'not open';
    throw new InputError(`${path} is ${name ? 'no longer in this browser' : lack}. Drop it on the page.`);
  }
  async function rasterFilesAt(path: string) {
    const { fileOfBlob } = await import('../../scenario/rasters/blobs.js');
    const own = nameAmong(names, path);
    const prj = own && !/\.(tiff?|hgt)$/i.test(own) && nameAmong(names, own.replace(/(\.\w+)?$/, '.prj'));
    const tiles = names.filter((name) => isUnder(name, path) && (isRaster(opened[name].kind) || /\.prj$/i.test(name)));
    const parts = own ? [own, ...(prj ? [prj] : [])] : tiles.length > 0 ? tiles.sort() : [path];
    return Promise.all(parts.map(async (name) => fileOfBlob(name, await blobAt(name))));
  }
  return {
    has: (path) => nameAmong(names, path) !== undefined,
    bytesAt: async (path) => new Uint8Array(await (await blobAt(path)).slice(0, LIMITS.tableBytes + 1).arrayBuffer()),
    rasterFilesAt,
    findRaster: async (path) =>
      (await import('../../scenario/rasters/blobs.js')).holdRasters(path, await rasterFilesAt(path)),
    /** Patterns that were not dropped in a folder count for any folder. Of those with one last name, the newest counts. */
    async filesIn(path) {
      const patterns = names.filter((name) => opened[name].kind === 'pattern' || isUnder(name, path));
      if (nameAmong(names, path) || patterns.length === 0) return undefined;
      const hasFolder = patterns.some((name) => isUnder(name, path));
      const within = patterns.filter((name) => !hasFolder || isUnder(name, path) || !name.includes('/'));
      return [...new Map(within.map((name) => [baseName(name), name]))].map(([name, own]) => ({ path: own, name }));
    },
  };
}

/** A text that changes whenever the files would be read otherwise. Undefined if the scenario can name none. */
export function filesRequest(scenario: Scenario, { opened, embedded }: Source): string | undefined {
  if (filesNamedBy(scenario).length === 0 && !/pattern|sites|terrain/.test(JSON.stringify(scenario.sweep ?? '')))
    return undefined;
  const changes = getKey(scenario, 'network.changes');
  return JSON.stringify([
    settingsOf(scenario).filter(([key]) => decidesFiles(key)),
    Object.values(isTree(changes) ? changes : {}).flatMap((change) => Object(change).antenna ?? []),
    Boolean(wellFormedKeys(scenario)),
    [scenario.sweep, scenario.files, opened, embedded],
  ]);
}

/** What the command would read of the files that the scenario and its sweep name. */
export async function readFiles(scenario: Scenario, source: Source): Promise<EmbeddedFiles> {
  const holding = { ...scenario, files: { ...source.embedded, ...scenario.files } };
  return (await withFilesFrom(sourceOf(source), holding, undefined, { pathOf: (_, name) => name })).files!;
}
