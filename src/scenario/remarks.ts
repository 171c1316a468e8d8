// Remarks on keys that are accepted, but have no effect in the scenario that sets them.
import { contextOf, defaultOf } from './defaults.js';
import { SCENARIO_KEYS } from './keys.js';
import type { ResolvedScenario } from './schema.js';
import { getKey } from './tree.js';
import { bandOf, measure, type Quantity } from './units.js';

/**
 * One sentence for each key that is set and has no effect. A resolved scenario holds every default, so a key counts as
 * set where it differs from its default.
 */
export function remarksOf(scenario: ResolvedScenario): string[] {
  const [context, band] = [contextOf(scenario, scenario.files), bandOf(scenario.radio)];
  return SCENARIO_KEYS.flatMap((field) => {
    const { key, dimension, unused } = field;
    const value = getKey(scenario, key);
    const reason = value !== undefined && unused?.(context, key);
    if (!reason) return [];
    const comparable = (own: unknown) =>
      dimension && own !== undefined ? measure(dimension, own as Quantity, band) : own;
    return comparable(value) === comparable(defaultOf(field, context)) ? [] : [`${key} has no effect: ${reason}.`];
  });
}
