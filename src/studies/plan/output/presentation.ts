import * as z from 'zod';
import type { Presentation } from '../../../output/presentation.js';
import { estimate } from '../../../output/stored.js';
import { tableText, wrapped } from '../../../output/text-table.js';
import { MAP_PRESENTATION } from '../../map/output/presentation.js';
import { sectorsCsv } from '../../map/output/sector-tables.js';
import { targetTable } from '../../map/output/service.js';
import { PLAN_FORMAT, PLAN_LAYERS, type PlanResult } from '../result.js';
import { changesCsv, changesTable, planSentences } from './tables.js';

function planText(result: PlanResult): string {
  const changes = result.changes.length > 0 ? [tableText(changesTable(result))] : [];
  return `${[wrapped(planSentences(result).join(' ')), ...changes, tableText(targetTable(result.map))].join('\n\n')}\n`;
}

const FIGURES = [...PLAN_LAYERS.flatMap((name) => [`${name}-before`, `${name}-after`]), 'targets-difference'];

const values = z.record(z.string(), z.number());

const plan: Presentation<PlanResult> = {
  kind: 'plan',
  format: PLAN_FORMAT,
  schema: () =>
    z.object({
      version: z.string(),
      changes: z.array(z.object({ name: z.string(), site: z.string(), from: values, to: values, gain: z.number() })),
      gain: estimate,
      map: MAP_PRESENTATION.schema().and(z.object({ served: estimate, demand: z.object({ met: values }) })),
      warnings: z.array(z.string()),
    }),
  text: planText,
  tables: { changes: changesCsv, sectors: ({ map }, reader) => sectorsCsv(map, reader) },
  figureNames: FIGURES,
  drawing: async () => (await import('./drawing.js')).planDrawing,
  layers: {
    keys: MAP_PRESENTATION.layers!.keys.map((key) => `map.${key}`),
    files: [
      ...['plan.json', 'changes.csv', 'sectors.csv', 'sectors.geojson', 'targets.geojson', 'demand.csv', 'report.html'],
      ...FIGURES.flatMap((name) => [`${name}.tif`, `${name}.svg`, `${name}.pdf`]),
    ],
    restore: async (stored, run) => ({ ...stored, map: await MAP_PRESENTATION.layers!.restore(stored.map, run) }),
  },
};

export const PRESENTATIONS = [plan];
