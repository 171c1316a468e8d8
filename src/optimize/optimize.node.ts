import type { RunOptions } from '../run/options.js';
import { sweep } from '../run/simulate.node.js';
import { withFiles } from '../readers/read.node.js';
import type { Goal } from '../scenario/goal.js';
import type { Scenario } from '../scenario/schema.js';
import type { Optimum } from './optimum.js';

/** The best arrays within some widths and costs. `goal` adds to the scenario's `optimize` section. */
export async function optimize(scenario?: Scenario, goal?: Goal, options?: RunOptions<never>): Promise<Optimum> {
  const { findOptimum } = await import('./optimize.js');
  return findOptimum(sweep, await withFiles(scenario, goal?.over), goal, options);
}
