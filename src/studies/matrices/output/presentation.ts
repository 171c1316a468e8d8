import * as z from 'zod';
import type { Presentation } from '../../../output/presentation.js';
import { at, count } from '../../../output/stored.js';
import { FORMAT } from '../../capacity/result.js';
import { ratedAtSnr } from '../../link/output/presentation.js';
import type { SnrPoint } from '../../link/output/snr-table.js';
import { capacityCsv, curveTable } from '../../link/output/snr-table.js';
import type { MatricesResult } from '../matrices-result.js';

export const snrPointsOf = ({ points, snrDb, capacity }: MatricesResult): SnrPoint[] =>
  points ?? [{ at: { snr: `${snrDb} dB` }, snrDb: snrDb!, capacity: capacity! }];

/** What was read, and how. */
export function readingLines(report: MatricesResult): string[] {
  const { meanPowerDb, normalised } = report;
  const readings = (['channel', 'covariance', 'interference'] as const).flatMap((role) => {
    if (!report[role]) return [];
    const { file, variable, shape, axes } = report[role];
    const sizes = axes.flatMap((axis, at) =>
      axis === 'unused' ? [] : `${shape[at] ?? 1} ${role !== 'channel' && axis === 'tx' ? 'rx' : axis}`,
    );
    const doubt = role === 'channel' && report.axesAssumed ? ', an order that was assumed' : '';
    return [`Read the ${role} from ${variable ? `${variable} in ` : ''}${file} as ${sizes.join(' × ')}${doubt}`];
  });
  const power = meanPowerDb === undefined ? 'zero' : `${meanPowerDb.toFixed(2)} dB`;
  return [
    ...readings,
    `The mean power of an entry is ${power}, ${normalised ? 'normalised to 0 dB' : 'not normalised'}`,
  ];
}

const reading = z.object({ file: z.string(), shape: z.array(count), axes: z.array(z.string()) });

export const matricesPresentation: Presentation<MatricesResult> = {
  kind: 'matrices',
  format: FORMAT,
  schema: () =>
    z
      .object({ version: z.string(), channel: reading, meanPowerDb: z.number().optional() })
      .and(z.union([ratedAtSnr, z.object({ points: z.array(ratedAtSnr.extend({ at })).min(1) })])),
  text: (result) => [...readingLines(result), curveTable(snrPointsOf(result))].join('\n'),
  tables: { capacity: (result) => capacityCsv(snrPointsOf(result)) },
  figureNames: ['capacity'],
};
