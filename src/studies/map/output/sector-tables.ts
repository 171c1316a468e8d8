// A map's figures as CSV, GeoJSON, JSON and tables to read.
import { scaleEstimate, type Estimate } from '../../../math/estimate.js';
import { plusMinus, rounded, signed } from '../../../math/numbers.js';
import { wrapDeg } from '../../../math/portable-math.js';
import type { CsvReader } from '../../../output/csv.js';
import { csvText } from '../../../output/csv.js';
import type { TextTable } from '../../../output/text-table.js';
import type { CoverageMap, MapGrid, NetworkFigures, SectorFigures } from '../result.js';
import { hasTargetsOrDemand } from '../targets.js';

const short = (value?: number): number | undefined => (value === undefined ? undefined : rounded(value, 6));

/** A sector's row, by the names of its columns. */
function rowOf(sector: SectorFigures, { unit }: MapGrid, before?: SectorFigures[]) {
  const {
    position: [east, north],
    capacityMbps,
    interferers,
    load,
    demand,
  } = sector;
  const former = before?.find(({ name }) => name === sector.name);
  return {
    index: sector.index,
    name: sector.name,
    site: sector.site,
    azimuth_deg: sector.azimuthDeg,
    ...(unit === 'degrees' ? { latitude: north, longitude: rounded(wrapDeg(east), 12) } : { x_m: east, y_m: north }),
    height_m: sector.heightMetres,
    tilt_deg: sector.tiltDeg,
    electrical_tilt_deg: sector.electricalTiltDeg,
    antenna: sector.antenna,
    power_dbm: short(sector.powerDbm),
    gain_dbi: sector.gainDbi,
    area_km2: short(sector.areaKm2),
    capacity_mbps: short(capacityMbps?.mean),
    capacity_half_width: short(capacityMbps?.halfWidth),
    sinr_db: short(sector.sinrDb),
    coverage: short(sector.coverage),
    ...Object.fromEntries(
      [0, 1, 2].flatMap((rank) => [
        [`interferer_${rank + 1}`, interferers[rank]?.name],
        [`interferer_${rank + 1}_share`, short(interferers[rank]?.share)],
      ]),
    ),
    ...(demand && {
      demand: short(demand.total),
      demand_share: short(demand.share),
      demand_served: short(demand.served),
      downlink_mbps: short(demand.downlinkMbps),
      uplink_mbps: short(demand.uplinkMbps),
      demand_carried_mbps: short(demand.carriedMbps),
    }),
    ...(load && {
      users: short(load.users),
      carried_mbps: short(load.mbps.mean),
      resource_use: short(load.resourceUse.mean),
    }),
    ...(before && { area_km2_before: short(former?.areaKm2), capacity_mbps_before: short(former?.capacityMbps?.mean) }),
    ...(before?.[0].load && {
      carried_mbps_before: short(former?.load?.mbps.mean),
      resource_use_before: short(former?.load?.resourceUse.mean),
    }),
  };
}

const rowsOf = ({ sectors, grid, against }: CoverageMap) =>
  sectors.map((sector) => rowOf(sector, grid, against?.sectors));

export function sectorsCsv(map: CoverageMap, reader?: CsvReader): string {
  const rows = rowsOf(map);
  return csvText([Object.keys(rows[0]), ...rows.map((row) => Object.values(row))], reader);
}

/** Readers take GeoJSON for degrees, unless it names another system as files did before RFC 7946. */
const LOCAL_METRES = { type: 'name', properties: { name: 'LOCAL_CS["Sites in metres",UNIT["metre",1]]' } };

export const featureCollection = ({ unit }: MapGrid, features: object[]): string =>
  `${JSON.stringify({ type: 'FeatureCollection', ...(unit === 'metres' && { crs: LOCAL_METRES }), features })}\n`;

/** A point for each sector, with the columns of the CSV file as its properties. */
export function sectorsGeoJson(map: CoverageMap): string {
  const features = rowsOf(map).map((row) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: 'x_m' in row ? [row.x_m, row.y_m] : [row.longitude, row.latitude] },
    properties: row,
  }));
  return featureCollection(map.grid, features);
}

export const coverageRule = ({ thresholds: { sinrDb, powerDbm } }: Pick<CoverageMap, 'thresholds'>): string =>
  `SINR ≥ ${signed(sinrDb)} dB${powerDbm === undefined ? '' : ` and power ≥ ${signed(rounded(powerDbm, 5))} dBm`}`;

