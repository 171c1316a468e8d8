// The list of a scenario's keys, by their dotted names, such as `bs.antennas`.
import * as z from 'zod';
import { InputError } from '../errors.js';
import { fields, type Field } from './fields.js';
import { scenarioSchema, type AnyResolved } from './schema.js';
import { changeKeys, COLUMN_NAMES } from './sections/planning.js';
import { getKey, pathOf } from './tree.js';
import { bandOf, measure, type Quantity } from './units.js';
import { sectionsOf, unknownKeyAmong } from './unknown-key.js';

export { getKey, isTree, quote, refuse, withKey, type Tree } from './tree.js';

export interface ScenarioKey extends Field {
  key: string;
}

function listKeys(section: z.ZodObject, prefix: string): ScenarioKey[] {
  return Object.entries(section.shape).flatMap(([name, optional]) => {
    const schema = (optional as z.ZodOptional).unwrap();
    if (schema instanceof z.ZodObject && !fields.has(schema)) return listKeys(schema, `${prefix}${name}.`);
    return [{ key: prefix + name, ...(fields.get(schema) as Field) }];
  });
}

/** Every key, with what a form or a manual needs to show it. */
export const SCENARIO_KEYS: readonly ScenarioKey[] = listKeys(scenarioSchema, '');

/** By their dotted names, with those within others. */
export const SECTIONS = sectionsOf(SCENARIO_KEYS);

export function unknownKey(key: string): InputError {
  const known = key.startsWith('network.changes.')
    ? `A change has ${Object.keys(changeKeys).join(', ')}`
    : key.startsWith('network.columns.') && `The columns are ${COLUMN_NAMES.join(', ')}`;
  return known
    ? new InputError(`Unknown key ${JSON.stringify(key.slice(0, 200))}. ${known}.`, key)
    : unknownKeyAmong(SCENARIO_KEYS, key);
}

/** A key within a table, such as `network.changes.S0/30.tilt` or `network.where.band`. */
function entryKey(key: string): ScenarioKey | undefined {
  const [section, table, name, part] = pathOf(key);
  const holder = SCENARIO_KEYS.find((known) => known.key === `${section}.${table}` && known.kind === 'table');
  if (!holder || name === undefined) return undefined;
  if (part === undefined) return { key, kind: 'table', label: name, description: holder.description };
  const field = Object.hasOwn(changeKeys, part) && fields.get(changeKeys[part as keyof typeof changeKeys]);
  if (!field) return undefined;
  const label = field.kind === 'flag' ? `${name}: ${field.label}` : `${field.label} of ${name}`;
  return { ...(field as Field), key, label };
}

export function findKey(key: string): ScenarioKey {
  const found = SCENARIO_KEYS.find((known) => known.key === key) ?? entryKey(key);
  if (!found) throw unknownKey(key);
  return found;
}

/**
 * For code that learns a key's name as it runs, such as a sweep or a form: its value, in m, λ, °, dB, Hz, dBm, dBi or
 * dBm/Hz for a quantity. NaN for a key that is not numeric. Code that knows its keys uses `toParsed`.
 */
export function numberAt(scenario: AnyResolved, key: string): number {
  const [value, { dimension }] = [getKey(scenario, key), findKey(key)];
  if (dimension && value !== undefined && !Array.isArray(value))
    return measure(dimension, value as Quantity, bandOf(scenario.radio));
  return typeof value === 'number' ? value : NaN;
}
