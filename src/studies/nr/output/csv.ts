// The CSV tables of a system-level result.
import { transpose } from 'd3-array';
import type { Cell, CsvReader, Table } from '../../../output/csv.js';
import { tidyCsv } from '../../../output/csv.js';
import { pointsOf } from '../../../output/swept-keys.js';
import { baselinesOf } from '../results/policy-gain.js';
import type { SystemOutcome, SystemSweepPoint, UserColumns } from '../results/result.js';
import { gainOverFirst, metricGroups } from './metrics.js';

function metricTable(result: SystemOutcome): Table<SystemSweepPoint> {
  const metrics = metricGroups(result).flatMap((group) => group.metrics);
  const baselineOf = baselinesOf(pointsOf(result));
  return {
    fields: ['metric', 'mean', 'half_width', 'required', 'gain_percent', 'gain_half_width', 'overloaded'],
    rows: (point) =>
      metrics.flatMap((metric) => {
        const [{ system }, gain] = [point, gainOverFirst(metric, point, baselineOf(point))];
        const [value, required] = [metric.of(system), metric.required?.(system)];
        const gains = [gain?.mean, gain?.halfWidth];
        return value ? [[metric.name, value.mean, value.halfWidth, required, ...gains, String(system.overloaded)]] : [];
      }),
  };
}

const tidy = (table: Table<SystemSweepPoint>) => (result: SystemOutcome, reader?: CsvReader) =>
  tidyCsv(result, pointsOf(result), table, reader);

/** Each heading of the table of users. */
// prettier-ignore
const USER_FIELDS = {
  drop: 'drop', user: 'user', x_m: 'x', y_m: 'y', height_m: 'height', class: 'class', sector: 'sector',
  coupling_loss_db: 'couplingLossDb', geometry_db: 'geometryDb', rate_mbps: 'mbps', bler: 'bler',
} as const;

/** A user without a sample of its rate or its BLER gets an empty cell. */
const withEmptyCells = (users: UserColumns) => ({
  ...users,
  mbps: users.mbps.map((mbps, row) => (users.files?.[row] === 0 ? undefined : mbps)),
  bler: users.blocks.map((blocks, row) => (blocks > 0 ? users.failedBlocks[row] / blocks : undefined)),
});

// prettier-ignore
const PACKET_FIELDS = {
  drop: 'drop', user: 'user', arrival_ms: 'arrivalMs', bits: 'bits', outcome: 'outcome', delay_ms: 'delayMs',
} as const;

/** Of a table that a result stores as an array for each column. */
function columnTable<Name extends string>(
  fields: Record<string, Name>,
  columnsOf: (point: SystemSweepPoint) => Record<Name, Cell[]> | undefined,
): Table<SystemSweepPoint> {
  return {
    fields: Object.keys(fields),
    rows(point) {
      const columns = columnsOf(point);
      return columns ? transpose(Object.values(fields).map((name) => columns[name])) : [];
    },
  };
}

export const SYSTEM_CSV_TABLES = {
  system: (result: SystemOutcome, reader?: CsvReader) => tidy(metricTable(result))(result, reader),
  sectors: tidy({
    fields: ['sector', 'name', 'users', 'mbps', 'mbps_half_width', 'resource_use', 'resource_use_half_width'],
    rows: ({ system }) =>
      system.sectors.map(({ name, users, mbps, resourceUse }, sector) => [
        ...[sector, name, users],
        ...[mbps, resourceUse].flatMap(({ mean, halfWidth }) => [mean, halfWidth]),
      ]),
  }),
  users: tidy(columnTable(USER_FIELDS, ({ users }) => users && withEmptyCells(users))),
  packets: tidy(
    columnTable(
      PACKET_FIELDS,
      ({ packets }) => packets && { ...packets, delayMs: packets.delayMs.map((ms) => ms || undefined) },
    ),
  ),
  distributions: tidy({
    fields: ['quantity', 'probability', 'value'],
    rows: ({ distributions: all }) =>
      Object.entries({
        user_rate_mbps: all.userMbps,
        sinr_db: all.sinrDb,
        geometry_db: all.geometryDb,
        coupling_loss_db: all.couplingLossDb,
        packet_delay_ms: all.packetDelayMs ?? [],
      }).flatMap(([name, values]) => values.map((value, index) => [name, all.probabilities[index], value])),
  }),
  usage: tidy({
    fields: ['quantity', 'value', 'share'],
    rows: ({ usage: { mcs, ranks, layers } }) => [
      ...mcs.map((share, index) => ['mcs', index, share]),
      ...ranks.map((share, index) => ['rank', index + 1, share]),
      ...layers.map((share, index) => ['layers', index + 1, share]),
    ],
  }),
};

export type SystemCsvTable = keyof typeof SYSTEM_CSV_TABLES;