export const gridText = ({ grid, areaKm2, outline }: CoverageMap): string =>
  `${grid.columns} × ${grid.rows} pixels of ${grid.stepMetres} m, and ${rounded(areaKm2, 3)} km²${outline ? ' in network.area' : ''}`;

/** The network's figures, and with another scenario its figures and the paired change. */
export function networkTable(map: CoverageMap): TextTable {
  const figures: [keyof NetworkFigures, string, number][] = [
    ['coverage', `Coverage, ${coverageRule(map)} (%)`, 100],
    ['sinrDb', 'Mean SINR (dB)', 1],
    ['rateMbps', 'Mean rate of a link (Mb/s)', 1],
    ['sectorMbps', 'Mean capacity of a sector (Mb/s)', 1],
    ['totalMbps', 'Total capacity (Mb/s)', 1],
  ];
  const networks = map.against ? [map.against, map] : [map];
  const withSign = (change: Estimate): string => `${plusMinus(change).startsWith('−') ? '' : '+'}${plusMinus(change)}`;
  const serving = networks.map(({ sectors }) => sectors.filter(({ areaKm2 }) => areaKm2 > 0).length);
  return {
    head: map.against ? ['', 'Before', 'After', 'Change'] : ['', 'Network'],
    rows: [
      ...figures.map(([name, label, factor]) => [
        label,
        ...networks.map(({ network }) => plusMinus(scaleEstimate(network[name], factor))),
        ...(map.change ? [withSign(scaleEstimate(map.change.network[name], factor))] : []),
      ]),
      ...(networks.every(({ served }) => served)
        ? [
            [
              'Demand served (%)',
              ...networks.map(({ served }) => plusMinus(scaleEstimate(served!, 100))),
              ...(map.change?.served ? [withSign(scaleEstimate(map.change.served, 100))] : []),
            ],
          ]
        : []),
      [
        'Sectors that serve',
        ...serving.map(String),
        ...(map.against
          ? [serving[1] < serving[0] ? signed(serving[1] - serving[0]) : `+${serving[1] - serving[0]}`]
          : []),
      ],
    ],
  };
}

export function sectorTable({ sectors, against, scenario }: CoverageMap, shown = sectors): TextTable {
  const fixed = (value: number | undefined, digits: number): string =>
    value === undefined ? '' : signed(value.toFixed(digits));
  const former = (name: string) => against!.sectors.find((own) => own.name === name);
  const hasDemand = sectors[0].demand !== undefined && hasTargetsOrDemand({ scenario });
  const rows = shown.map(({ name, azimuthDeg, areaKm2, capacityMbps, sinrDb, coverage, interferers, load, demand }) => [
    name,
    `${rounded(azimuthDeg, 5)}°`,
    String(rounded(areaKm2, 3)),
    fixed(capacityMbps?.mean, 1),
    ...(against ? [former(name) ? fixed(former(name)!.capacityMbps?.mean, 1) : 'new'] : []),
    fixed(sinrDb, 1),
    fixed(coverage && 100 * coverage, 1),
    ...(hasDemand
      ? [
          fixed(100 * demand!.share, 1),
          fixed(demand!.total > 0 ? (100 * demand!.served) / demand!.total : undefined, 1),
        ]
      : []),
    ...(demand ? [fixed(demand.downlinkMbps, 1)] : []),
    ...(load ? [fixed(load.users, 1), fixed(load.mbps.mean, 1), fixed(100 * load.resourceUse.mean, 0)] : []),
    interferers.map((own) => `${own.name} (${Math.round(100 * own.share)} %)`).join(', '),
  ]);
  const gone = (against?.sectors ?? []).filter(({ name }) => !sectors.some((own) => own.name === name));
  for (const { name, azimuthDeg, capacityMbps } of gone) {
    const cells = [name, `${rounded(azimuthDeg, 5)}°`, '0', 'off', fixed(capacityMbps?.mean, 1)];
    rows.push(rows[0].map((_, column) => cells[column] ?? ''));
  }
  return {
    head: [
      'Sector',
      'Azimuth',
      'Area (km²)',
      'Capacity (Mb/s)',
      ...(against ? ['Before'] : []),
      'SINR (dB)',
      'Coverage (%)',
      ...(hasDemand ? ['Demand (%)', 'Served (%)'] : []),
      ...(sectors[0].demand ? ['Downlink (Mb/s)'] : []),
      ...(sectors[0].load ? ['Users', 'Carried (Mb/s)', 'PRBs used (%)'] : []),
      'Worst interferers',
    ],
    rows,
  };
}
