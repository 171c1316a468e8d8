// Intervals for a system-level run. Drops are few, so its samples are blocks that are nearly independent: each site of each drop.
import { range, sum } from 'd3-array';
import { hasInterval, withoutInterval, type SystemEstimate } from './estimate.js';
import { exp } from './portable-math.js';
import { studentT95 } from './student.js';

export interface Blocks {
  /** Block number `drop · perDrop + k` is the k-th of its drop. */
  drops: number;
  perDrop: number;
  /** Whether the k-th block differs lastingly from the others, as the sites of a list do. That is then no part of the error. */
  areUnlike: boolean;
}

/** From a block's effect to its replicate. It lets `compare`, which knows nothing of kinds, find the same standard error. */
const stretchOf = (count: number, kinds: number): number => count * Math.sqrt((count - 1) / (count - kinds));

/** An estimate from each block's first-order effect on it. Those add up to zero. */
function fromEffects({ drops, perDrop, areUnlike }: Blocks, mean: number, effects: number[]): SystemEstimate {
  const count = drops * perDrop;
  // One block has no spread to go by.
  if (count === 1) return withoutInterval(mean);
  const kinds = areUnlike && drops > 1 ? perDrop : 1;
  const lasting = Array.from(
    { length: kinds },
    (_, kind) => sum(effects.filter((_, block) => block % kinds === kind)) / (count / kinds),
  );
  const stretch = stretchOf(count, kinds);
  const deviations = effects.map((effect, block) => stretch * (effect - lasting[block % kinds]));
  const standardError = Math.sqrt(sum(deviations, (own) => own * own) / (count - 1) / count);
  return {
    mean,
    halfWidth: studentT95(count - kinds) * standardError,
    replicates: deviations.map((own) => mean + own),
  };
}

/** The ratio of two sums over the blocks. There is none where the lower sum is 0, and no interval where it comes from one block. */
export function blockRatio(blocks: Blocks, upper: number[], lower: number[]): SystemEstimate | undefined {
  const total = sum(lower);
  if (total === 0) return undefined;
  const mean = sum(upper) / total;
  if (lower.filter(Boolean).length === 1) return withoutInterval(mean);
  return fromEffects(
    blocks,
    mean,
    upper.map((own, block) => (own - mean * lower[block]) / total),
  );
}

/** An estimate from blocks, with one replicate for each drop. It can then be compared with that of a network of other sites. */
export function byDrop({ drops, areUnlike }: Omit<Blocks, 'perDrop'>, estimate: SystemEstimate): SystemEstimate {
  if (!hasInterval(estimate)) return estimate;
  const { mean, replicates } = estimate;
  const perDrop = replicates.length / drops;
  const stretch = stretchOf(replicates.length, areUnlike ? perDrop : 1);
  const effectOf = (drop: number): number =>
    sum(replicates.slice(drop * perDrop, (drop + 1) * perDrop), (own) => own - mean) / stretch;
  return fromEffects({ drops, perDrop: 1, areUnlike: false }, mean, range(drops).map(effectOf));
}

export interface Sample {
  value: number;
  weight: number;
  block: number;
}

/** Returns the quantile function of some samples, each of which stands in the middle of its weight. */
export function quantileFunction(
  samples: readonly Pick<Sample, 'value' | 'weight'>[],
): (probability: number) => number {
  const sorted = samples.toSorted((one, other) => one.value - other.value);
  let below = 0;
  const middles = sorted.map(({ weight }) => (below += weight) - weight / 2);
  return (probability) => {
    const after = middles.findIndex((middle) => middle >= probability * below);
    if (after <= 0) return sorted.at(after)?.value ?? 0;
    const share = (probability * below - middles[after - 1]) / (middles[after] - middles[after - 1]);
    return sorted[after - 1].value + share * (sorted[after].value - sorted[after - 1].value);
  };
}

/** The 97.5th percentile of the normal distribution. */
const NORMAL_95 = 1.959964;

/** Where the samples beyond a quantile crowd into a few blocks, a symmetric interval would pass 0 or 1, so it is taken on the log-odds. */
function shareInterval(share: number, reach: number): number[] {
  if (reach < Math.min(share, 1 - share)) return [share - reach, share + reach];
  return [-1, 1].map((side) => 1 / (1 + ((1 - share) / share) * exp((-side * reach) / (share * (1 - share)))));
}

/**
 * A quantile of some samples. The interval of the share that lies below it is mapped through the quantile function
 * (Woodruff, JASA 47, 1952). Where that share's interval passes the first or the last sample, the quantile has none.
 */
export function blockQuantile(blocks: Blocks, samples: readonly Sample[], probability: number): SystemEstimate {
  const quantileAt = quantileFunction(samples);
  const mean = quantileAt(probability);
  const [below, all] = [0, 1].map(() => new Array<number>(blocks.drops * blocks.perDrop).fill(0));
  for (const { value, weight, block } of samples) {
    all[block] += weight;
    if (value <= mean) below[block] += weight;
  }
  const share = blockRatio(blocks, below, all);
  if (!share || !hasInterval(share)) return withoutInterval(mean);
  const leastReach = NORMAL_95 * Math.sqrt((probability * (1 - probability)) / samples.length);
  if (leastReach >= Math.min(probability, 1 - probability)) return withoutInterval(mean);
  // Few blocks can agree by chance, so the reach is at least that of independent samples.
  const reach = Math.max(share.halfWidth, leastReach);
  const [lower, upper] = shareInterval(probability, reach);
  if (Math.min(lower, 1 - upper) < 1 / samples.length && reach >= Math.min(probability, 1 - probability))
    return withoutInterval(mean);
  const halfWidth = (quantileAt(upper) - quantileAt(lower)) / 2;
  return {
    mean,
    halfWidth,
    replicates: share.replicates.map((own) => mean - (halfWidth / reach) * (own - share.mean)),
  };
}
