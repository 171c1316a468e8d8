// The study's sweeps, which are the files of examples/thesis, and ways to read their results.
import { MimocellError } from '../../../errors.js';
import { compare, estimateMean, type Estimate } from '../../../math/estimate.js';
import { sweptKeys, type SweptKey } from '../../../output/swept-keys.js';
import type { Csit } from '../../../radio/model/setup.js';
import { estimateOf, percentGain, type Metric } from '../output/metrics.js';
import type { SweepPoint, SweepResult } from '../result.js';

export type SweepName =
  | 'ms-spacing'
  | 'bs-spacing'
  | 'no-interference'
  | 'regions-ms-spacing'
  | 'regions-bs-spacing'
  | 'counts-wide'
  | 'counts-tight'
  | 'suburban-ms-spacing'
  | 'suburban-bs-spacing'
  | 'suburban-counts'
  | 'departures'
  | 'subbands';

export type Where = Record<string, string | number>;

export const OUTAGES: Metric[] = ['0.01', '0.1'];
export const ALL_THREE: Metric[] = ['ergodic', ...OUTAGES];
export const BOTH_MODES: Csit[] = ['none', 'full'];

function present<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new MimocellError(`The study's sweeps lack ${what}.`);
  return value;
}

export const keyOf = (result: SweepResult, name: string): SweptKey =>
  present(
    sweptKeys(result).find(({ key }) => key === name),
    `the axis ${name}`,
  );

/** Where a sweep has several channel models and none is named, `scm`'s points. */
export function pointsWhere({ points }: SweepResult, where: Where = {}): SweepPoint[] {
  const wanted = Object.entries({ 'channel.model': 'scm', ...where });
  return points.filter(({ at }) => wanted.every(([key, value]) => !(key in at) || at[key] === value));
}

export const pointWhere = (result: SweepResult, where: Where): SweepPoint =>
  present(pointsWhere(result, where)[0], `the point ${JSON.stringify(where)}`);

export const capacityAt = (
  result: SweepResult,
  where: Where,
  mode: Csit = 'none',
  metric: Metric = 'ergodic',
): Estimate => present(estimateOf(pointWhere(result, where).capacity, mode, metric), `${mode} ${metric}`);

/** In per cent, paired. */
export const increase = (value: Estimate, baseline: Estimate): Estimate =>
  present(percentGain(value, baseline), 'a baseline above zero');

export const difference = (value: Estimate, baseline: Estimate): Estimate => compare(value, baseline).difference;

/** Of full CSIT over none, in per cent. */
export const gainAt = (result: SweepResult, where: Where, metric: Metric = 'ergodic'): Estimate =>
  increase(capacityAt(result, where, 'full', metric), capacityAt(result, where, 'none', metric));

/** Ergodic capacity over several regions, such as `GHI`, each weighted by its positions. */
export function regionCapacity({ regions }: SweepPoint, names: string, mode: Csit): Estimate {
  const parts = [...names].map((name) => ({
    weight: regions[name].positions,
    replicates: present(regions[name].capacity[mode], `positions in region ${name}`).ergodic.replicates,
  }));
  const total = (value: (part: (typeof parts)[number]) => number) => parts.reduce((sum, part) => sum + value(part), 0);
  const pooled = (index: number) =>
    total(({ weight, replicates }) => weight * replicates[index]) / total(({ weight }) => weight);
  return estimateMean(parts[0].replicates.map((_, index) => pooled(index)));
}
