// What a map says of its demand and its targets: in words, as tables, and as the areas that meet them.
import { contours } from 'd3-contour';
import { polygonContains } from 'd3-polygon';
import { scaleEstimate } from '../../../math/estimate.js';
import { grouped, percent, plusMinus, rounded, signed } from '../../../math/numbers.js';
import { csvText } from '../../../output/csv.js';
import type { TextTable } from '../../../output/text-table.js';
import { toParsed } from '../../../scenario/parsed.js';
import { centreOf } from '../grid.js';
import type { CoverageMap, MappedNetwork, NetworkDemand, TargetName } from '../result.js';
import { targetBit } from '../targets.js';
import { coverageRule, featureCollection } from './sector-tables.js';

export const TARGET_LABELS: Record<TargetName, string> = {
  rsrp: 'RSRP',
  downlink: 'Downlink',
  uplink: 'Uplink',
  coverage: 'Coverage',
};

export const targetNames = ({ demand }: MappedNetwork): TargetName[] => Object.keys(demand?.met ?? {}) as TargetName[];

/** In dBm and Mb/s. */
export function targetValues({ scenario }: Pick<MappedNetwork, 'scenario'>): Partial<Record<TargetName, number>> {
  const { rsrpDbm, downlinkBitsPerSecond: down, uplinkBitsPerSecond: up } = toParsed(scenario).targets;
  return { rsrp: rsrpDbm, downlink: down && down / 1e6, uplink: up && up / 1e6 };
}

export function targetText(map: Pick<CoverageMap, 'scenario' | 'thresholds'>, name: TargetName): string {
  if (name === 'coverage') return coverageRule(map);
  const value = signed(rounded(targetValues(map)[name]!, 5));
  return `${TARGET_LABELS[name]} ≥ ${value} ${name === 'rsrp' ? 'dBm' : 'Mb/s'}`;
}

/** Whole homes and people, unless the weights are small. */
export const amountText = (amount: number, { unit, total }: NetworkDemand): string =>
  unit === 'km²' || (total < 100 && !Number.isInteger(total))
    ? signed(rounded(amount, 3))
    : signed(grouped(Math.round(amount)));

/** Such as "8,412 of 9,100 homes (92.4 ± 0.6 %)". */
export const servedText = ({ served, demand }: MappedNetwork): string =>
  `${amountText(demand!.served, demand!)} of ${amountText(demand!.total, demand!)} ${demand!.unit} (${plusMinus(scaleEstimate(served!, 100))} %)`;

export function serviceSentences(map: CoverageMap): string[] {
  if (!map.demand) return [];
  const before = map.against?.demand ? `, where before it served ${servedText(map.against)}` : '';
  const targets = targetNames(map).map((name) => targetText(map, name));
  const chance = percent(map.demand.probability);
  return [
    `The network serves ${servedText(map)}${before}.`,
    `A place is served if ${targets.length > 1 ? 'each of these holds' : 'this holds'} with a chance of ${chance} or more: ${targets.join(', ')}.`,
    ...targets
      .filter((_, at) => Object.values(map.demand!.met)[at] === 0)
      .map((own) => `None of the demand meets ${own}, so that target may be out of reach.`),
  ];
}

/** For each target, how much of the demand meets it and misses it. */
export function targetTable(map: CoverageMap): TextTable {
  const [demand, before] = [map.demand!, map.against?.demand];
  const cell = (share?: number): string => (share === undefined ? '' : (100 * share).toFixed(1));
  const row = (label: string, share: number, former?: number): string[] => [
    label,
    ...(before ? [cell(former)] : []),
    cell(share),
    amountText(Math.max(1 - share, 0) * demand.total, demand),
  ];
  const rows = targetNames(map).map((name) => row(targetText(map, name), demand.met[name]!, before?.met[name]));
  return {
    head: ['Target', ...(before ? ['Met before (%)'] : []), 'Met (%)', `Missed (${demand.unit})`],
    rows: rows.length > 1 ? [...rows, row('All together', map.served!.mean, map.against?.served?.mean)] : rows,
  };
}

const failedText = (network: MappedNetwork, failed: number): string =>
  targetNames(network)
    .filter((name) => failed & targetBit(name))
    .join(' ');

/** A row for each point of the demand in the studied area. */
export function demandCsv(map: CoverageMap): string {
  const { scenario, sectors, demand, against } = map;
  const { demandFile, listedSites } = toParsed(scenario);
  const [{ places, weights, names }, layers] = [demandFile!, demand!.layers!];
  const before = against?.demand?.layers;
  const hasBefore = before?.point.length === layers.point.length && against!.scenario.demand === scenario.demand;
  const axes = listedSites && 'latitude' in listedSites[0] ? ['latitude', 'longitude'] : ['x_m', 'y_m'];
  const figures = ['loss', 'rsrp', 'sinr', 'downlink', 'uplink', 'chance'] as const;
  const head = ['loss_db', 'rsrp_dbm', 'sinr_db', 'downlink_mbps', 'uplink_mbps', 'chance', 'served', 'fails'];
  const rows = Array.from(layers.point, (index, at) => [
    ...[names?.[index] ?? index + 1, places[2 * index], places[2 * index + 1], weights[index]],
    sectors[layers.server[at]].name,
    ...figures.map((name) => rounded(layers[name]![at], 5)),
    ...[Number(layers.targets![at] === 0), failedText(map, layers.targets![at])],
    ...(hasBefore ? [Number(before.targets![at] === 0)] : []),
  ]);
  return csvText([['name', ...axes, 'weight', 'server', ...head, ...(hasBefore ? ['served_before'] : [])], ...rows]);
}

/** The polygons of a larger map follow every second or third pixel, and so on. */
const MOST_POLYGON_SIDE = 1000;

/** A feature for the studied area that meets each target, and one for that which meets all. */
export function targetsGeoJson(map: CoverageMap): string {
  const { grid, outline, layers } = map;
  const stride = Math.ceil(Math.max(grid.columns, grid.rows) / MOST_POLYGON_SIDE);
  const [columns, rows] = [grid.columns, grid.rows].map((side) => Math.ceil(side / stride));
  const failed = Array.from({ length: columns * rows }, (_, at) => {
    const [column, row] = [stride * (at % columns), stride * Math.floor(at / columns)];
    const isStudied = !outline || polygonContains(outline, centreOf(grid, column, row));
    return isStudied ? layers.targets![row * grid.columns + column] : ~0;
  });
  const positionOf = ([x, y]: number[]): number[] =>
    centreOf(grid, Math.min(stride * x, grid.columns) - 0.5, Math.min(stride * y, grid.rows) - 0.5).map((value) =>
      rounded(value, 10),
    );
  function featureOf(target: string, rule: string, bits: number) {
    const met = failed.map((own) => Number(!(own & bits)));
    const { coordinates } = contours().size([columns, rows]).smooth(false).contour(met, 0.5);
    return {
      type: 'Feature',
      geometry: {
        type: 'MultiPolygon',
        coordinates: coordinates.map((rings) => rings.map((ring) => ring.map(positionOf))),
      },
      properties: { target, rule, probability: map.demand!.probability },
    };
  }
  const names = targetNames(map);
  const each = names.length > 1 ? names.map((name) => featureOf(name, targetText(map, name), targetBit(name))) : [];
  return featureCollection(grid, [
    featureOf('all', names.map((name) => targetText(map, name)).join(', '), ~0),
    ...each,
  ]);
}
