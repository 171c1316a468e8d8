// The page's state as a link. It is in the fragment of the address, which a browser sends to no server.
import { InputError } from '../../errors.js';
import type { EmbeddedFiles } from '../../scenario/embedded.js';
import { findKey, isTree } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import { applySettings, parseScenario } from '../../scenario/text.js';
import { settingsOf, settingText } from '../settings.js';
import { FIELD_GROUPS, FIRST_STATE, viewFor, VIEWS, type PageState, type View } from './state.js';
import { isSameScenario, toText } from '../../scenario/yaml-text.js';

const MAX_ADDRESS_CHARACTERS = 32_000;

const scenarioOf = (pairs: string[][]): Scenario =>
  applySettings(
    {},
    pairs.map(([key, text]) => `${findKey(key).key}=${text}`),
  );

/** A pair for each key, if those say it all. A text with a section for a sweep or a goal, or a mistake, goes whole. */
function scenarioPairs(text: string, own?: Scenario): string[][] {
  const pairs = settingsOf(own ?? {}).map(([key, value]) => [key, settingText(key, value)]);
  try {
    if (own && isSameScenario(scenarioOf(pairs), own)) return pairs;
  } catch {
    // A value that is at fault may not read back.
  }
  return [['yaml', text]];
}

/**
 * Undefined where the state is too long for an address.
 * @param own The text's keys, if it is YAML.
 * @param files What was read of the files that they and the curve name.
 */
export function toFragment(state: PageState, own?: Scenario, files: EmbeddedFiles = {}): string | undefined {
  const choices = (['view', 'over', 'values', 'search'] as const).filter((name) => state[name] !== FIRST_STATE[name]);
  const pairs = [
    ...scenarioPairs(state.text, own),
    ...(Object.keys(files).length > 0 ? [['files', JSON.stringify(files)]] : []),
    ...choices.map((name) => [name, String(state[name])]),
    ...FIELD_GROUPS.flatMap((group) => Object.entries(state[group]).map(([name, text]) => [`${group}.${name}`, text])),
  ];
  const fragment = new URLSearchParams(pairs).toString();
  return fragment.length > MAX_ADDRESS_CHARACTERS ? undefined : fragment;
}

function embeddedIn(files = '{}'): EmbeddedFiles {
  const embedded = parseScenario(`files: ${files}`, 'Its files').scenario.files ?? {};
  if (!isTree(embedded)) throw new InputError('Its files are not a section, as a result holds them.');
  return embedded;
}

/** Throws an `InputError`. The scenario's values are checked later, beside their controls. */
export function fromFragment(fragment: string): PageState {
  if (fragment.length > MAX_ADDRESS_CHARACTERS) {
    throw new InputError(`It has ${fragment.length} characters, and the limit is ${MAX_ADDRESS_CHARACTERS}.`);
  }
  const named: Partial<Record<string, string>> = Object.fromEntries(new URLSearchParams(fragment));
  const { view = FIRST_STATE.view, over = FIRST_STATE.over, values, files, yaml, search, ...others } = named;
  if (!VIEWS.includes(view as View)) {
    throw new InputError(`There is no view ${JSON.stringify(view.slice(0, 40))}. The views are ${VIEWS.join(', ')}.`);
  }
  const pairs = Object.entries(others) as string[][];
  const fieldsOf = (group: string) =>
    pairs.flatMap(([name, text]) => (name.startsWith(`${group}.`) ? [[name.slice(group.length + 1), text]] : []));
  const keys = pairs.filter(([name]) => !FIELD_GROUPS.some((group) => name.startsWith(`${group}.`)));
  if (yaml !== undefined && keys.length > 0)
    throw new InputError('It has both yaml and single keys. Give one of them.');
  const scenario = scenarioOf(keys);
  return {
    ...FIRST_STATE,
    ...Object.fromEntries(FIELD_GROUPS.map((group) => [group, Object.fromEntries(fieldsOf(group))])),
    text: yaml ?? toText(scenario),
    embedded: embeddedIn(files),
    view: viewFor(view as View, scenario),
    over: findKey(over).key,
    values,
    search: search === 'true',
  };
}
