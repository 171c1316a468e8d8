import { copyOf, copyOptions } from '../../../runtime/arguments.js';
import type { RunOptions } from '../../../runtime/options.js';
import type { Scenario } from '../../../scenario/schema.js';
import { sweep } from '../../simulate.browser.js';
import type { Goal } from './goal.js';
import { findOptimum } from './optimize.js';
import type { Optimum } from './optimum.js';

/** The best arrays within some widths and costs. `goal` adds to the scenario's `optimize` section. */
export const optimize = async (scenario?: Scenario, goal?: Goal, options?: RunOptions<never>): Promise<Optimum> =>
  findOptimum(sweep, copyOf(scenario), copyOf(goal), copyOptions(options));
