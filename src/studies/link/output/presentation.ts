import * as z from 'zod';
import { counted } from '../../../math/numbers.js';
import { latexTable } from '../../../output/latex-table.js';
import type { Presentation } from '../../../output/presentation.js';
import { at, count } from '../../../output/stored.js';
import { FORMAT } from '../../../runtime/result.js';
import { byMode } from '../../capacity/output/stored.js';
import type { MatricesResult } from '../../matrices/matrices-result.js';
import type { SingleLinkResult } from '../result.js';
import { capacityCsv, curveTable, linkCsv, snrTable } from './snr-table.js';
import { linkText, powersTable, readingLines, snrPointsOf } from './text.js';

const ratedAtSnr = z.object({
  snrDb: z.number(),
  capacity: byMode(z.object({ ergodic: z.object({ mean: z.number() }) })),
});

const link: Presentation<SingleLinkResult> = {
  kind: 'link',
  format: FORMAT,
  schema: () =>
    z.object({
      version: z.string(),
      options: z.object({}),
      links: z.array(z.object({ model: z.string(), tx: count, rx: count })).min(1),
      points: z.array(ratedAtSnr.extend({ at })).min(1),
    }),
  text: ({ links, points, snapshots }) =>
    [
      ...links.map(linkText),
      `${counted(snapshots, 'snapshot')}${links.length > 1 ? ' of each' : ''}`,
      curveTable(points),
      ...(points[0].powers ? [powersTable(points)] : []),
    ].join('\n'),
  tables: { link: linkCsv },
  latex: ({ links, points }) =>
    latexTable(snrTable(points), `Capacity in b/s/Hz per link, with 95 % intervals: ${links.map(linkText).join('; ')}`),
  figureNames: ['capacity', 'powers'],
  drawing: async () => (await import('./drawing.js')).linkDrawing,
};

const reading = z.object({ file: z.string(), shape: z.array(count), axes: z.array(z.string()) });

const matrices: Presentation<MatricesResult> = {
  kind: 'matrices',
  format: FORMAT,
  schema: () =>
    z
      .object({ version: z.string(), channel: reading, meanPowerDb: z.number().optional() })
      .and(z.union([ratedAtSnr, z.object({ points: z.array(ratedAtSnr.extend({ at })).min(1) })])),
  text: (result) => [...readingLines(result), curveTable(snrPointsOf(result))].join('\n'),
  tables: { capacity: (result) => capacityCsv(snrPointsOf(result)) },
  figureNames: ['capacity'],
  drawing: async () => (await import('./drawing.js')).matricesDrawing,
};

export const PRESENTATIONS = [link, matrices];
