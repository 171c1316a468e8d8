import * as z from 'zod';
import type { Presentation } from '../../../output/presentation.js';
import { count, estimate, numbers, provenance } from '../../../output/stored.js';
import { columns, tableText, wrapped } from '../../../output/text-table.js';
import type { CoverageMap } from '../result.js';
import { MAP_FORMAT } from '../result.js';
import { assumptionsText } from './assumptions.js';
import { gridText, networkTable, sectorsCsv, sectorTable } from './sector-tables.js';
import { serviceSentences, targetNames, targetTable } from './service.js';

/** Of a larger network, the terminal shows the sectors with the least coverage. */
const MOST_ROWS = 30;

function mapText(map: CoverageMap): string {
  const serving = map.sectors.filter(({ areaKm2 }) => areaKm2 > 0);
  const shown =
    serving.length > MOST_ROWS ? serving.toSorted((a, b) => a.coverage! - b.coverage!).slice(0, MOST_ROWS) : serving;
  const [network, sectors] = [networkTable(map), sectorTable(map, shown)];
  const lines = [
    `${map.scenario.title ? `${map.scenario.title}: ` : ''}${gridText(map)}.`,
    ...(map.demand ? [wrapped(serviceSentences(map).join(' '))] : []),
    ...(targetNames(map).length > 1 ? [tableText(targetTable(map))] : []),
    wrapped(assumptionsText(map)),
    columns([network.head, ...network.rows] as string[][], 1),
    ...(shown.length < serving.length
      ? [`The ${shown.length} sectors with the least coverage, of ${serving.length}:`]
      : []),
    columns(
      [sectors.head, ...sectors.rows] as string[][],
      (column) => column === 0 || column === sectors.head.length - 1,
    ),
  ];
  return `${lines.join('\n\n')}\n`;
}

const LAYERS = [
  ...['power', 'server', 'sinr', 'rate', 'coverage', 'targets', 'downlink', 'uplink'].flatMap((name) => [
    name,
    `${name}-difference`,
  ]),
  'loss',
  'rsrp',
  'ground',
  'gaps',
];

const mapped = z.object({
  scenario: provenance.scenario,
  sectors: z.array(z.object({ name: z.string(), position: numbers, interferers: z.array(z.object({})) })).min(1),
  network: z.object({
    coverage: estimate,
    sinrDb: estimate,
    rateMbps: estimate,
    sectorMbps: estimate,
    totalMbps: estimate,
  }),
  served: estimate.optional(),
  demand: z.object({ total: z.number(), served: z.number(), met: z.record(z.string(), z.number()) }).optional(),
});

export const MAP_PRESENTATION: Presentation<CoverageMap> = {
  kind: 'map',
  format: MAP_FORMAT,
  schema: () =>
    mapped.extend({
      version: z.string(),
      grid: z.object({ columns: count, rows: count, stepMetres: z.number() }),
      thresholds: z.object({ sinrDb: z.number() }),
      against: mapped.optional(),
      warnings: z.array(z.string()),
    }),
  text: mapText,
  tables: { sectors: sectorsCsv },
  figureNames: LAYERS,
  drawing: async () => (await import('./drawing.js')).mapDrawing,
  layers: {
    keys: ['layers', 'against.layers', 'change.layers', 'demand.layers', 'against.demand.layers'],
    files: [
      ...['map.json', 'map.kmz', 'sectors.csv', 'sectors.geojson', 'targets.geojson', 'demand.csv', 'report.html'],
      ...LAYERS.flatMap((name) => [`${name}.tif`, `${name}.svg`, `${name}.pdf`]),
    ],
    restore: async (stored, run) => (await import('./restore.js')).restoreLayers(stored, run),
  },
};

export const PRESENTATIONS = [MAP_PRESENTATION];
