import { readFile } from 'node:fs/promises';
import { copyOf, copyOptions } from '../../runtime/arguments.js';
import { withFiles } from '../../scenario/readers/read.node.js';
import type { Scenario, SystemScenario } from '../../scenario/schema.js';
import { simulate } from '../simulate.node.js';
import type { MapOptions } from './options.js';
import type { CoverageMap } from './result.js';

/** Received power, best server, SINR, rate and coverage on a grid, with each sector's figures. It needs no `network.area`. */
export async function coverageMap(
  scenario?: Scenario | SystemScenario,
  options: MapOptions = {},
): Promise<CoverageMap> {
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  if (options?.against) options.against = await withFiles(copyOf(options.against));
  const [{ computeMap }, { createPool }] = await Promise.all([import('./map.js'), import('./threads.node.js')]);
  return computeMap(await withFiles(scenario), options, {
    read: (url) => readFile(url),
    createPool: (job, work) => createPool(job, work, options.threads),
    simulate: (own) => simulate(own, { threads: options.threads, signal: options.signal }),
  });
}
