// With `nr`, each sector of a map also gets its load, from a system-level run of the same scenario.
import { isSystemScenario } from '../../scenario/engines.js';
import type { SystemScenario } from '../../scenario/schema.js';
import type { SystemResult } from '../nr/results/result.js';
import type { CoverageMap, MappedNetwork } from './result.js';

export type SystemRunner = (scenario: SystemScenario) => Promise<SystemResult>;

/** Returns the run's warnings. */
async function addLoads({ scenario, sectors }: MappedNetwork, run: SystemRunner): Promise<string[]> {
  if (!isSystemScenario(scenario)) return [];
  const { system, warnings = [] } = await run(scenario);
  // Both lists are in the order of the sectors' indices.
  for (const [index, { users, mbps, resourceUse }] of system.sectors.entries())
    sectors[index].load = { users, mbps, resourceUse };
  return warnings;
}

export async function withLoads(
  map: CoverageMap,
  run: SystemRunner,
  onWarning?: (text: string) => void,
): Promise<CoverageMap> {
  for (const network of map.against ? [map, map.against] : [map]) {
    for (const text of await addLoads(network, run)) {
      const warning = network === map ? text : `In the other scenario: ${text}`;
      if (map.warnings.includes(text) || map.warnings.includes(warning)) continue;
      map.warnings.push(warning);
      onWarning?.(warning);
    }
  }
  return map;
}
