import { InputError } from '../errors.js';
import { cornerDistance } from '../geometry/hexagon.js';
import { MAX_MACRO_SHADOWING_CORRELATION, SCM_ENVIRONMENTS } from '../model/scm.js';
import { getKey, isTree, numberAt, quote, refuse, SCENARIO_KEYS, SECTIONS, unknownKey, withKey } from './keys.js';
import type { Tree } from './keys.js';
import type { Bounds } from './limits.js';
import { scenarioSchema, type ResolvedScenario, type Scenario } from './schema.js';
import { formatMeasure, tidy, type DimensionName } from './units.js';

/** Which of a position's snapshots, counted from 1 at the smallest, is its outage capacity. */
export const outageRank = (level: number, draws: number): number => Math.ceil(tidy(level * draws));

const hasOutage = (level: number, draws: number): boolean => tidy(level * draws) >= 1;

/** The keys alone, without an editor's `$schema` and the empty sections that YAML reads as null. */
export function scenarioKeysOf(input: unknown): Tree {
  if (!isTree(input)) {
    throw new InputError(`A scenario is a set of keys, such as { bs: { antennas: 4 } }, but this is ${quote(input)}.`);
  }
  const isEmpty = (name: string): boolean => input[name] == null && [...SECTIONS, 'sweep'].includes(name);
  return Object.fromEntries(Object.entries(input).filter(([name]) => name !== '$schema' && !isEmpty(name)));
}

function checkShape(given: Tree): void {
  const issue = scenarioSchema.safeParse(given).error?.issues[0];
  if (!issue) return;
  const path = issue.path.filter((name) => typeof name === 'string');
  if (issue.code === 'unrecognized_keys') throw unknownKey([...path, issue.keys[0]].join('.'));
  throw refuse(given, path.join('.'), issue.message);
}

/** The defaults that follow other keys. Undefined means that this scenario does not have the key. */
function dependentDefaults({ environment, outage, sampling }: ResolvedScenario): Tree {
  const { spreads, shadowingCorrelation } = SCM_ENVIRONMENTS[environment];
  return {
    'channel.aodRange': spreads.kind === 'micro' ? spreads.aodRangeDeg : undefined,
    'network.shadowingCorrelation': shadowingCorrelation,
    outage: outage.filter((level) => hasOutage(level, sampling.draws)),
  };
}

function fillDefaults(given: Tree): ResolvedScenario {
  let scenario = {} as ResolvedScenario;
  for (const { key, kind, default: fallback } of SCENARIO_KEYS) {
    const value = getKey(given, key) ?? fallback;
    scenario = withKey(scenario, key, kind === 'choices' || kind === 'numbers' ? [value].flat() : value);
  }
  for (const [key, fallback] of Object.entries(dependentDefaults(scenario))) {
    if (getKey(given, key) === undefined) scenario = withKey(scenario, key, fallback);
    else if (fallback === undefined) {
      throw refuse(given, key, `The environment ${scenario.environment} has no such key. Leave it out.`);
    }
  }
  return scenario;
}

function checkBounds(scenario: ResolvedScenario, key: string, dimension: DimensionName, bounds: Bounds, where = '') {
  const value = numberAt(scenario, key);
  if (value >= bounds[0] && value <= bounds[1]) return;
  const [least, most] = bounds.map((bound) => formatMeasure(dimension, bound));
  throw refuse(scenario, key, `It must be from ${least} to ${most}${where}.`);
}

/** The rules that involve more than one key. */
function checkTogether(scenario: ResolvedScenario): void {
  const { environment, network, outage, sampling } = scenario;
  const { carrierRangeHz, spreads } = SCM_ENVIRONMENTS[environment];
  checkBounds(scenario, 'radio.carrier', 'frequency', carrierRangeHz, `, where the path loss of ${environment} holds`);
  for (const { key, dimension, bounds } of SCENARIO_KEYS) {
    if (dimension && bounds && getKey(scenario, key) !== undefined) checkBounds(scenario, key, dimension, bounds);
  }
  if (spreads.kind === 'macro' && network.shadowingCorrelation > MAX_MACRO_SHADOWING_CORRELATION) {
    const advice = `In ${environment} it must be at most ${MAX_MACRO_SHADOWING_CORRELATION}, since shadowing is also tied to the delay and angle spreads.`;
    throw refuse(scenario, 'network.shadowingCorrelation', advice);
  }
  const corner = cornerDistance(numberAt(scenario, 'network.siteDistance'));
  if (numberAt(scenario, 'network.minDistance') >= corner * (1 - 1e-4)) {
    const advice = `That leaves no room for a mobile: with network.siteDistance ${network.siteDistance}, the cell's corners are ${corner.toFixed(1)} m from its site.`;
    throw refuse(scenario, 'network.minDistance', advice);
  }
  const rarest = Math.min(...outage, 1);
  if (!hasOutage(rarest, sampling.draws)) {
    const advice = `The level ${rarest} needs sampling.draws of at least ${Math.ceil(tidy(1 / rarest))}, not ${sampling.draws}.`;
    throw refuse(scenario, 'outage', advice);
  }
}

/** Checks a scenario and fills in its defaults. Throws an `InputError` that names the key at fault. */
export function resolveScenario(scenario: Scenario = {}): ResolvedScenario {
  const given = scenarioKeysOf(scenario);
  if ('sweep' in given) {
    throw new InputError('This scenario has a sweep section. Run it with sweep, or take the section out.', 'sweep');
  }
  checkShape(given);
  const resolved = fillDefaults(given);
  checkTogether(resolved);
  return resolved;
}
