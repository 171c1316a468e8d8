// What dropped or chosen files do to the page's state. It is loaded when the first of them comes.
import { InputError } from '../../errors.js';
import { attachFile, kindOf } from '../../readers/attach.js';
import { openContents, type Contents } from '../../readers/contents.js';
import { baseName } from '../../readers/file-source.js';
import { readPatterns } from '../../readers/pattern-file.js';
import { useOf } from '../../readers/use.js';
import { filesNamedBy, type EmbeddedFiles, type ListedSite } from '../../scenario/embedded.js';
import { getKey, isTree, quote, withKey } from '../../scenario/keys.js';
import { LIMITS } from '../../scenario/limits.js';
import { modelKey } from '../../scenario/patterns.js';
import { resolveKeys } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { decodeText, parseScenario } from '../../scenario/text.js';
import { settingsOf, withoutDefaults, withoutSections } from '../settings.js';
import { withoutDisplaced, withoutFilled } from '../state/edits.js';
import { keepFile } from '../state/file-store.js';
import { nameAmong } from '../state/opened-files.js';
import { viewFor, type PageState } from '../state/state.js';
import { attempt } from '../state/use-reading.js';
import { rewritten, toText } from '../state/yaml-text.js';

/** `name` has the folders before it, if a folder was dropped. */
export interface Dropped {
  name: string;
  file: Blob;
}

interface DataFile {
  name: string;
  bytes: Uint8Array;
  contents: Contents;
  kind: 'sites' | 'pattern';
}

const bytesOf = async ({ file }: Dropped) => new Uint8Array(await file.slice(0, LIMITS.tableBytes + 1).arrayBuffer());

async function isScenarioFile({ name, file }: Dropped): Promise<boolean> {
  if (!/\.json$/i.test(name)) return /\.ya?ml$/i.test(name);
  return !/"(Feature|FeatureCollection)"|^\s*\[/.test(await file.slice(0, 1000).text());
}

/** A scenario's own text stays as it is. A result, or a scenario with every default, is cut down to what it sets. */
function withScenarioFile(state: PageState, text: string, name: string): PageState {
  const stored = attempt(() => JSON.parse(text)).value;
  const isResult = isTree(stored) && 'format' in stored;
  if (isResult && !isTree(stored.scenario)) throw new InputError(`${name} is a result that holds no scenario.`);
  const whole: Scenario = isResult ? (stored.scenario as Scenario) : parseScenario(text, name).scenario;
  const { files, ...keys } = whole;
  const resolved = attempt(() => resolveKeys(whole)).value;
  const isFilledIn = resolved && settingsOf(resolved).length === settingsOf(keys).length;
  const own = isFilledIn ? withoutSections(withoutDefaults(whole)) : keys;
  const embedded = isTree(files) ? files : {};
  const asked = keys.optimize ? 'optimize' : keys.sweep ? 'curve' : state.view === 'link' ? 'capacity' : state.view;
  return {
    ...state,
    text: isResult ? toText(own) : files || isFilledIn ? rewritten(text, own) : text,
    filled: {},
    goal: {},
    search: false,
    embedded: { ...state.embedded, ...embedded },
    opened: Object.fromEntries(Object.entries(state.opened).filter(([path]) => !Object.hasOwn(embedded, path))),
    view: viewFor(asked, keys),
  };
}

/** The antenna model of a list that a pattern file is named after, outside or inside. */
function modelFor({ name, contents }: DataFile, list?: EmbeddedFiles[string]): string | undefined {
  const sites: ListedSite[] = list && 'sites' in list ? list.sites : [];
  const models = [...sites, ...sites.flatMap(({ sectors = [] }) => sectors)].flatMap(({ antenna }) => antenna ?? []);
  const names = [
    baseName(name).replace(/\.\w+$/, ''),
    ...readPatterns(contents, name, []).map((own) => own.name ?? ''),
  ];
  return models.find((model) => names.some((own) => modelKey(own) === modelKey(model)));
}

/** The scenario with a key for each file that it does not name yet. Lists come first, since they name antenna models. */
function withDataFiles(own: Scenario, data: DataFile[], known: EmbeddedFiles = {}) {
  const named = filesNamedBy(own).map(([, name]) => name);
  let [scenario, files] = [own, known];
  for (const file of data.toSorted((a, b) => b.kind.localeCompare(a.kind))) {
    const { name, kind, contents } = file;
    const isNamed = named.some((path) => nameAmong([name], path));
    const patterns = getKey(scenario, 'network.patterns');
    if (kind === 'sites') {
      const path = named.find((own) => nameAmong([name], own)) ?? name;
      // A list that cannot be read yet is named all the same, so that network.columns or network.where can mend it.
      files = { ...files, ...attempt(() => attachFile(scenario, path, contents)).value?.files };
      scenario = withKey(scenario, 'network.sites', path);
    } else if (!isNamed && typeof patterns !== 'string' && !/\.el$/i.test(name)) {
      const model = modelFor(file, files[String(getKey(scenario, 'network.sites'))]);
      scenario = model
        ? withKey(scenario, 'network.patterns', { ...Object(patterns), [model]: name })
        : withKey(scenario, 'bs.pattern', name);
    }
  }
  return withoutDisplaced(own, scenario, files);
}

async function openDataFile(dropped: Dropped, scenario: Scenario): Promise<DataFile> {
  const [{ name }, bytes] = [dropped, await bytesOf(dropped)];
  const contents = await openContents(bytes, name);
  // SPLAT's two files are a pattern only together, and by their names.
  if (/\.(az|el)$/i.test(name)) return { name, bytes, contents: { ...contents, patterns: [] }, kind: 'pattern' };
  return { name, bytes, contents, kind: kindOf(contents, name, useOf(scenario)?.options) };
}

/**
 * Throws if a file is of no use, and then changes nothing. In a folder, such files are passed over.
 * @param known What was read of the files that the scenario names now.
 */
export async function openFiles(before: PageState, all: Dropped[], known?: EmbeddedFiles) {
  const isScenario = await Promise.all(all.map(isScenarioFile));
  const [first, ...unused] = all.filter((_, at) => isScenario[at]);
  const state = first ? withScenarioFile(before, decodeText(await bytesOf(first)), first.name) : before;
  const given = attempt(() => parseScenario(state.text).scenario).value;
  const data: DataFile[] = [];
  for (const dropped of all.filter((_, at) => !isScenario[at])) {
    try {
      data.push(await openDataFile(dropped, given ?? {}));
    } catch (error) {
      if (!dropped.name.includes('/')) throw error;
      unused.push(dropped);
    }
  }
  const [opened, embedded, notes] = [{ ...state.opened }, { ...state.embedded }, new Set<string | undefined>()];
  for (const { name, bytes, kind } of data) {
    const { id, isKept } = await keepFile(bytes);
    opened[name] = { id, kind };
    for (const path of Object.keys(embedded)) if (nameAmong([name], path)) delete embedded[path];
    if (!isKept) notes.add('This browser does not keep the files, so they last only until the page is left.');
  }
  if (unused.length > 0) notes.add(`These were not opened: ${quote(unused.map(({ name }) => name))}.`);
  const own = given && withoutFilled(given, state.filled);
  const attached = own && withDataFiles(own, data, known);
  const edited = attached &&
    JSON.stringify(attached.scenario) !== JSON.stringify(own) && {
      text: rewritten(state.text, attached.scenario),
      filled: {},
    };
  const note = [...notes.add(attached?.note)].filter(Boolean).join(' ') || undefined;
  return { state: { ...state, ...edited, opened, embedded, search: false }, note };
}
