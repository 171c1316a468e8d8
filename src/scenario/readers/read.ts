// Reads the files that a scenario's keys name, in its sweep too.
import { InputError, underKey } from '../../errors.js';
import type { PathsFile } from '../../radio/model/paths.js';
import {
  filesNamedBy,
  isRasterKey,
  namedFiles,
  namesFile,
  parseStored,
  storedRows,
  type AreaFile,
  type EmbeddedFiles,
  type FileKey,
  type ListedSite,
  type PatternFile,
  type RasterFile,
  type SitesFile,
} from '../embedded.js';
import { getKey, isTree } from '../keys.js';
import { modelKey, patternsIn } from '../patterns.js';
import { wellFormedKeys } from '../resolve.js';
import type { AnyScenario, Scenario } from '../schema.js';
import { variantsOf, type SweepAxes } from '../sweep.js';
import { splitPath, type FileSource } from './file-source.js';
import { useOf, type Use } from './use.js';

/** The keys that name a file, or decide what is kept of one. */
const MATTERS =
  /^(environment|preset|demand|channel\.(model|file)|radio\.carrier|bs\.pattern|terrain\.(elevation|clutter)|network\.(sites|sectors|area|encoding|crs|columns|where|patterns)(\..*)?|network\.changes(\..*\.antenna)?)$/s;

export const decidesFiles = (key: string): boolean => MATTERS.test(key);

interface ReadHooks {
  /** Where the source has the file that a key names. */
  pathOf(key: FileKey, name: string): string;
  /** Is told of each file that is read. */
  onRead?(key: FileKey, path: string): void;
}

/** The antenna models that some sites and their sectors name. */
export const modelsAt = (sites: ListedSite[]): string[] =>
  [...sites, ...sites.flatMap(({ sectors = [] }) => sectors)].flatMap(({ antenna }) => antenna ?? []);

/** The antenna models that a scenario's list and changes name. */
function modelsOf(scenario: object, files: Map<string, EmbeddedFiles[string]>): string[] {
  const list = parseStored('network.sites', files.get(String(getKey(scenario, 'network.sites')))).data as
    SitesFile | undefined;
  const sites = [list, ...(list?.others ?? [])].flatMap((own): ListedSite[] => own?.sites ?? []);
  const changes = Object.values(getKey(scenario, 'network.changes') ?? {}) as { antenna?: string }[];
  return [...modelsAt(sites), ...changes.flatMap(({ antenna }) => antenna ?? [])];
}

function modelsWanted(name: string, uses: Use[], files: Map<string, EmbeddedFiles[string]>) {
  const tables = uses.map(({ scenario }) => getKey(scenario, 'network.patterns'));
  const models = uses.flatMap(({ scenario }, at) =>
    isTree(tables[at])
      ? Object.entries(tables[at]).flatMap(([model, file]) => (file === name ? [model] : []))
      : modelsOf(scenario, files),
  );
  return {
    models: [...new Map(models.map((model) => [modelKey(model), model])).values()],
    isAssigned: tables.every(isTree),
  };
}

/** Whether the copy that a scenario holds serves all its points. One that is at fault is refused when it is resolved. */
function serves(key: FileKey, name: string, uses: Use[], files: Map<string, EmbeddedFiles[string]>): boolean {
  const { data } = parseStored(key, files.get(name));
  if (!data || key === 'bs.pattern') return files.has(name);
  if ('sites' in data) return uses.every(({ options }) => storedRows(data, options));
  const names = [
    ...patternsIn(data as PatternFile).map((pattern) => pattern.name),
    ...((data as PatternFile).missing ?? []),
  ];
  return (
    names.includes(undefined) ||
    modelsWanted(name, uses, files).models.every((model) => names.some((own) => modelKey(own!) === modelKey(model)))
  );
}

async function readList(from: FileSource, path: string, name: string, uses: Use[]): Promise<SitesFile> {
  const [{ openList }, { parseSites }] = await Promise.all([import('./open.js'), import('./sites-file.js')]);
  const byEncoding = new Map<string | undefined, Awaited<ReturnType<typeof openList>>>();
  const lists: SitesFile[] = [];
  for (const { options } of uses) {
    if (lists.some((list) => storedRows(list, options))) continue;
    const { encoding } = options;
    const opened = byEncoding.get(encoding) ?? (await openList(from, path, name, encoding));
    byEncoding.set(encoding, opened);
    lists.push(await parseSites(opened.contents, opened.name, { ...options, isNetwork: true }));
  }
  const [first, ...others] = lists;
  return others.length > 0 ? { ...first, others } : first;
}

type Finder<File> = (path: string, name: string, held?: File) => Promise<File>;

/**
 * What the scenarios keep of the files under some keys. A copy that is at fault is passed over, and refused when it is resolved.
 * @param find It is given the copy that the scenario holds, since a file that stays on the disk must still be looked for.
 */
