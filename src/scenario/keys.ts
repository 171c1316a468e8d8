// Scenario keys by their dotted names, such as `bs.antennas`.
import * as z from 'zod';
import { InputError } from '../errors.js';
import { fields, type Field } from './fields.js';
import { scenarioSchema, type ResolvedScenario } from './schema.js';
import { bandOf, measure, type Quantity } from './units.js';

export interface ScenarioKey extends Field {
  key: string;
}

export type Tree = Record<string, unknown>;

export const isTree = (value: unknown): value is Tree => Object.prototype.toString.call(value) === '[object Object]';

function listKeys(section: z.ZodObject, prefix: string): ScenarioKey[] {
  return Object.entries(section.shape).flatMap(([name, optional]) => {
    const schema = (optional as z.ZodOptional).unwrap();
    if (schema instanceof z.ZodObject) return listKeys(schema, `${prefix}${name}.`);
    return [{ key: prefix + name, ...(fields.get(schema) as Field) }];
  });
}

/** Every key, with what a form or a manual needs to show it. */
export const SCENARIO_KEYS: readonly ScenarioKey[] = listKeys(scenarioSchema, '');

export const SECTIONS = [...new Set(SCENARIO_KEYS.flatMap(({ key }) => key.split('.').slice(0, -1)))];

export function getKey(tree: object, key: string): unknown {
  const child = (node: unknown, name: string): unknown =>
    isTree(node) && Object.hasOwn(node, name) ? node[name] : undefined;
  return key.split('.').reduce(child, tree);
}

/** A copy of a scenario with one key set, or left out if `value` is undefined. */
export function withKey<Given extends object>(tree: Given, key: string, value: unknown): Given {
  const [name, ...rest] = key.split('.');
  const old = getKey(tree, name) ?? {};
  // A section that is not one stays, for the schema to refuse.
  const own = rest.length === 0 ? value : isTree(old) ? withKey(old, rest.join('.'), value) : old;
  return Object.fromEntries(Object.entries({ ...tree, [name]: own }).filter(([, kept]) => kept !== undefined)) as Given;
}

/** Levenshtein's distance. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(from[i] !== to[j])));
    }
    row = next;
  }
  return row[to.length];
}

export function unknownKey(key: string): InputError {
  const typed = key.slice(0, 80).toLowerCase();
  const leaf = (name: string): string => name.slice(name.lastIndexOf('.') + 1);
  const distance = (name: string): number =>
    Math.min(editDistance(typed, name), 2 * editDistance(leaf(typed), leaf(name)) + 1.5);
  const names = [...SCENARIO_KEYS.map((known) => known.key), ...SECTIONS, 'sweep', 'optimize'];
  const nearest = names.reduce((best, name) =>
    distance(name.toLowerCase()) < distance(best.toLowerCase()) ? name : best,
  );
  const [section, name] = nearest.split('.');
  if (nearest === key && !name) {
    const example = names.find((known) => known.startsWith(`${key}.`)) ?? 'bs.antennas';
    return new InputError(`${key} is a section. Name a key that holds one value, such as ${example}.`, key);
  }
  const advice = nearest === key ? `Nest it: ${section}: { ${name}: … }.` : `The nearest is ${nearest}.`;
  return new InputError(`Unknown key ${JSON.stringify(key.slice(0, 80))}. ${advice}`, key);
}

export function findKey(key: string): ScenarioKey {
  const found = SCENARIO_KEYS.find((known) => known.key === key);
  if (!found) throw unknownKey(key);
  return found;
}

/** A numeric key's value; for a quantity, in m, λ, °, dB, Hz, dBm, dBi or dBm/Hz. NaN for any other key. */
export function numberAt(scenario: ResolvedScenario, key: string): number {
  const [value, { dimension }] = [getKey(scenario, key), findKey(key)];
  if (dimension && value !== undefined) return measure(dimension, value as Quantity, bandOf(scenario.radio));
  return typeof value === 'number' ? value : NaN;
}

/** A value as a message quotes it. */
export function quote(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) {
    const items = value.slice(0, 8).map((item) => (Array.isArray(item) ? '[…]' : quote(item)));
    return `[${items.join(', ')}${value.length > 8 ? ', …' : ''}]`;
  }
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  return typeof value === 'object' ? 'a section' : String(value);
}

/** The error for a key whose value cannot be used; `advice` says what would be right. */
export function refuse(scenario: object, key: string, advice: string): InputError {
  return new InputError(`${key} is ${quote(getKey(scenario, key))}. ${advice}`, key);
}
