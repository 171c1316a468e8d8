// What `mimocell capacity` prints, writes and draws.
import type { LinkCapacity } from '../formats/channels/capacity.js';
import type { Reading } from '../formats/channels/choose.js';
import { capacityCsv } from '../formats/snr-table.js';
import { curveTable, type CurveFormats } from './curve-output.js';

interface Report extends Record<'snapshots' | 'subbands' | 'rx' | 'tx' | 'format', number> {
  channel: Reading;
  covariance?: Reading;
  interference?: Reading;
  /** Of an entry, as stored. There is none where all are zero. */
  meanPowerDb?: number;
  normalised: boolean;
  points: { at: { snr: string }; snrDb: number; capacity: LinkCapacity }[];
  version: string;
}

function toJson({ points, ...rest }: Report): string {
  const [{ snrDb, capacity }] = points;
  return `${JSON.stringify({ ...rest, ...(points.length === 1 ? { snrDb, capacity } : { points }) }, null, 2)}\n`;
}

function toText(report: Report): string {
  const { meanPowerDb, normalised, points } = report;
  const readings = (['channel', 'covariance', 'interference'] as const).flatMap((role) => {
    if (!report[role]) return [];
    const { file, variable, shape, axes } = report[role];
    const sizes = axes.map((axis, at) => `${shape[at] ?? 1} ${role !== 'channel' && axis === 'tx' ? 'rx' : axis}`);
    return [`Read the ${role} from ${variable ? `${variable} in ` : ''}${file} as ${sizes.join(' × ')}`];
  });
  const power = meanPowerDb === undefined ? 'zero' : `${meanPowerDb.toFixed(2)} dB`;
  return [
    ...readings,
    `The mean power of an entry is ${power}, ${normalised ? 'normalised to 0 dB' : 'not normalised'}`,
    curveTable(points),
  ].join('\n');
}

export const CAPACITY_FORMATS: CurveFormats<Report> = {
  text: toText,
  json: toJson,
  csv: ({ points }) => capacityCsv(points),
  figure: async ({ channel, normalised, points }) =>
    (await import('../figures/link-figures.js')).storedLinkFigure(channel.file, points, normalised),
};
