import { copyOf, copyOptions } from '../run/arguments.js';
import type { RunOptions } from '../run/options.js';
import { sweep } from '../run/simulate.browser.js';
import type { Goal } from '../scenario/goal.js';
import type { Scenario } from '../scenario/schema.js';
import { findOptimum } from './optimize.js';
import type { Optimum } from './optimum.js';

/** The best arrays within some widths and costs. `goal` adds to the scenario's `optimize` section. */
export const optimize = async (scenario?: Scenario, goal?: Goal, options?: RunOptions<never>): Promise<Optimum> =>
  findOptimum(sweep, copyOf(scenario), copyOf(goal), copyOptions(options));
