import { sweep } from '../run/simulate.browser.js';
import type { Goal } from '../scenario/goal.js';
import type { Scenario } from '../scenario/schema.js';
import { findOptimum, type OptimizeOptions } from './optimize.js';
import type { Optimum } from './optimum.js';

/** The best arrays within some widths and costs. `goal` adds to the scenario's `optimize` section. */
export const optimize = (scenario?: Scenario, goal?: Goal, options?: OptimizeOptions): Promise<Optimum> =>
  findOptimum(sweep, scenario, goal, options);
