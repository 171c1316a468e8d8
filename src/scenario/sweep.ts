import { InputError } from '../errors.js';
import { studyKeysOf } from '../studies/keys.js';
import { alternativeTo, withChanges } from './alternatives.js';
import { findKey, isTree, numberAt, quote, SECTIONS } from './keys.js';
import { LIMITS } from './limits.js';
import { expandRange, parseRange } from './range.js';
import { resolveAny, scenarioKeysOf } from './resolve.js';
import type { AnyResolved, AnyScenario, Scenario, SweepAxes, SweepValue } from './schema.js';
import { pathOf } from './tree.js';
import { DIMENSIONS, withSharedUnit } from './units.js';

export type { SweepAxes, SweepValue } from './schema.js';

/** The axis whose values are names, each for some keys that change together. */
export const CASE = 'case';

export interface SweepAxis {
  key: string;
  /** The quantity's name, such as "Mobile spacing". */
  label: string;
  /** As they were given, with ranges written out. */
  values: SweepValue[];
  /** The values as numbers in `unit`, for a numeric key. */
  numbers?: number[];
  /** m, λ, °, dB, Hz, dBm, dBi or dBm/Hz. */
  unit?: string;
}

/** What a checkpoint and a result know of a user's own policy. */
export interface PolicyStamp {
  /** That of its file. */
  name: string;
  /** Of its file, and of those that it imports by relative paths. */
  hash: string;
}

export interface GridPoint {
  at: Record<string, SweepValue>;
  scenario: AnyResolved;
  policy?: PolicyStamp;
  /** Whether it is run only for the gain of the point before it. */
  isBaseline?: boolean;
}

export interface Grid {
  /** As it was given, with every axis in its `sweep` section. */
  scenario: Scenario;
  axes: SweepAxis[];
  /** The last axis varies fastest. */
  points: GridPoint[];
}

/** The axes by dotted key. They may also be nested, as the keys of a scenario are. */
export function axisEntries(axes: unknown = {}): [string, unknown][] {
  if (!isTree(axes)) {
    const example = "{ 'ms.spacing': [0.25, 0.5] }";
    throw new InputError(`A sweep's axes are keys with values, such as ${example}, not ${quote(axes)}.`, 'sweep');
  }
  return Object.entries(axes).flatMap(([key, values]): [string, unknown][] =>
    SECTIONS.includes(key) && isTree(values)
      ? axisEntries(Object.fromEntries(Object.entries(values).map(([name, own]) => [`${key}.${name}`, own])))
      : [[key, values]],
  );
}

/** The axes within a table, such as `network.changes`, may be nested too. */
function tableAxes([key, values]: [string, unknown]): [string, unknown][] {
  if (!isTree(values) || !/^network\.(changes|where|columns|patterns)\b/.test(key) || findKey(key).kind !== 'table')
    return [[key, values]];
  return Object.entries(values).flatMap(([name, own]) => tableAxes([`${key}.${name}`, own]));
}

/** A `sweep` section's axes and some more, which replace those of the same key or of its alternative. */
export function joinAxes(section: unknown, axes: unknown): Map<string, unknown> {
  const [stored, added] = [section, axes].map((own) => axisEntries(own).flatMap(tableAxes));
  return new Map([...stored.filter(([key]) => !added.some(([own]) => alternativeTo(own) === key)), ...added]);
}

/** Every dotted key that some value of an axis sets, with that value. */
export function axisSettings([key, values]: [string, unknown]): [key: string, value: unknown][] {
  if (key !== CASE) return Array.isArray(values) ? values.map((value) => [key, value]) : [];
  return Object.values(isTree(values) ? values : {}).flatMap((keys) => (isTree(keys) ? axisEntries(keys) : []));
}

export function axisValues(key: string, given: unknown): SweepValue[] {
  const fault = (advice: string) => new InputError(`The sweep over ${key} ${advice}.`, `sweep.${key}`);
  if (key === CASE) {
    const cases = isTree(given) ? Object.values(given) : [];
    if (cases.length > 0 && cases.every((keys) => isTree(keys ?? {}))) return Object.keys(given as object);
    throw fault('needs names with keys, such as { small: { bs: { antennas: 2 } }, large: { bs: { antennas: 8 } } }');
  }
  if (findKey(key).kind === 'points') throw fault(`takes names: put each list in a ${CASE}`);
  if (key === 'sampling.precision') throw fault("cannot be run, since a sweep's points stop together");
  const range = typeof given === 'string' ? parseRange(given) : isTree(given) ? given : undefined;
  const values: unknown = range ? expandRange(key, range) : given;
  if (!Array.isArray(values) || values.length === 0 || values.includes(undefined) || values.includes(null)) {
    throw fault(`needs a list of values, such as [1, 2, 4], or a range, such as 1..4, not ${quote(given)}`);
  }
  const { dimension, choices, kind } = findKey(key);
  if (kind === 'table' && values.some(isTree)) {
    if (pathOf(key).length > 2)
      throw fault(`takes one of its keys at a time, such as ${key}.tilt, or a ${CASE} for each`);
    return values.map((value) => (isTree(value) ? JSON.stringify(value) : value));
  }
  if (dimension) return withSharedUnit(dimension, values);
  // YAML reads a name such as 38.901 as a number.
  return values.map((value) => choices?.find((name) => name === String(value)) ?? value);
}

