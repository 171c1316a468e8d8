// Works out each key's value from its declaration, the environment and the other keys.
import { rayTraced } from '../radio/environments/ray-traced.js';
import { ENVIRONMENT_NAMES, environmentNamed } from '../radio/environments/registry.js';
import type { EnvironmentProfile, KeyProfile } from '../radio/model/channel-model.js';
import { CHANNEL_MODELS } from '../radio/model/propagation.js';
import { studyKeysOf } from '../studies/keys.js';
import type { Context, KeyValues } from './context.js';
import { namedFiles, type EmbeddedFiles, type Selection } from './embedded.js';
import { findKey, SCENARIO_KEYS, type ScenarioKey } from './keys.js';
import { emptySections, placeOf, type ParsedKeys } from './parsed-keys.js';
import type { AnyResolved, ResolvedScenario } from './schema.js';
import { modelsOf } from './sections/channel.js';
import { getKey, isTree, refuse, type Tree } from './tree.js';
import { bandOf, inSiUnits, type Quantity } from './units.js';

export { modelsOf } from './sections/channel.js';

function merged(...profiles: KeyProfile[]): Required<KeyProfile> {
  return {
    keys: profiles.flatMap(({ keys = [] }) => keys),
    defaults: Object.assign({}, ...profiles.map(({ defaults }) => defaults)),
    ranges: Object.assign({}, ...profiles.map(({ ranges }) => ranges)),
    choices: Object.assign({}, ...profiles.map(({ choices }) => choices)),
  };
}

function kindProfile({ kinds }: EnvironmentProfile, given: object): KeyProfile {
  return (kinds && kinds.profiles[String(getKey(given, kinds.key) ?? findKey(kinds.key).default)]) ?? {};
}

/** What the environment and the channel model decide. A model that the environment lacks is refused. */
function modelFacts(
  given: object,
): Pick<Context, 'profile' | 'family' | 'fading' | 'hall' | 'study' | 'hasStudyPreset'> {
  const study = studyKeysOf(given);
  const preset = Object.entries(study.presets).find(([name]) => name === getKey(given, 'preset'))?.[1];
  const hasPaths = getKey(given, 'channel.model') === 'paths' || getKey(given, 'channel.file') !== undefined;
  const usual = hasPaths ? rayTraced.name : (preset?.environment ?? study.environment);
  const environment = environmentNamed(String(getKey(given, 'environment') ?? usual));
  const [family, models] = [CHANNEL_MODELS[environment.family], modelsOf(environment.name)];
  const name = String(getKey(given, 'channel.model') ?? models[0]);
  const model = family.models[name];
  if (model) {
    const profile = merged(family, environment, kindProfile(environment, given), model, preset ?? {}, {
      defaults: { environment: environment.name },
    });
    return {
      study,
      hasStudyPreset: preset !== undefined,
      profile,
      family,
      fading: model.fading,
      hall: environment.hall,
    };
  }
  if (name === 'paths')
    throw refuse(given, 'environment', 'With channel.model paths the file has the whole loss. Leave it out.');
  const others = ENVIRONMENT_NAMES.filter((other) => modelsOf(other).some((known) => known === name));
  const advice = `In ${environment.name} it must be ${models.join(', ')}. It needs one of the environments ${others.join(', ')}.`;
  throw refuse(given, 'channel.model', advice);
}

/** A copy, with lists as lists and names as text. */
function normalised({ kind, choices }: ScenarioKey, value: unknown): unknown {
  if (value === undefined) return undefined;
  if (kind === 'choices' || kind === 'numbers') return [value].flat();
  if (kind === 'points' || kind === 'table') return structuredClone(value);
  return choices?.find((name) => name === String(value)) ?? value;
}

/** The value of a key that the scenario has and does not set. */
export const defaultOf = (field: ScenarioKey, context: Context): unknown =>
  (context.study.follows[field.key] ?? field.follows)?.(context) ??
  context.profile.defaults[field.key] ??
  field.default;

const absenceIn = (context: Context, { key, absent }: ScenarioKey): string | undefined =>
  context.study.lacks(key) ?? (absent?.(context, key) || undefined);

/** Gives `holder` a member that is computed when it is first read. */
function defineLazily(holder: Tree, name: string, compute: () => unknown): void {
  Object.defineProperty(holder, name, {
    configurable: true,
    get: () => Object.defineProperty(holder, name, { value: compute() })[name],
  });
}

/** A context has every section within a section, even where that lacks all its keys. */
type ContextKeys = ParsedKeys & { nr: Required<Pick<ParsedKeys['nr'], 'cooperation' | 'xr' | 'energy'>> };

export function contextOf(given: object, files?: EmbeddedFiles): Context {
  const tree = emptySections();
  const values = tree as unknown as ResolvedScenario & ContextKeys;
  const isSet = (value: unknown): boolean => (isTree(value) ? Object.values(value).some(isSet) : value !== undefined);
  const isGiven = (key: string): boolean => isSet(getKey(given, key));
  const context: Context = Object.assign(values satisfies KeyValues, modelFacts(given), namedFiles(given, files), {
    isGiven,
    hasSection: (name: string) => getKey(given, name) !== undefined,
  });
  for (const field of SCENARIO_KEYS) {
    const [{ key, dimension }, { holder, name, parsedName }] = [field, placeOf(tree, field)];
    defineLazily(holder, name, () =>
      absenceIn(context, field) ? undefined : normalised(field, getKey(given, key) ?? defaultOf(field, context)),
    );
    if (!dimension) continue;
    defineLazily(holder, parsedName, () =>
      holder[name] === undefined ? undefined : inSiUnits(dimension, holder[name] as Quantity, bandOf(values.radio)),
    );
  }
  return context;
}

/** The keys that choose a list's rows, of a scenario whose shape has been checked. */
export function selectionOf(given: object, files?: EmbeddedFiles): Selection {
  const [columns, where, corners] = ['columns', 'where', 'area'].map((name) => getKey(given, `network.${name}`));
  const area = typeof corners === 'string' ? namedFiles(given, files).areaFile?.corners : corners;
  const [encoding, crs] = ['encoding', 'crs'].map((name) => getKey(given, `network.${name}`)?.toString());
  return { columns, where, encoding, crs, area, carrierHz: contextOf(given, files).radio.carrierHz } as Selection;
}

/** For each key that a scenario lacks, why, as a sentence without its full stop. Its values need not have been checked. */
export function absencesOf(scenario: { files?: EmbeddedFiles }): Map<string, string> {
  const context = contextOf(scenario, scenario.files);
  const reasons = SCENARIO_KEYS.map((field) => [field.key, absenceIn(context, field)]);
  return new Map(reasons.filter((pair): pair is [string, string] => pair[1] !== undefined));
}

/** Every key that the scenario has, in the schema's order. A key that it sets and cannot have is refused. */
export function fillDefaults(given: Tree, context: Context, files?: EmbeddedFiles): AnyResolved {
  const scenario: Tree = {};
  for (const field of SCENARIO_KEYS) {
    const { key } = field;
    const absence = context.isGiven(key) && absenceIn(context, field);
    if (absence) throw refuse(given, key, `${absence}. Leave it out.`);
    const value = getKey(context, key);
    if (value === undefined) continue;
    const { holder, name } = placeOf(scenario, field);
    holder[name] = value;
  }
  return (files ? { ...scenario, files } : scenario) as unknown as AnyResolved;
}
