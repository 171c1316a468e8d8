// The quantities that tables and figures show, and their names.
import { compare, scaleEstimate, type Estimate, type SystemEstimate } from '../../../math/estimate.js';
import { rounded } from '../../../math/numbers.js';
import { MODES, type Mode } from '../../../radio/model/setup.js';
import { type ByMode, type Capacity, type Result } from '../result.js';

/** `ergodic`, or an outage probability such as `0.01`. */
export type Metric = string;

export const MODE_LABELS: Record<Mode, string> = {
  none: 'No CSIT',
  full: 'Full CSIT',
  lisit: 'LISIT',
  visit: 'VISIT',
  codebook: 'Codebook',
  covariance: 'Covariance',
};

export const metricLabel = (metric: Metric): string =>
  metric === 'ergodic' ? 'Ergodic' : `${rounded(100 * Number(metric))} % outage`;

export function estimateOf(capacity: ByMode<Capacity> | undefined, mode: Mode, metric: Metric): Estimate | undefined {
  return metric === 'ergodic' ? capacity?.[mode]?.ergodic : capacity?.[mode]?.outage[metric];
}

/** The paired increase over a baseline, in per cent. There is none over zero. */
export function percentGain(value?: Estimate, baseline?: Estimate): Estimate | undefined;
export function percentGain(value?: SystemEstimate, baseline?: SystemEstimate): SystemEstimate | undefined;
export function percentGain(value?: SystemEstimate, baseline?: SystemEstimate): SystemEstimate | undefined {
  return value && baseline?.mean ? scaleEstimate(compare(value, baseline).gain, 100) : undefined;
}

export const modesOf = (points: Result[]): Mode[] =>
  MODES.filter((mode) => points.some(({ capacity }) => capacity[mode]));

/** Ergodic first, then each outage level that any point has. */
export function metricsOf(points: Result[]): Metric[] {
  const levels = points.flatMap(({ capacity }) => Object.values(capacity).flatMap(({ outage }) => Object.keys(outage)));
  return ['ergodic', ...[...new Set(levels)].sort((a, b) => Number(a) - Number(b))];
}
