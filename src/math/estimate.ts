import { InputError } from '../errors.js';
import { studentT95 } from './student.js';

/** A value and its 95 % interval, `mean ± halfWidth`. */
export interface Interval {
  mean: number;
  halfWidth: number;
}

export interface Estimate extends Interval {
  /** What each independent replicate of the run says. `compare` pairs them. */
  replicates: number[];
}

/** A value whose `halfWidth` is null where its samples are too few to give an interval. */
export interface OptionalInterval {
  mean: number;
  halfWidth: number | null;
}

/** An estimate of a system-level run, which may have a single sample. Without an interval it has no replicates. */
export interface SystemEstimate extends OptionalInterval {
  replicates: number[];
}

export interface Comparison<Own extends SystemEstimate = Estimate> {
  /** `value − baseline`. */
  difference: Own;
  /** `(value − baseline) / baseline`: 0.13 is 13 %. */
  gain: Own;
}

export const withoutInterval = (mean: number): SystemEstimate => ({ mean, halfWidth: null, replicates: [] });

export const hasInterval = (estimate: SystemEstimate): estimate is Estimate => estimate.halfWidth !== null;

/** Whether `compare` takes them. */
export const canBePaired = (value: SystemEstimate, baseline: SystemEstimate): boolean =>
  !hasInterval(value) || !hasInterval(baseline) || value.replicates.length === baseline.replicates.length;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function around(mean: number, replicates: number[], informative = replicates.length): Estimate {
  const squares = sum(replicates.map((value) => (value - mean) * (value - mean)));
  const standardError = Math.sqrt(squares * (informative / (informative - 1))) / replicates.length;
  return { mean, halfWidth: studentT95(informative - 1) * standardError, replicates };
}

/** The mean of two or more independent, equally distributed values. */
export function estimateMean(values: readonly number[]): Estimate {
  return around(sum(values) / values.length, [...values]);
}

/**
 * The mean over all positions, from each replicate's total and count. Counts may differ, so a replicate's value is
 * its first-order effect on the ratio (Cochran's ratio estimator); with equal counts that is its own mean.
 * There is no estimate until two replicates have a position.
 */
export function estimateRatio(totals: readonly number[], counts: readonly number[]): Estimate | undefined {
  const informative = counts.filter((count) => count > 0).length;
  if (informative < 2) return undefined;
  const mean = sum(totals) / sum(counts);
  const meanCount = sum(counts) / counts.length;
  const replicates = totals.map((total, index) => mean + (total - mean * counts[index]) / meanCount);
  return around(mean, replicates, informative);
}

/** A quantile of all replicates pooled, whose interval comes from how far each one's own lies from it (sectioning). */
export const estimateQuantile = (pooled: number, own: readonly number[]): Estimate => around(pooled, [...own]);

/** One estimate from several independent runs with equally many replicates, each weighted by its size. */
export function poolEstimates(parts: readonly Estimate[], sizes: readonly number[]): Estimate {
  const pooled = (valueOf: (part: Estimate) => number): number =>
    sum(parts.map((part, index) => sizes[index] * valueOf(part))) / sum(sizes.slice(0, parts.length));
  return around(
    pooled(({ mean }) => mean),
    parts[0].replicates.map((_, index) => pooled(({ replicates }) => replicates[index])),
  );
}

/** `value − baseline`, paired replicate by replicate. */
export const differenceOf = (value: Estimate, baseline: Estimate): Estimate =>
  around(
    value.mean - baseline.mean,
    value.replicates.map((own, index) => own - baseline.replicates[index]),
  );

export function scaleEstimate<Own extends SystemEstimate>({ mean, halfWidth, replicates }: Own, factor: number): Own {
  return {
    mean: mean * factor,
    halfWidth: halfWidth === null ? null : halfWidth * Math.abs(factor),
    replicates: replicates.map((value) => value * factor),
  } as Own;
}

/** Of `value − factor · baseline`, where their errors are independent. */
export function independentHalfWidth(value: Interval, baseline: Interval, factor: number): number {
  return Math.sqrt(value.halfWidth * value.halfWidth + factor * factor * baseline.halfWidth * baseline.halfWidth);
}

/** A quantile's few replicates can all agree by chance, and its interval then comes from the number of its samples. */
const hidesItsError = ({ mean, halfWidth, replicates }: SystemEstimate): boolean =>
  Boolean(halfWidth) && replicates.every((own) => Math.abs(own - mean) < 1e-9 * halfWidth!);

/** Whether pairing tells how far two errors cancel. It does not where one is hidden, unless the two estimates are the same. */
export const showHowErrorsCancel = (value: SystemEstimate, baseline: SystemEstimate): boolean =>
  !(hidesItsError(value) || hidesItsError(baseline)) ||
  (value.mean === baseline.mean && value.halfWidth === baseline.halfWidth);

/** Paired replicate by replicate. If either estimate has no interval, neither has the comparison. */
export function compare(value: Estimate, baseline: Estimate): Comparison;
export function compare(value: SystemEstimate, baseline: SystemEstimate): Comparison<SystemEstimate>;
export function compare(value: SystemEstimate, baseline: SystemEstimate): Comparison<SystemEstimate> {
  if (!value?.replicates || !baseline?.replicates) {
    throw new InputError('compare takes two results, or two estimates such as result.capacity.full.ergodic.');
  }
  if (baseline.mean === 0) throw new InputError('There is no gain over a baseline of zero.');
  const ratio = value.mean / baseline.mean;
  if (!hasInterval(value) || !hasInterval(baseline))
    return { difference: withoutInterval(value.mean - baseline.mean), gain: withoutInterval(ratio - 1) };
  if (value.replicates.length !== baseline.replicates.length) {
    throw new InputError(
      `Estimates from ${value.replicates.length} and ${baseline.replicates.length} replicates cannot be paired. ` +
        'Run both with the same sampling.positions.',
    );
  }
  const difference = differenceOf(value, baseline);
  const gain = around(
    ratio - 1,
    value.replicates.map((own, index) => ratio - 1 + (own - ratio * baseline.replicates[index]) / baseline.mean),
  );
  if (showHowErrorsCancel(value, baseline)) return { difference, gain };
  return {
    difference: { ...difference, halfWidth: independentHalfWidth(value, baseline, 1) },
    gain: { ...gain, halfWidth: independentHalfWidth(value, baseline, ratio) / Math.abs(baseline.mean) },
  };
}
