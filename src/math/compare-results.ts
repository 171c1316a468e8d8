// Compares two results of any study, figure by figure.
import { InputError } from '../errors.js';
import {
  canBePaired,
  compare as comparePaired,
  hasInterval,
  independentHalfWidth,
  showHowErrorsCancel,
  type Comparison,
  type Estimate,
  type OptionalInterval,
  type SystemEstimate,
} from './estimate.js';

/** One figure of two results. */
export interface FigureComparison {
  value: OptionalInterval;
  baseline: OptionalInterval;
  /** `value − baseline`. */
  difference: OptionalInterval;
  /** `(value − baseline) / baseline`. There is none over a baseline that is not positive, or for a figure in decibels. */
  gain?: OptionalInterval;
  /** Whether both have the same samples' places, so that their errors can cancel. Otherwise they are taken as independent. */
  isPaired: boolean;
}

const isEstimate = (value: object): value is SystemEstimate => 'mean' in value && 'replicates' in value;

/** The only lists whose entries are the same things in two results. */
const COMPARED_LISTS = ['points'];

function* estimatesIn(tree: object, path = ''): Generator<[string, SystemEstimate]> {
  for (const [name, value] of Object.entries(tree)) {
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) continue;
    if (isEstimate(value)) yield [path + name, value];
    else if (!Array.isArray(value) || COMPARED_LISTS.includes(name)) yield* estimatesIn(value, `${path}${name}.`);
  }
}

const interval = ({ mean, halfWidth }: OptionalInterval): OptionalInterval => ({ mean, halfWidth });

/** Of `value − factor · baseline`. */
function halfWidthOf(value: SystemEstimate, baseline: SystemEstimate, factor: number): number | null {
  return hasInterval(value) && hasInterval(baseline) ? independentHalfWidth(value, baseline, factor) : null;
}

function compareFigure(name: string, value: SystemEstimate, baseline: SystemEstimate): FigureComparison {
  const isPaired = canBePaired(value, baseline) && showHowErrorsCancel(value, baseline);
  const ratio = value.mean / baseline.mean;
  const spread = halfWidthOf(value, baseline, ratio);
  const { difference, gain } =
    isPaired && baseline.mean !== 0
      ? comparePaired(value, baseline)
      : {
          difference: { mean: value.mean - baseline.mean, halfWidth: halfWidthOf(value, baseline, 1) },
          gain: { mean: ratio - 1, halfWidth: spread === null ? null : spread / baseline.mean },
        };
  const hasGain = baseline.mean > 0 && !/Dbm?$/.test(name);
  return {
    ...{ value: interval(value), baseline: interval(baseline), difference: interval(difference) },
    ...(hasGain && { gain: interval(gain) }),
    isPaired,
  };
}

function compareResults(result: { kind: string }, baseline: { kind: string }): Record<string, FigureComparison> {
  const baselines = new Map(estimatesIn(baseline));
  const shared = [...estimatesIn(result)].filter(([name]) => baselines.has(name));
  if (shared.length === 0)
    throw new InputError(
      `These results, of the kinds ${result.kind} and ${baseline.kind}, have no estimate in common.`,
    );
  return Object.fromEntries(shared.map(([name, value]) => [name, compareFigure(name, value, baselines.get(name)!)]));
}

const isResult = (value: unknown): value is { kind: string } => typeof (value as { kind?: unknown })?.kind === 'string';

/**
 * Compares two modes of a run, two points of a sweep, or two runs. Where they share a seed they share their random
 * numbers, and these paired intervals are much narrower than either estimate's own. If either estimate has no interval,
 * neither has the comparison.
 */
export function compare(value: Estimate, baseline: Estimate): Comparison;
export function compare(value: SystemEstimate, baseline: SystemEstimate): Comparison<SystemEstimate>;
/** Of two whole results: each figure that both have, by its dotted key, such as `system.averageEfficiency`. */
export function compare(result: { kind: string }, baseline: { kind: string }): Record<string, FigureComparison>;
export function compare(value: object, baseline: object) {
  return isResult(value) && isResult(baseline)
    ? compareResults(value, baseline)
    : comparePaired(value as SystemEstimate, baseline as SystemEstimate);
}
