import { InputError } from '../errors.js';
import { studyKeysOf } from '../studies/keys.js';
import { contextOf, fillDefaults, selectionOf } from './defaults.js';
import { checkedFiles, parseStored, type EmbeddedFiles } from './embedded.js';
import { getKey, isTree, quote, refuse, SCENARIO_KEYS, SECTIONS, unknownKey, withKey, type Tree } from './keys.js';
import { toGround } from './network.js';
import { checkRules } from './rules.js';
import {
  scenarioSchema,
  type AnyResolved,
  type AnyScenario,
  type ResolvedScenario,
  type ResolvedSystemScenario,
  type Scenario,
  type SystemScenario,
} from './schema.js';

/** The keys alone, without an editor's `$schema` and an empty title or section, which YAML reads as null. */
export function scenarioKeysOf(input: unknown): Tree {
  if (!isTree(input)) {
    throw new InputError(`A scenario is a set of keys, such as { bs: { antennas: 4 } }, but this is ${quote(input)}.`);
  }
  // An empty nr section is what asks for a system-level run.
  if (input.nr === null) return scenarioKeysOf({ ...input, nr: {} });
  // So does one within it, such as nr.energy, for what it stands for.
  const inner = SECTIONS.find((name) => name.includes('.') && getKey(input, name) === null);
  if (inner) return scenarioKeysOf(withKey(input, inner, {}));
  const isEmpty = (name: string): boolean =>
    input[name] == null && [...SECTIONS, 'title', 'sweep', 'optimize', 'files'].includes(name);
  return Object.fromEntries(Object.entries(input).filter(([name]) => name !== '$schema' && !isEmpty(name)));
}

function tableIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** With numbers for the quoted numerals that forms and converters write, such as `antennas: "4"`. */
function unquoted(given: Tree): Tree {
  return SCENARIO_KEYS.reduce((tree, { key, kind }) => {
    const value = getKey(tree, key);
    // A sweep holds a table as its text.
    if (kind === 'table' && typeof value === 'string' && value.startsWith('{'))
      return withKey(tree, key, tableIn(value));
    const isNumeral = typeof value === 'string' && /^\d{1,16}(\.\d+)?$/.test(value);
    return isNumeral && ['count', 'number', 'choice', 'file'].includes(kind) ? withKey(tree, key, Number(value)) : tree;
  }, given);
}

function checkShape(given: Tree): void {
  const issue = scenarioSchema.safeParse(given).error?.issues[0];
  if (!issue) return;
  const path = issue.path.filter((name) => typeof name === 'string');
  if (issue.code === 'unrecognized_keys') throw unknownKey([...path, issue.keys[0]].join('.'));
  throw refuse(given, path.join('.'), issue.message);
}

/** A scenario's keys without its files, if each has a value of the right kind. */
export function wellFormedKeys(scenario: object): Tree | undefined {
  const given = ['files', 'sweep', 'optimize'].reduce(
    (tree, key) => withKey(tree, key, undefined),
    unquoted(scenarioKeysOf(scenario)),
  );
  return scenarioSchema.safeParse(given).success ? given : undefined;
}

/** The file of `network.area`, which decides a list's rows before the other files are checked. */
function areaFilesOf(given: object, files: unknown): EmbeddedFiles {
  const name = getKey(given, 'network.area');
  const { data } = parseStored('network.area', typeof name === 'string' && isTree(files) && files[name]);
  return data ? { [name as string]: data } : {};
}

/** `resolveScenario`, for a use that needs no studied area, such as a map. */
export function resolveKeys(scenario: AnyScenario = {}): AnyResolved {
  const { files, ...given } = unquoted(scenarioKeysOf(scenario));
  for (const command of ['optimize', 'sweep'].filter((name) => name in given)) {
    throw new InputError(
      `This scenario has a section for ${command}. Run it with ${command}, or take the section out.`,
      command,
    );
  }
  checkShape(given);
  const usedFiles = checkedFiles(given, files, () => selectionOf(given, areaFilesOf(given, files)));
  const context = contextOf(given, usedFiles);
  const resolved = fillDefaults(given, context, usedFiles);
  checkRules(resolved, context);
  return resolved;
}

/** `resolveScenario`, for a scenario that may be of either engine. */
export function resolveAny(scenario: AnyScenario = {}): AnyResolved {
  const resolved = resolveKeys(scenario);
  // Laying the network out refuses one that has no room for a mobile.
  toGround(resolved);
  return resolved;
}

/**
 * The resolved scenario of a stored run, which says what was computed. So it gets none of today's defaults, and is not
 * held to today's rules on which keys go together. Its values, its files and its layout are checked.
 */
export function checkedAsStored(scenario: AnyResolved): AnyResolved {
  const { files, ...keys } = scenario;
  checkShape(keys);
  const usedFiles = checkedFiles(keys, files, () => selectionOf(keys, areaFilesOf(keys, files)));
  const checked = usedFiles ? { ...keys, files: usedFiles } : keys;
  toGround(checked);
  return checked;
}

/** Checks a system-level scenario and fills in its defaults. */
export function resolveScenario(scenario: SystemScenario): ResolvedSystemScenario;
/** Checks a scenario and fills in its defaults. Throws an `InputError` that names the key at fault. */
export function resolveScenario(scenario?: Scenario): ResolvedScenario;
/** For a scenario that may be of either engine, such as one from a file. */
export function resolveScenario(scenario: AnyScenario): AnyResolved;
export function resolveScenario(scenario?: AnyScenario): AnyResolved {
  return resolveAny(scenario);
}

/** Refuses a system-level scenario before any of its keys is judged. */
export function checkNotSystem(scenario: object, advice: string): void {
  const given = scenarioKeysOf(scenario);
  const study = studyKeysOf(given);
  const key = study.askingKey(given);
  if (key) throw new InputError(`This is a ${study.name} scenario. ${advice}`, key);
}

/** For a use that has only the snapshot engine. `advice` says what to do with a system-level scenario. */
export function resolveSnapshots(scenario: AnyScenario | undefined, advice: string): ResolvedScenario {
  checkNotSystem(scenario ?? {}, advice);
  return resolveAny(scenario) as ResolvedScenario;
}
