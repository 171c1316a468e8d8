import { deviation } from 'd3-array';
import type { Mode } from '../../../radio/model/setup.js';
import { replicatesOf } from '../replicates.js';
import type { ByMode, Capacity, Result } from '../result.js';

export function withCapacities<Own extends Result>(
  result: Own,
  change: (own: Capacity, mode: Mode, key: 'capacity' | 'throughputMbps') => Capacity,
): Own {
  const [capacity, throughputMbps] = (['capacity', 'throughputMbps'] as const).map((key): ByMode<Capacity> =>
    Object.fromEntries(Object.entries(result[key]).map(([mode, own]) => [mode, change(own, mode as Mode, key)])),
  );
  return { ...result, capacity, throughputMbps };
}

/**
 * Two or three replicates can agree by chance. Until each has a position, the ergodic interval is at least that of as
 * many independent snapshots as there are positions, and there is no outage.
 */
export function cautious<Own extends Result>(result: Own): Own {
  const [{ ergodic: first }] = Object.values(result.capacity);
  if (result.complete || first.replicates.length >= replicatesOf(result.scenario.sampling.positions)) return result;
  return withCapacities(result, ({ ergodic }, mode) => {
    const linkMean = result.capacity[mode]!.ergodic.mean / result.sectorsPerCell!;
    const share =
      (1.96 * deviation(result.distributions.capacity[mode]!)!) / Math.sqrt(result.positions) / (linkMean || 1);
    return { ergodic: { ...ergodic, halfWidth: Math.max(ergodic.halfWidth, share * ergodic.mean) }, outage: {} };
  });
}