async function filesUnder<File extends EmbeddedFiles[string]>(
  isWanted: (key: FileKey) => boolean,
  scenarios: object[],
  { held, pathOf, onRead }: ReadHooks & { held: EmbeddedFiles },
  find: Finder<File>,
): Promise<EmbeddedFiles> {
  const files = new Map<string, File>();
  for (const [key, name] of scenarios.flatMap(filesNamedBy)) {
    if (!isWanted(key) || files.has(name)) continue;
    const { data, error } = parseStored(key, held[name]);
    if (error && Object.hasOwn(held, name)) continue;
    const file = await underKey(key, () => find(pathOf(key, name), name, data as File | undefined));
    files.set(name, file);
    if ('path' in file) onRead?.(key, file.path);
    else if (!data) onRead?.(key, pathOf(key, name));
  }
  return Object.fromEntries(files);
}

function findersIn(from: FileSource): { paths: Finder<PathsFile>; area: Finder<AreaFile>; raster: Finder<RasterFile> } {
  return {
    async paths(path, _, held) {
      if (from.readPaths) return from.readPaths(path, held);
      throw new InputError('a browser cannot read paths. Use the command, Python or Node.');
    },
    area: async (path, name, held) => held ?? (await import('./open.js')).readArea(from, path, name),
    raster: (...details) => from.findRaster(...details),
  };
}

/** The scenario with the files that it names under `files`. Those that it holds already are not read again. */
export async function withFilesFrom(
  from: FileSource,
  given: AnyScenario,
  axes: SweepAxes | undefined,
  { pathOf, onRead }: ReadHooks,
): Promise<Scenario> {
  // The keys that name files are the same for both engines.
  const scenario = given as Scenario;
  if (!isTree(scenario) || !isTree(scenario.files ?? {})) return scenario;
  const variants = variantsOf(scenario, axes, decidesFiles);
  const naming = variants.filter((own) => filesNamedBy(own).length > 0);
  const held: EmbeddedFiles = (given as Scenario).files ?? {};
  const [hooks, find] = [{ held, pathOf, onRead }, findersIn(from)];
  // These decide how a list is read: paths give the carrier, and a long list is cut to its area.
  const first = {
    ...(await filesUnder((key) => key === 'channel.file', naming, hooks, find.paths)),
    ...(await filesUnder(
      (key) => key === 'network.area',
      naming.map((own) => wellFormedKeys(own) ?? {}),
      hooks,
      find.area,
    )),
  };
  const points = naming.flatMap((own) => useOf(own, first) ?? []);
  // A raster's pixels are read later, when the ground that a run needs is known.
  const large = {
    ...first,
    ...(await filesUnder(
      isRasterKey,
      points.map((use) => use.scenario),
      hooks,
      find.raster,
    )),
  };
  const files = new Map(Object.entries({ ...held, ...large }));
  let isChanged = Object.keys(large).length > 0;
  // The list comes first, since it names the models whose patterns are needed.
  for (const key of ['network.sites', 'network.patterns', 'bs.pattern'] as const) {
    const namesIn = (use: Use): string[] =>
      filesNamedBy(use.scenario).flatMap(([own, name]) => (own === key ? [name] : []));
    for (const name of new Set(points.flatMap(namesIn))) {
      const uses = points.filter((use) => namesIn(use).includes(name));
      if (serves(key, name, uses, files)) continue;
      const [path, carriersHz] = [pathOf(key, name), [...new Set(uses.map(({ options }) => options.carrierHz!))]];
      await underKey(key, async () => {
        const { readModelPatterns, readSharedPattern } = await import('./open.js');
        const readPattern = (): Promise<PatternFile> =>
          key === 'bs.pattern'
            ? readSharedPattern(from, path, name, carriersHz)
            : readModelPatterns(from, path, name, { ...modelsWanted(name, uses, files), carriersHz }, (own) =>
                onRead?.(key, own),
              );
        files.set(name, await (key === 'network.sites' ? readList(from, path, name, uses) : readPattern()));
      });
      onRead?.(key, splitPath(path, from.has).file);
      isChanged = true;
    }
  }
  // The demand comes last, since its places are kept in the sites' own coordinates.
  for (const { scenario: own, options } of points) {
    const name = getKey(own, 'demand');
    if (!namesFile('demand', name) || files.has(name)) continue;
    const { listedSites } = namedFiles(own, Object.fromEntries(files));
    const path = pathOf('demand', name);
    const { readDemand } = await import('./open.js');
    files.set(name, await underKey('demand', () => readDemand(from, path, name, listedSites, options)));
    onRead?.('demand', splitPath(path, from.has).file);
    isChanged = true;
  }
  return isChanged ? { ...scenario, files: Object.fromEntries(files) } : scenario;
}
