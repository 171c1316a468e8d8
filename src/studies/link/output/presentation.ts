import * as z from 'zod';
import { counted, rounded } from '../../../math/numbers.js';
import { latexTable } from '../../../output/latex-table.js';
import type { Presentation } from '../../../output/presentation.js';
import { at, count } from '../../../output/stored.js';
import { columns } from '../../../output/text-table.js';
import { formatMeasure } from '../../../scenario/units.js';
import { byMode } from '../../capacity/output/stored.js';
import { FORMAT } from '../../capacity/result.js';
import { MODELS } from '../models.js';
import type { SingleLink, SingleLinkPoint, SingleLinkResult } from '../result.js';
import { curveTable, estimateText, linkCsv, snrTable } from './snr-table.js';

export function linkText(link: SingleLink): string {
  const { tx, rx, txCorrelation, rxCorrelation, kFactorDb, bandwidthHz, rmsDelaySeconds, angleSpreadsDeg } = link;
  const details = [
    Boolean(txCorrelation || rxCorrelation) && `correlation ${txCorrelation} at tx and ${rxCorrelation} at rx`,
    kFactorDb !== undefined && `K-factor ${kFactorDb} dB`,
    link.polarisation &&
      `${link.polarisation} ports ${link.txSpacingWavelengths} λ and ${link.rxSpacingWavelengths} λ apart`,
    bandwidthHz && `${counted(link.subbands, 'sub-band')} in ${formatMeasure('frequency', bandwidthHz)}`,
    rmsDelaySeconds !== undefined && `delay spread ${rounded(rmsDelaySeconds * 1e9, 3)} ns`,
    ...Object.entries(angleSpreadsDeg ?? {}).map(([name, degrees]) => `${name.toUpperCase()} ${degrees.toFixed(1)}°`),
  ];
  return [`${MODELS[link.model].label}, ${tx} tx × ${rx} rx`, ...details].filter(Boolean).join(', ');
}

function powersTable(points: SingleLinkPoint[]): string {
  const labels = [...Object.keys(points[0].at), 'eigenmode'];
  const rows = points.flatMap(({ at, powers }) =>
    powers!.map((share, mode) => [...Object.values(at), String(mode + 1), estimateText(share)]),
  );
  const table = columns([[...labels, 'share'], ...rows], labels.length);
  return `The mean share of the power that waterfilling gives each eigenmode, strongest first\n\n${table}\n`;
}

export const ratedAtSnr = z.object({
  snrDb: z.number(),
  capacity: byMode(z.object({ ergodic: z.object({ mean: z.number() }) })),
});

export const linkPresentation: Presentation<SingleLinkResult> = {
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
};