function describeAxis(key: string, values: SweepValue[], points: GridPoint[]): SweepAxis {
  if (key === CASE) return { key, label: 'Case', values };
  const { label, dimension } = findKey(key);
  const numbers = values.map((value) => numberAt(points.find(({ at }) => at[key] === value)!.scenario, key));
  if (numbers.some(Number.isNaN)) return { key, label, values };
  return { key, label, values, numbers, ...(dimension && { unit: DIMENSIONS[dimension].unit }) };
}

/** Names the point, unless the fault is in a swept value, which the message then quotes. */
function atPoint(error: InputError, at: GridPoint['at']): InputError {
  if (error.key !== undefined && Object.hasOwn(at, error.key)) return error;
  const place = Object.entries(at).map(([key, value]) => `${key} is ${quote(value)}`);
  const advice = `This is at the point where ${place.join(' and ')}; a ${CASE} sets keys for some points only.`;
  return new InputError(`${error.message} ${advice}`, error.key);
}

/** Every combination of the axes' values. The last axis varies fastest. */
function placesOf(lists: readonly (readonly [string, SweepValue[]])[]): GridPoint['at'][] {
  let places: GridPoint['at'][] = [{}];
  for (const [key, values] of lists) places = places.flatMap((at) => values.map((value) => ({ ...at, [key]: value })));
  return places;
}

/** The keys that one point sets. */
const settingsAt = ({ [CASE]: name, ...at }: GridPoint['at'], cases?: Record<string, Scenario>) => [
  ...axisEntries(cases?.[name as string] ?? {}),
  ...Object.entries(at),
];

/** The unchecked scenarios that a sweep makes by its cases and by the axes that `matter`. Its other axes are left out. */
export function variantsOf(
  scenario: AnyScenario,
  axes: SweepAxes | undefined,
  matters: (key: string) => boolean,
): Scenario[] {
  const { sweep: section, ...base } = scenarioKeysOf(scenario);
  const given = joinAxes(section, axes);
  const lists = [...given]
    .filter(([key]) => key === CASE || matters(key))
    .map(([key, values]) => [key, axisValues(key, values)] as const);
  if (lists.reduce((size, [, values]) => size * values.length, 1) > LIMITS.sweepPoints) return [];
  return placesOf(lists).map((at) => withChanges(base, settingsAt(at, given.get(CASE) as Record<string, Scenario>)));
}

/** Checks every point of a sweep. `axes` add to those of the scenario's `sweep` section, and replace any of one key. */
export function expandSweep(scenario: AnyScenario = {}, axes?: SweepAxes): Grid {
  const { sweep: section, ...base } = scenarioKeysOf(scenario);
  const given = joinAxes(section, axes);
  const lists = [...given].map(([key, values]) => [key, axisValues(key, values)] as const);
  if (lists.length === 0) {
    throw new InputError('A sweep needs a key to vary: --over ms.spacing=0.25,0.5, or a sweep section.', 'sweep');
  }
  const size = lists.reduce((product, [, values]) => product * values.length, 1);
  if (size > LIMITS.sweepPoints) {
    const factors = lists.map(([, values]) => values.length).join(' × ');
    throw new InputError(`This sweep has ${size} points (${factors}). The limit is ${LIMITS.sweepPoints}.`, 'sweep');
  }

  const cases = given.get(CASE) as Record<string, Scenario> | undefined;
  for (const [key] of axisSettings([CASE, cases])) {
    if (given.has(findKey(key).key) || key === 'sampling.precision') {
      throw new InputError(`A ${CASE} cannot set ${key}, which the whole sweep decides.`, `sweep.${CASE}`);
    }
  }
  const points = placesOf(lists).map((at) => {
    const settings = settingsAt(at, cases);
    try {
      return { at, scenario: resolveAny(withChanges(base, settings)) };
    } catch (error) {
      throw error instanceof InputError ? atPoint(error, at) : error;
    }
  });
  checkOneStudy(points.map((point) => point.scenario));
  for (const [key, values] of lists) {
    const repeated = values.map((value) => JSON.stringify(value)).find((text, index, all) => all.indexOf(text) < index);
    if (repeated) throw new InputError(`The sweep over ${key} has ${repeated} twice.`, `sweep.${key}`);
  }
  return {
    scenario: { ...base, sweep: { ...Object.fromEntries(lists), ...(cases && { [CASE]: cases }) } },
    axes: lists.map(([key, values]) => describeAxis(key, values, points)),
    points,
  };
}

function checkOneStudy(scenarios: readonly object[]): void {
  const studies = [...new Set(scenarios.map(studyKeysOf))];
  if (studies.length < 2) return;
  const { name, askedForBy } = studies.find((study) => study.askedForBy)!;
  throw new InputError(
    `A sweep cannot mix ${name} points with others, since they have different results. Give every point ${askedForBy}, or none.`,
    'sweep',
  );
}
