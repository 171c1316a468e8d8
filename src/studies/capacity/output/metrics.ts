// The quantities that tables and figures show, and their names.
import { compare, scaleEstimate, type Estimate, type SystemEstimate } from '../../../math/estimate.js';
import { rounded } from '../../../math/numbers.js';
import { MODES, type Mode } from '../../../radio/model/setup.js';
import { isSweepResult } from '../../../runtime/result.js';
import type { Outcome, SystemOutcome, SystemSweepPoint } from '../../nr/results/result.js';
import { type ByMode, type Capacity, type Result, type SweepPoint, type SweepResult } from '../result.js';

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

/** A sweep's points, or a run as the only point. */
export function pointsOf(result: SystemOutcome): SystemSweepPoint[];
export function pointsOf(result: Result | SweepResult): SweepPoint[];
export function pointsOf(result: Outcome): (SweepPoint | SystemSweepPoint)[];
export function pointsOf(result: Outcome): (SweepPoint | SystemSweepPoint)[] {
  return isSweepResult(result) ? result.points : [{ ...result, at: {} }];
}

/** The scenario's title, if any, and a warning that must go wherever the numbers do. */
export const titleOf = ({ scenario, complete }: Outcome): string | undefined =>
  [scenario.title, !complete && 'Unfinished run'].filter(Boolean).join('. ') || undefined;

export const modesOf = (points: Result[]): Mode[] =>
  MODES.filter((mode) => points.some(({ capacity }) => capacity[mode]));

/** Ergodic first, then each outage level that any point has. */
export function metricsOf(points: Result[]): Metric[] {
  const levels = points.flatMap(({ capacity }) => Object.values(capacity).flatMap(({ outage }) => Object.keys(outage)));
  return ['ergodic', ...[...new Set(levels)].sort((a, b) => Number(a) - Number(b))];
}
