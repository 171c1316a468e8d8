import { copyOf, copyOptions } from '../../../runtime/arguments.js';
import type { RunOptions } from '../../../runtime/options.js';
import { withFiles } from '../../../scenario/readers/read.node.js';
import type { AnyScenario, Scenario } from '../../../scenario/schema.js';
import { NODE } from '../../platform.node.js';
import { sweep } from '../../simulate.node.js';
import type { Goal } from './goal.js';
import type { SearchHooks } from './optimize.js';
import type { Optimum } from './optimum.js';

/** `optimize`, for a caller that also wants to know which candidate leads. */
export async function searchOptimum(
  scenario?: Scenario,
  goal?: Goal,
  options?: RunOptions<never>,
  onLeader?: SearchHooks['onLeader'],
): Promise<Optimum> {
  [scenario, goal, options] = [copyOf(scenario), copyOf(goal), copyOptions(options)];
  const [{ findOptimum }, { announceTasks }] = await Promise.all([
    import('./optimize.js'),
    import('../../../runtime/estimate.node.js'),
  ]);
  return findOptimum(sweep, await withFiles(scenario, goal?.over), goal, options, {
    announce: (tasks, own) => announceTasks(NODE, tasks, own),
    onLeader,
  });
}

/** The best arrays within some widths and costs. `goal` adds to the scenario's `optimize` section. */
export async function optimize(scenario?: AnyScenario, goal?: Goal, options?: RunOptions<never>): Promise<Optimum> {
  // The search itself refuses a system-level scenario.
  return searchOptimum(scenario as Scenario | undefined, goal, options);
}
