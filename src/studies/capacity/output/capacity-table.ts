import { pointsOf, sweptKeys } from '../../../output/swept-keys.js';
import type { TextTable } from '../../../output/text-table.js';
import type { Result, SweepResult } from '../result.js';
import { estimateOf, metricLabel, metricsOf, MODE_LABELS, modesOf, percentGain } from './metrics.js';
import { perSector } from './scope.js';

/** A row for each point and mode, and a column for each metric for the ergodic gain over no CSIT, and for one sector's share. */
export function capacityTable(result: Result | SweepResult): TextTable {
  const [keys, points] = [sweptKeys(result), pointsOf(result)];
  const [modes, metrics] = [modesOf(points), metricsOf(points)];
  const withGain = modes.length > 1 && modes.includes('none');
  const withBits = points.some(({ feedbackBits }) => feedbackBits !== undefined);
  return {
    head: [
      ...keys.map(({ name }) => name),
      'Mode',
      ...metrics.map(metricLabel),
      ...(withGain ? ['Ergodic gain (%)'] : []),
      ...(withBits ? ['Feedback (bits)'] : []),
      'Ergodic per sector',
    ],
    rows: points.flatMap((point) =>
      modesOf([point]).map((mode) => {
        const estimates = metrics.map((metric) => estimateOf(point.capacity, mode, metric));
        const gain = mode === 'none' ? undefined : percentGain(estimates[0], point.capacity.none?.ergodic);
        return [
          ...keys.map((key) => key.valueAt(point).label),
          MODE_LABELS[mode],
          ...estimates,
          ...(withGain ? [gain] : []),
          ...(withBits ? [mode === 'codebook' ? String(point.feedbackBits) : undefined] : []),
          estimates[0] && perSector(estimates[0], point.sectorsPerCell),
        ];
      }),
    ),
  };
}
