// Intervals for the quantiles of values that are pooled over all replicates. `parts` has a histogram for each.
import { estimateQuantile, type Estimate } from './estimate.js';
import { Histogram } from './histogram.js';
import { NORMAL_975 } from './student.js';

/** At least two of the parts must hold a value. */
export function pooledQuantiles(parts: readonly Histogram[], probabilities: readonly number[]): Estimate[] {
  const pooled = Histogram.pooled(parts).quantiles(probabilities);
  const own = parts.flatMap((part) => (part.isEmpty ? [] : [part.quantiles(probabilities)]));
  return pooled.map((value, index) =>
    estimateQuantile(
      value,
      own.map((quantiles) => quantiles[index]),
    ),
  );
}

/**
 * For each quantile of `count` independent values, the bounds that hold it 19 times in 20 whatever their distribution:
 * the values of the ranks n p ± (1.96 √(n p (1 − p)) + ½). Below the first rank, a value may be as low as 0.
 */
export function quantileBounds(parts: readonly Histogram[], probabilities: readonly number[], count: number) {
  const pooled = Histogram.pooled(parts);
  return probabilities.map((probability): [lower: number, upper: number] => {
    const reach = NORMAL_975 * Math.sqrt((probability * (1 - probability)) / count) + 0.5 / count;
    const [lower, upper] = [probability - reach, Math.min(probability + reach, 1)];
    return [lower * count < 1 ? 0 : pooled.quantiles([lower])[0], pooled.quantiles([upper])[0]];
  });
}
