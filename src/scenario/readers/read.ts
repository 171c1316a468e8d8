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
    lists.push(await parseSites(opened.contents, opened.name, options));
  }
  const [first, ...others] = lists;
  return others.length > 0 ? { ...first, others } : first;
}

/** One that the scenario holds is looked for too, since its paths stay on the disk. */
async function pathsNamedBy(
  from: FileSource,
  scenarios: object[],
  held: EmbeddedFiles,
  { pathOf, onRead }: ReadHooks,
): Promise<EmbeddedFiles> {
  const key = 'channel.file';
  const files = new Map<string, PathsFile>();
  for (const name of new Set(scenarios.map((own) => getKey(own, key)).filter((own) => namesFile(key, own)))) {
    if (!from.readPaths)
      throw new InputError(`${key}: a browser cannot read paths. Use the command, Python or Node.`, key);
    const { data, error } = parseStored(key, held[name]);
    if (error && Object.hasOwn(held, name)) continue;
    files.set(name, await underKey(key, () => from.readPaths!(pathOf(key, name), data as PathsFile | undefined)));
    onRead?.(key, files.get(name)!.path);
  }
  return Object.fromEntries(files);
}

/** They come before the lists, since a long list is cut to its area. */
async function areasNamedBy(
  from: FileSource,
  scenarios: object[],
  held: EmbeddedFiles,
  { pathOf, onRead }: ReadHooks,
): Promise<EmbeddedFiles> {
  const key = 'network.area';
  const files = new Map<string, EmbeddedFiles[string]>();
  for (const name of new Set(scenarios.map((own) => getKey(wellFormedKeys(own) ?? {}, key)))) {
    if (!namesFile(key, name)) continue;
    if (Object.hasOwn(held, name)) {
      if (parseStored(key, held[name]).data) files.set(name, held[name]);
      continue;
    }
    const path = pathOf(key, name);
    files.set(name, await underKey(key, async () => (await import('./open.js')).readArea(from, path, name)));
    onRead?.(key, path);
  }
  return Object.fromEntries(files);
}

/** Their pixels are read later, when the ground that a run needs is known. */
async function rastersNamedBy(
  from: FileSource,
  scenarios: object[],
  held: EmbeddedFiles,
  { pathOf, onRead }: ReadHooks,
): Promise<EmbeddedFiles> {
  const files = new Map<string, RasterFile>();
  for (const [key, name] of scenarios.flatMap(filesNamedBy)) {
    if (!isRasterKey(key) || files.has(name)) continue;
    const { data, error } = parseStored(key, held[name]);
    if (error && Object.hasOwn(held, name)) continue;
    files.set(
      name,
      await underKey(key, () => from.findRaster(pathOf(key, name), name, data as RasterFile | undefined)),
    );
    onRead?.(key, files.get(name)!.path);
  }
  return Object.fromEntries(files);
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
  const paths = await pathsNamedBy(from, naming, held, { pathOf, onRead });
  const areas = await areasNamedBy(from, naming, held, { pathOf, onRead });
  const points = naming.flatMap((own) => useOf(own, { ...paths, ...areas }) ?? []);
  const large = {
    ...paths,
    ...areas,
    ...(await rastersNamedBy(
      from,
      points.map((use) => use.scenario),
      held,
      { pathOf, onRead },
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
