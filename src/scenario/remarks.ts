// Remarks on keys that are accepted, but have no effect in the scenario that sets them.
import { numberAt } from './keys.js';
import type { ResolvedScenario } from './schema.js';

/** One sentence for each key that is set and has no effect. A command prints them before it runs the scenario. */
export function remarksOf(scenario: ResolvedScenario): string[] {
  const { subarrayRows = 1, subarrayColumns = 1, subarraySpacing } = scenario.bs;
  const isSet = subarraySpacing !== undefined && numberAt(scenario, 'bs.subarraySpacing') !== 0.5;
  return isSet && subarrayRows * subarrayColumns === 1
    ? ['bs.subarraySpacing has no effect: each port feeds one element.']
    : [];
}
