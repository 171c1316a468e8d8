// The CSV tables of a system-level result. csv-table.ts puts the swept keys before their columns.
import type { Table } from '../../../output/csv-rows.js';
import { pointsOf } from '../../capacity/output/metrics.js';
import { baselinesOf } from '../results/policy-gain.js';
import type { SystemOutcome, SystemSweepPoint } from '../results/result.js';
import { gainOverFirst, metricGroups } from './metrics.js';

export const SYSTEM_CSV_TABLES = ['system', 'sectors', 'distributions', 'usage'] as const;
export type SystemCsvTable = (typeof SYSTEM_CSV_TABLES)[number];

export function systemCsvTables(result: SystemOutcome): Record<SystemCsvTable, Table<SystemSweepPoint>> {
  const metrics = metricGroups(result).flatMap((group) => group.metrics);
  const baselineOf = baselinesOf(pointsOf(result));
  return {
    system: {
      fields: ['metric', 'mean', 'half_width', 'required', 'gain_percent', 'gain_half_width', 'overloaded'],
      rows: (point) =>
        metrics.flatMap((metric) => {
          const [{ system }, gain] = [point, gainOverFirst(metric, point, baselineOf(point))];
          const [value, required] = [metric.of(system), metric.required?.(system)];
          const gains = [gain?.mean, gain?.halfWidth];
          return value
            ? [[metric.name, value.mean, value.halfWidth, required, ...gains, String(system.overloaded)]]
            : [];
        }),
    },
    sectors: {
      fields: ['sector', 'name', 'users', 'mbps', 'mbps_half_width', 'resource_use', 'resource_use_half_width'],
      rows: ({ system }) =>
        system.sectors.map(({ name, users, mbps, resourceUse }, sector) => [
          ...[sector, name, users],
          ...[mbps, resourceUse].flatMap(({ mean, halfWidth }) => [mean, halfWidth]),
        ]),
    },
    distributions: {
      fields: ['quantity', 'probability', 'value'],
      rows: ({ distributions: all }) =>
        Object.entries({
          user_rate_mbps: all.userMbps,
          sinr_db: all.sinrDb,
          geometry_db: all.geometryDb,
          coupling_loss_db: all.couplingLossDb,
        }).flatMap(([name, values]) => values.map((value, index) => [name, all.probabilities[index], value])),
    },
    usage: {
      fields: ['quantity', 'value', 'share'],
      rows: ({ usage: { mcs, ranks, layers } }) => [
        ...mcs.map((share, index) => ['mcs', index, share]),
        ...ranks.map((share, index) => ['rank', index + 1, share]),
        ...layers.map((share, index) => ['layers', index + 1, share]),
      ],
    },
  };
}
