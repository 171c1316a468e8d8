// What `mimocell capacity` prints, writes and draws.
import { capacityCsv } from '../studies/link/output/snr-table.js';
import type { MatricesResult } from '../studies/matrices/matrices-result.js';
import { curveTable, type CurveFormats } from './curve-output.js';

type Report = MatricesResult & Required<Pick<MatricesResult, 'points'>>;

function toJson({ points, ...rest }: Report): string {
  const [{ snrDb, capacity }] = points;
  return `${JSON.stringify({ ...rest, ...(points.length === 1 ? { snrDb, capacity } : { points }) }, null, 2)}\n`;
}

function toText(report: Report): string {
  const { meanPowerDb, normalised, points } = report;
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
    curveTable(points),
  ].join('\n');
}

/** A few hundred draws of unit variance have a mean power within this of 0 dB. */
const UNIT_POWER_DB = 0.5;

/** The factor on the channel's power is the SNR if both the noise and an entry have a power of 1. */
const factorIsSnr = ({ covariance, normalised, meanPowerDb = Infinity }: Report): boolean =>
  !covariance && (normalised || Math.abs(meanPowerDb) <= UNIT_POWER_DB);

export const CAPACITY_FORMATS: CurveFormats<Report> = {
  text: toText,
  json: toJson,
  csv: ({ points }) => capacityCsv(points),
  figure: async (report) =>
    (await import('../studies/link/output/link-figures.js')).storedLinkFigure(
      report.channel.file,
      report.points,
      factorIsSnr(report),
    ),
};
