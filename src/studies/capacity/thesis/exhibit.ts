import type { Figure } from '../../../output/figures/figure.js';
import type { SweepResult } from '../result.js';
import type { SweepName } from './sweeps.js';

/** One of the thesis's figures. */
export interface Exhibit {
  /** Its number there, such as `5.2`. */
  id: string;
  title: string;
  caption: string;
  needs: SweepName[];
  columns?: number;
  /** Takes the results of `needs`, in their order. */
  panels(...results: SweepResult[]): Figure['panels'];
}
