// A set-up beside published figures that no second implementation confirms.
import type { Scenario } from '../../scenario/schema.js';
import { judge, type Check, type Curve, type Findings, type Product, type Tolerance } from './check.js';
import { LABELS, measureRun, measureSpreads, SPREADS } from './measure.js';
import { PERCENTILES, type Metric } from './tr38901-curves.js';

export interface Target {
  metric: Metric;
  /** Some of `PERCENTILES`, and the published value at each. */
  percentiles: readonly number[];
  values: readonly number[];
  tolerance: Tolerance;
  /** The percentiles that are judged, if not all. The others are only drawn. */
  judged?: readonly number[];
  /** What is known of why some percentiles miss, and mimocell's own value at each, which guards against drift and is no evidence. */
  miss?: { reason: string; pinned: Record<number, number> };
}

export interface Comparison {
  /** Comparisons of one set-up share a figure. */
  setUp: string;
  subject: string;
  scenario: Scenario;
  targets: Target[];
}

/** One flat sub-band and one draw for each user, since only mean powers and rays are read. */
export const usersOf = (scenario: Scenario, users: number): Scenario => ({
  ...scenario,
  radio: { ...scenario.radio, subbands: 1 },
  csit: 'none',
  sampling: { positions: users, draws: 1 },
});

/** 3GPP plots the coupling gain, which is the loss with its sign changed and its percentiles reversed. */
export const lossesOf = (gainsDb: readonly number[]): number[] => gainsDb.map((db) => -db).reverse();

export const median = (metric: Metric, value: number, tolerance: Tolerance, miss?: Target['miss']): Target => ({
  metric,
  percentiles: [50],
  values: [value],
  tolerance,
  miss,
});

async function measure(product: Product, { scenario, targets }: Comparison) {
  const metrics = targets.map(({ metric }) => metric);
  const ratio = metrics.find((metric) => metric !== 'couplingLossDb' && !SPREADS[metric]) ?? 'widebandSirDb';
  return {
    ...(metrics.some((metric) => !SPREADS[metric]) && (await measureRun(product, scenario, ratio))),
    ...(metrics.some((metric) => SPREADS[metric]) && (await measureSpreads(product, scenario))),
  };
}

export async function compare(product: Product, comparisons: readonly Comparison[]): Promise<Findings> {
  const [checks, curves]: [Check[], Curve[]] = [[], []];
  for (const comparison of comparisons) {
    const [{ setUp, subject, targets }, measured] = [comparison, await measure(product, comparison)];
    for (const { metric: key, percentiles, values, tolerance, judged = percentiles, miss } of targets) {
      const [metric, ours] = [LABELS[key], measured[key]!];
      const published = { referencePercentiles: [...percentiles], reference: [...values] };
      curves.push({ setUp, subject, metric, percentiles: PERCENTILES, ours, ...published });
      for (const percentile of judged) {
        const pair = {
          ours: ours[PERCENTILES.indexOf(percentile)],
          reference: values[percentiles.indexOf(percentile)],
        };
        const pinned = miss?.pinned[percentile];
        const knownMiss = pinned === undefined ? undefined : { name: miss!.reason, pinned };
        checks.push(judge({ subject: `${subject}, ${setUp}`, metric, percentile, ...pair, tolerance, knownMiss }));
      }
    }
  }
  return { checks, curves };
}
