// What tables and figures show of scheduled users.
import type { Estimate } from '../../../math/estimate.js';
import { pointsOf, sweptKeys } from '../../../output/swept-keys.js';
import type { TextTable } from '../../../output/text-table.js';
import type { Result, SweepResult, UserRates } from '../result.js';
import { MODE_LABELS, modesOf } from './metrics.js';

interface UserMetric {
  /** For CSV. */
  name: string;
  label: string;
  of(rates: UserRates): Estimate;
}

export const USER_METRICS: UserMetric[] = [
  { name: 'mean_mbps', label: 'Mean rate (Mb/s)', of: (rates) => rates.meanMbps },
  { name: 'fifth_percentile_mbps', label: '5th percentile (Mb/s)', of: (rates) => rates.fifthPercentileMbps },
  { name: 'jain_index', label: 'Jain’s index', of: (rates) => rates.jainIndex },
];

/** A row for each mode of each point that has users. Undefined if none has. */
export function userTable(
  result: Result | SweepResult,
  labels: Record<string, string> = MODE_LABELS,
): TextTable | undefined {
  const keys = sweptKeys(result);
  const rows = pointsOf(result).flatMap((point) =>
    (point.users ? modesOf([point]) : []).map((mode) => [
      ...keys.map((key) => key.valueAt(point).label),
      labels[mode] ?? mode,
      ...USER_METRICS.map(({ of }) => of(point.users![mode]!)),
    ]),
  );
  const head = [...keys.map(({ name }) => name), 'Mode', ...USER_METRICS.map(({ label }) => label)];
  return rows.length > 0 ? { head, rows } : undefined;
}
