// Remarks on keys that are accepted, but have no effect in the scenario that sets them.
import type { Context } from './context.js';
import { contextOf, defaultOf } from './defaults.js';
import { findKey, SCENARIO_KEYS, type ScenarioKey } from './keys.js';
import { networkRemarks } from './network-remarks.js';
import { toParsed } from './parsed.js';
import { reachRemarks } from './reach.js';
import type { AnyResolved } from './schema.js';
import { getKey } from './tree.js';
import { tuningMismatch } from './tuning-fit.js';
import { bandOf, measure, type Quantity } from './units.js';

/** A resolved scenario holds every default, so a key counts as set where it differs from its default. */
function isSet(scenario: AnyResolved, context: Context, field: ScenarioKey): boolean {
  const [value, { dimension }] = [getKey(scenario, field.key), field];
  const comparable = (own: unknown) =>
    dimension && own !== undefined ? measure(dimension, own as Quantity, bandOf(scenario.radio)) : String(own);
  return value !== undefined && comparable(value) !== comparable(defaultOf(field, context));
}

/** The keys that differ from their defaults, and from their preset's values. */
export function keysSetIn(scenario: AnyResolved): string[] {
  const context = contextOf(scenario, scenario.files);
  const keys = SCENARIO_KEYS.filter((field) => isSet(scenario, context, field)).map(({ key }) => key);
  return keys.filter((key) => getKey(scenario, key) !== context.profile.defaults[key]);
}

/** No run uses these. */
export const KEYS_OF_MAPS = ['targets', 'bs.ssbGain'];

/**
 * One sentence for each key that is set and has no effect or another, and then the remarks on a real network.
 * @param farthestMetres How far from a site a map reaches. A run has its studied area.
 */
export function remarksOf(scenario: AnyResolved, farthestMetres?: number): string[] {
  const context = contextOf(scenario, scenario.files);
  const unused = SCENARIO_KEYS.flatMap((field) => {
    if (getKey(scenario, field.key) === undefined) return [];
    const reason = field.unused?.(context, field.key);
    const remark = reason ? `has no effect: ${reason}` : context.study.remarks[field.key]?.(context, field.key);
    return remark && isSet(scenario, context, field) ? [`${field.key} ${remark}.`] : [];
  });
  const ofMaps = [...KEYS_OF_MAPS, ...(context.study.fillsNetwork ? [] : ['demand'])].filter(context.isGiven);
  const mismatch = context.isGiven('tuning') && tuningMismatch(toParsed(scenario));
  return [
    ...unused,
    ...(mismatch ? [mismatch] : []),
    ...(farthestMetres === undefined ? ofMaps.map((key) => `${key} has no effect: only maps and plans use it.`) : []),
    ...networkRemarks(scenario, context, (key) => isSet(scenario, context, findKey(key))),
    ...reachRemarks(scenario, context, farthestMetres),
  ];
}
