import Papa from 'papaparse';
import { InputError } from '../errors.js';
import type { Interval } from '../math/estimate.js';
import { fromCompass } from '../radio/geometry/earth.js';
import { sectorNames } from '../radio/model/sectors.js';
import { designName } from '../studies/capacity/optimize/optimum-table.js';
import type { Design, Optimum } from '../studies/capacity/optimize/optimum.js';
import { estimateOf, metricsOf, modesOf, percentGain, pointsOf, titleOf } from '../studies/capacity/output/metrics.js';
import { designSectors, scopeText } from '../studies/capacity/output/scope.js';
import { USER_METRICS } from '../studies/capacity/output/user-metrics.js';
import type { ByMode, Capacity, SweepPoint } from '../studies/capacity/result.js';
import { linkCsv } from '../studies/link/output/snr-table.js';
import { isSingleLinkResult } from '../studies/link/result.js';
import { SYSTEM_CSV_TABLES, systemCsvTables, type SystemCsvTable } from '../studies/nr/output/csv.js';
import { isSystemOutcome, type Outcome } from '../studies/nr/results/result.js';
import type { Cell, Table } from './csv-rows.js';
import { resultOtherThan, type StoredResult } from './stored-result.js';
import { sweptKeys, type Placed } from './swept-keys.js';

const SECTOR_FIELDS = ['sectors_per_cell', 'mean_per_sector', 'half_width_per_sector'];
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

const sectorCells = ({ mean, halfWidth }: Interval, sectors?: number): Cell[] =>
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
export const CSV_TABLES = Object.keys(TABLES) as CsvTable[];

/** These end with a column that says what they are of, where a reader could take them for more. */
const SCOPED: string[] = ['capacity', 'users', 'regions'];
const OPTIONAL: CsvTable[] = ['users', 'feedback'];

/** The tables that a result has. */
export const csvTablesOf = (result: Outcome): readonly (CsvTable | SystemCsvTable)[] =>
  isSystemOutcome(result)
    ? SYSTEM_CSV_TABLES
    : CSV_TABLES.filter(
        (name) => !OPTIONAL.includes(name) || pointsOf(result).some((point) => TABLES[name].rows(point).length),
      );

/** Text that a spreadsheet would run as a formula, and which therefore gets a leading apostrophe. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;

/** A program runs no formulas, so it gets users' text as it is. */
type CsvReader = 'spreadsheet' | 'program';

export const csvText = (rows: unknown[][], reader: CsvReader = 'spreadsheet'): string =>
  `${Papa.unparse(rows, { escapeFormulae: reader === 'spreadsheet' && FORMULA, newline: '\n' })}\n`;

/** @param scopes What each point's rows are of, for a last column. */
function tidyCsv<Point extends Placed>(
  result: Outcome,
  points: Point[],
  { fields, rows }: Table<Point>,
  reader?: CsvReader,
  scopes: string[] = [],
) {
  const title = titleOf(result);
  const leading: [string, (point: Placed) => Cell][] = title ? [['title', () => title]] : [];
  for (const { key, unit, valueAt } of sweptKeys(result)) {
    if (key !== 'title' || !title) leading.push([key, (point) => valueAt(point).number ?? valueAt(point).text]);
    if (unit) leading.push([`${key}.unit`, () => ({ λ: 'wavelengths', '°': 'degrees' })[unit] ?? unit]);
  }
  const names = leading.map(([name]) => (fields.includes(name) ? `${name}.swept` : name));
  const hasScope = scopes.some(Boolean);
  const data = points.flatMap((point, index) => {
    const cells = leading.map(([, cell]) => cell(point));
    return rows(point).map((row) => [...cells, ...row, ...(hasScope ? [scopes[index]] : [])]);
  });
  return csvText([[...names, ...fields, ...(hasScope ? ['scope'] : [])], ...data], reader);
}

function tableNamed<Own>(tables: Record<string, Own>, name: string): Own {
  if (Object.hasOwn(tables, name)) return tables[name];
  throw new InputError(`There is no table "${name}". The tables are ${Object.keys(tables).join(', ')}.`, 'table');
}

/**
 * One of a result's tables as tidy CSV. The default, `capacity`, has a row for each point, mode and metric, and so has
 * the one table of `link`. That of a system-level result, `system`, has a row for each point and figure. A swept
 * quantity is a column of plain numbers, with its unit in the next.
 */
export function toCsv(given: StoredResult, table?: CsvTable | SystemCsvTable): string {
  const result = resultOtherThan(['map', 'matrices', 'optimum'], given);
  return isSingleLinkResult(result) ? linkCsv(result) : csvOf(result, table);
}

/** `toCsv`, for a run or a sweep and a table's name that has not been checked. */
export function csvOf(result: Outcome, table: string = csvTablesOf(result)[0], reader?: CsvReader): string {
  if (isSystemOutcome(result))
    return tidyCsv(result, pointsOf(result), tableNamed(systemCsvTables(result), table), reader);
  const points = pointsOf(result);
  const scopes = SCOPED.includes(table) ? points.map((point) => scopeText([point])) : [];
  return tidyCsv(result, points, tableNamed<Table<SweepPoint>>(TABLES, table), reader, scopes);
}

/** A row for each candidate. Those on the front have their fresh estimates, and the others those of the race. */
export function optimumCsv(optimum: Optimum): string {
  const { candidates, front, best } = optimum;
  const keys = [...new Set(candidates.flatMap(({ at }) => Object.keys(at)))];
  const rows = candidates.map((candidate) => {
    const isSame = (other: Design): boolean => designName(other) === designName(candidate);
    const finalist = front.find(isSame);
    const { mean, halfWidth } = (finalist ?? candidate).estimate;
    const isTied = front.some(({ rivals }) => rivals.some(isSame));
    const place = isSame(best) ? 'best' : finalist ? 'front' : isTied ? 'tied' : 'beaten';
    return [
      ...keys.map((key) => candidate.at[key]),
      candidate.cost,
      place,
      mean,
      halfWidth,
      ...sectorCells({ mean, halfWidth }, designSectors(optimum, candidate)),
    ];
  });
  const head = [...keys, 'cost', 'place', 'mean', 'half_width', ...SECTOR_FIELDS];
  return csvText([head, ...rows]);
}
