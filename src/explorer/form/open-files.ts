// What dropped or chosen files do to the page's state. It is loaded when the first of them comes.
import { sort } from 'd3-array';
import { InputError } from '../../errors.js';
import { filesNamedBy, type EmbeddedFiles } from '../../scenario/embedded.js';
import { isTree, quote } from '../../scenario/keys.js';
import { LIMITS } from '../../scenario/limits.js';
import { decode } from '../../scenario/readers/decode.js';
import { resolveKeys } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { parseScenario } from '../../scenario/text.js';
import { withStoredStreet } from '../../studies/map/street.js';
import { settingsOf, withoutDefaults, withoutSections } from '../settings.js';
import { withoutFilled } from '../state/edits.js';
import { keepFile } from '../state/file-store.js';
import { FIELD_ROLES, fileAmong, isUnder, withNewest } from '../state/opened-files.js';
import { viewFor, type PageState } from '../state/state.js';
import { attempt } from '../state/use-reading.js';
import { rewritten, toText } from '../../scenario/yaml-text.js';
import { bytesOf, openDataFile, type DataFile, type Dropped } from './data-files.js';
import { mapFieldsFor, withDataFiles } from './file-keys.js';

/** Of more files that are passed over, a note gives only the names. */
const MOST_REASONS = 3;

async function isScenarioFile({ name, file }: Dropped): Promise<boolean> {
  if (!/\.json$/i.test(name)) return /\.ya?ml$/i.test(name);
  return !/"(Feature|FeatureCollection)"|^\s*\[/.test(await file.slice(0, 1000).text());
}

/** YAML with a mistake has no keys. Its text goes to the editor all the same, where the mistake is shown with its line. */
function keysIn(text: string, name: string): Scenario {
  const { value, error } = attempt(() => parseScenario(text, name).scenario);
  if (error && (/\.json$/i.test(name) || text.length > LIMITS.scenarioBytes)) throw error;
  return value ?? {};
}

/** A scenario's own text stays as it is. A result, or a scenario with every default, is cut down to what it sets. */
function withScenarioFile(state: PageState, text: string, name: string): PageState {
  const stored = attempt(() => JSON.parse(text)).value;
  const isResult = isTree(stored) && 'format' in stored;
  if (isResult && !isTree(stored.scenario)) throw new InputError(`${name} is a result that holds no scenario.`);
  const whole: Scenario = isResult ? (stored.scenario as Scenario) : keysIn(text, name);
  const { files, ...keys } = whole;
  const resolved = attempt(() => resolveKeys(whole)).value;
  const isFilledIn = resolved && settingsOf(resolved).length === settingsOf(keys).length;
  const fewer = isFilledIn ? withoutSections(withoutDefaults(whole)) : keys;
  const own = isResult ? withStoredStreet(fewer, stored) : fewer;
  const embedded = isTree(files) ? files : {};
  const asked = keys.optimize ? 'optimize' : keys.sweep ? 'curve' : state.view === 'link' ? 'capacity' : state.view;
  return {
    ...state,
    text: isResult ? toText(own) : files || isFilledIn ? rewritten(text, own) : text,
    filled: {},
    goal: {},
    map: Object.fromEntries(Object.entries(state.map).filter(([name]) => !FIELD_ROLES.some((own) => own === name))),
    search: false,
    embedded: { ...state.embedded, ...embedded },
    opened: Object.fromEntries(Object.entries(state.opened).filter(([path]) => !Object.hasOwn(embedded, path))),
    view: viewFor(asked, keys),
  };
}

const folderOf = ({ name }: { name: string }): string => name.slice(0, name.lastIndexOf('/') + 1);
const depthOf = ({ name }: Dropped): number => name.split('/').length;

/** The likeliest first: the shallowest, and YAML before JSON, which is mostly a result. */
const inOrderOfScenarios = (files: Dropped[]): Dropped[] =>
  sort(
    files,
    depthOf,
    ({ name }) => /\.json$/i.test(name),
    ({ name }) => name,
  );

/** The likeliest last, as the page holds them: those under the scenario's folder, and the shallowest. */
const inOrderOfData = (files: Dropped[], scenario?: Dropped): Dropped[] =>
  sort(
    files,
    ({ name }) => name.startsWith(scenario ? folderOf(scenario) : ''),
    (file) => -depthOf(file),
  );

const answersTo = (name: string, path: string): boolean => Boolean(fileAmong([name], path)) || isUnder(name, path);

/** A new file takes the place of what a link or a result held of it, or of its folder. */
async function withFilesHeld(state: PageState, data: DataFile[]) {
  const embedded = { ...state.embedded };
  let [opened, areKept] = [state.opened, true];
  for (const { name, bytes, kind } of data) {
    const { id, isKept } = await keepFile(bytes);
    opened = withNewest(opened, name, { id, kind });
    for (const path of Object.keys(embedded)) if (answersTo(name, path)) delete embedded[path];
    areKept &&= isKept;
  }
  return { opened, embedded, areKept };
}

/**
 * Passes over the files that are of no known kind and that nothing names, with a note.
 * If all are such files, it throws, and changes nothing.
 * @param known What was read of the files that the scenario names now.
 */
export async function openFiles(before: PageState, all: Dropped[], known?: EmbeddedFiles) {
  const isScenario = await Promise.all(all.map(isScenarioFile));
  const [first, ...unused] = inOrderOfScenarios(all.filter((_, at) => isScenario[at]));
  const state = first ? withScenarioFile(before, decode(await bytesOf(first)).text, first.name) : before;
  const given = attempt(() => parseScenario(state.text).scenario).value;
  const paths = [
    ...filesNamedBy(given ?? {}).map(([, path]) => path),
    ...FIELD_ROLES.flatMap((own) => state.map[own] ?? []),
  ];
  const [data, faults]: [DataFile[], string[]] = [[], []];
  const others = all.filter((_, at) => !isScenario[at]);
  for (const dropped of inOrderOfData(others, first)) {
    const file = await openDataFile(dropped, others, given ?? {});
    if (!file.fault || paths.some((path) => answersTo(file.name, path))) data.push(file);
    else {
      unused.push(dropped);
      faults.push(file.fault);
    }
  }
  if (!first && data.length === 0 && faults.length > 0) throw new InputError(faults[0]);

  const { opened, embedded, areKept } = await withFilesHeld(state, data);
  const own = given && withoutFilled(given, state.filled);
  // A scenario that comes in a folder says itself which of the folder's files it uses.
  const unplaced = first && folderOf(first) ? data.filter((file) => !folderOf(file)) : data;
  const attached = own && withDataFiles(own, unplaced, Object.keys(opened), known);
  const edited = attached &&
    JSON.stringify(attached.scenario) !== JSON.stringify(own) && {
      text: rewritten(state.text, attached.scenario),
      filled: {},
    };
  const notes = [
    !areKept && 'This browser does not keep the files, so they last only until the page is left.',
    unused.length > 0 && `These were not opened: ${quote(unused.map(({ name }) => name))}.`,
    ...faults.slice(0, MOST_REASONS),
    attached?.note,
  ];
  const fields = mapFieldsFor(data, opened, attached?.scenario);
  const view = Object.keys(fields).length > 0 ? 'map' : state.view;
  return {
    state: { ...state, ...edited, opened, embedded, view, map: { ...state.map, ...fields }, search: false },
    note: notes.filter(Boolean).join(' ') || undefined,
  };
}
