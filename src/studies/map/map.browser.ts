import { copyOf, copyOptions } from '../../runtime/arguments.js';
import type { Scenario, SystemScenario } from '../../scenario/schema.js';
import { simulate } from '../simulate.browser.js';
import type { MapOptions } from './options.js';
import type { CoverageMap } from './result.js';

/** Received power, best server, SINR, rate and coverage on a grid, with each sector's figures. It works on the calling thread, and lets events through. */
export async function coverageMap(
  scenario?: Scenario | SystemScenario,
  options: MapOptions = {},
): Promise<CoverageMap> {
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  if (options?.against) options.against = copyOf(options.against);
  const { computeMap, inlinePool } = await import('./map.js');
  return computeMap(scenario, options, {
    read: async (url) => (await fetch(url)).arrayBuffer(),
    createPool: inlinePool,
    simulate: (own) => simulate(own, { threads: options.threads, signal: options.signal }),
  });
}
