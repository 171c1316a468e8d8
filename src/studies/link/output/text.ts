// The results of `link` and of `capacity`, in words.
import { counted, rounded } from '../../../math/numbers.js';
import { columns } from '../../../output/text-table.js';
import { formatMeasure } from '../../../scenario/units.js';
import type { MatricesResult } from '../../matrices/matrices-result.js';
import { MODELS } from '../models.js';
import type { SingleLink, SingleLinkPoint } from '../result.js';
import type { SnrPoint } from './snr-table.js';
import { estimateText } from './snr-table.js';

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

export function powersTable(points: SingleLinkPoint[]): string {
  const labels = [...Object.keys(points[0].at), 'eigenmode'];
  const rows = points.flatMap(({ at, powers }) =>
    powers!.map((share, mode) => [...Object.values(at), String(mode + 1), estimateText(share)]),
  );
  const table = columns([[...labels, 'share'], ...rows], labels.length);
  return `The mean share of the power that waterfilling gives each eigenmode, strongest first\n\n${table}\n`;
}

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
