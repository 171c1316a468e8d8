import type { JobOptions } from '../src/kernel/blocks/job.js';
import type { Scenario } from '../src/scenario/schema.js';
import { race, ratio } from './timing.js';
import { contestant } from './workload.js';

/** How many times as long a snapshot of the first scenario takes. */
export async function costOver(scenario: Scenario, base: Scenario, options?: JobOptions): Promise<number> {
  const [cheap, dear] = race([await contestant(base), await contestant(scenario, 'simd', options)]);
  return ratio(cheap, dear);
}
