// The CSV tables of a run or a sweep of snapshots.
import type { Interval } from '../../../math/estimate.js';
import type { Cell, CsvReader, Table } from '../../../output/csv.js';
import { tidyCsv } from '../../../output/csv.js';
import { pointsOf } from '../../../output/swept-keys.js';
import { fromCompass } from '../../../radio/geometry/earth.js';
import { sectorNames } from '../../../radio/model/sectors.js';
import type { ByMode, Capacity, Result, SweepPoint, SweepResult } from '../result.js';
import { estimateOf, metricsOf, modesOf, percentGain } from './metrics.js';
import { scopeText } from './scope.js';
import { USER_METRICS } from './user-metrics.js';

export const SECTOR_FIELDS = ['sectors_per_cell', 'mean_per_sector', 'half_width_per_sector'];
const CAPACITY_FIELDS = [
  'csit',
  'metric',
  'outage',
  'mean',
  'half_width',
  'gain_percent',
  'gain_half_width',
  ...SECTOR_FIELDS,
];

export const sectorCells = ({ mean, halfWidth }: Interval, sectors?: number): Cell[] =>
  sectors ? [sectors, mean / sectors, halfWidth / sectors] : SECTOR_FIELDS.map(() => undefined);

function capacityRows(point: SweepPoint, capacity: ByMode<Capacity>): Cell[][] {
  const sectors = point.sectorsPerCell;
  return modesOf([point]).flatMap((mode) =>
    metricsOf([point]).flatMap((metric) => {
      const estimate = estimateOf(capacity, mode, metric);
      if (!estimate) return [];
      const gain = mode === 'none' ? undefined : percentGain(estimate, estimateOf(capacity, 'none', metric));
      const name = metric === 'ergodic' ? [metric, undefined] : ['outage', Number(metric)];
      return [
        [
          mode,
          ...name,
          estimate.mean,
          estimate.halfWidth,
          gain?.mean,
          gain?.halfWidth,
          ...sectorCells(estimate, sectors),
        ],
      ];
    }),
  );
}

/** Each column of values, as its quantity and its mode. */
function columns({ capacity }: { capacity: ByMode<number[]> }, others: Record<string, number[]>) {
  return [
    ...Object.entries(capacity).map(([mode, values]) => ({ names: ['capacity', mode], values })),
    ...Object.entries(others).map(([name, values]) => ({ names: [name, undefined], values })),
  ];
}

const TABLES = {
  capacity: { fields: CAPACITY_FIELDS, rows: (point) => capacityRows(point, point.capacity) },
  users: {
    fields: ['csit', 'metric', 'mean', 'half_width'],
    rows: ({ users = {} }) =>
      Object.entries(users).flatMap(([mode, own]) =>
        USER_METRICS.map(({ name, of }) => [mode, name, of(own).mean, of(own).halfWidth]),
      ),
  },
  feedback: { fields: ['bits'], rows: ({ feedbackBits }) => (feedbackBits === undefined ? [] : [[feedbackBits]]) },
  regions: {
    fields: ['region', 'positions', ...CAPACITY_FIELDS],
    rows: (point) =>
      Object.entries(point.regions).flatMap(([name, { positions, capacity }]) =>
        capacityRows(point, capacity).map((row) => [name, positions, ...row]),
      ),
  },
  distributions: {
    fields: ['quantity', 'csit', 'probability', 'value'],
    rows: ({ distributions: all, users = {} }) =>
      [
        ...columns(all, { sinr_db: all.sinrDb, coupling_loss_db: all.couplingLossDb }),
        ...Object.entries(users).map(([mode, own]) => ({ names: ['user_rate_mbps', mode], values: own.quantilesMbps })),
      ].flatMap(({ names, values }) => values.map((value, index) => [...names, all.probabilities[index], value])),
  },
  map: {
    fields: ['quantity', 'csit', 'x_m', 'y_m', 'positions', 'value', 'value_per_sector'],
    rows(point) {
      const [{ map }, sectors] = [point, point.sectorsPerCell];
      return columns(map, { sinr_db: map.sinrDb }).flatMap(({ names, values }) =>
        values.map((value, index) => [
          ...[...names, map.x[index], map.y[index], map.positions[index]],
          ...[value, names[0] === 'capacity' ? value / sectors : undefined],
        ]),
      );
    },
  },
  serving: {
    fields: ['sector', 'site', 'x_m', 'y_m', 'boresight_deg', 'share', 'name', 'azimuth_deg'],
    rows: ({ layout, servingShares }) => {
      const names = sectorNames(layout);
      return layout.sites
        .flatMap(({ x, y, sectors }, site) => sectors.map((own) => ({ site, x, y, ...own })))
        .map(({ site, x, y, boresightDeg, azimuthDeg = fromCompass(boresightDeg) }, sector) => [
          sector,
          site,
          x,
          y,
          boresightDeg,
          servingShares[sector],
          names[sector],
          azimuthDeg,
        ]);
    },
  },
} satisfies Record<string, Table<SweepPoint>>;

export type CsvTable = keyof typeof TABLES;

/** These end with a column that says what they are of, where a reader could take them for more. */
const SCOPED: string[] = ['capacity', 'users', 'regions'];

export const CSV_TABLES = Object.fromEntries(
  Object.entries<Table<SweepPoint>>(TABLES).map(([name, table]) => [
    name,
    (result: Result | SweepResult, reader?: CsvReader): string => {
      const points = pointsOf(result);
      return tidyCsv(result, points, table, reader, SCOPED.includes(name) ? points.map((own) => scopeText([own])) : []);
    },
  ]),
);
