// What `mimocell capacity` prints, writes and draws.
import { extname } from 'node:path';
import { InputError } from '../errors.js';
import type { LinkCapacity } from '../formats/channels/capacity.js';
import type { Reading } from '../formats/channels/choose.js';
import type { SampleEstimate } from '../formats/channels/rate-sample.js';
import { metricLabel, MODE_LABELS } from '../formats/metrics.js';
import { CSIT_MODES } from '../model/setup.js';
import { checkWritable, writeFileAtomic } from '../storage/files.node.js';
import { printThenWrite } from './print.js';
import { columns } from './result-text.js';
import { finishDespiteSignals } from './signals.js';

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

const metricsOf = ({ points }: Report): string[] => ['ergodic', ...Object.keys(points[0].capacity.none.outage)];
const estimateOf = ({ ergodic, outage }: LinkCapacity['none'], metric: string): SampleEstimate =>
  outage[metric] ?? ergodic;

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
  const cell = ({ mean, halfWidth }: SampleEstimate) =>
    mean.toFixed(4) + (halfWidth === undefined ? '' : ` ± ${halfWidth.toFixed(4)}`);
  const rows = points.flatMap(({ at, capacity }) =>
    CSIT_MODES.map((mode) => [
      at.snr,
      mode,
      ...metricsOf(report).map((metric) => cell(estimateOf(capacity[mode], metric))),
    ]),
  );
  return [
    ...readings,
    `The mean power of an entry is ${power}, ${normalised ? 'normalised to 0 dB' : 'not normalised'}`,
    'Capacity in b/s/Hz per link, with 95 % intervals for independent snapshots\n',
    `${columns([['snr', 'csit', ...metricsOf(report).map((metric) => metricLabel(metric).toLowerCase())], ...rows], 2)}\n`,
  ].join('\n');
}

function toCsv(report: Report): string {
  const rows = report.points.flatMap(({ snrDb, capacity }) =>
    CSIT_MODES.flatMap((mode) =>
      metricsOf(report).map((metric) => {
        const { mean, halfWidth } = estimateOf(capacity[mode], metric);
        return [snrDb, mode, ...(metric === 'ergodic' ? [metric, ''] : ['outage', metric]), mean, halfWidth].join();
      }),
    ),
  );
  return `snr_db,csit,metric,outage,mean,half_width\n${rows.join('\n')}\n`;
}

async function toSvg(report: Report): Promise<string> {
  const figures = await import('../figures/index.node.js');
  const panels = metricsOf(report).map((metric) =>
    figures.curvePanel({
      title: metricLabel(metric),
      x: { label: report.normalised ? 'SNR (dB)' : 'Gain on the stored power (dB)' },
      y: { label: 'Link capacity (b/s/Hz)', zero: true },
      series: CSIT_MODES.map((mode) => ({
        label: MODE_LABELS[mode],
        points: report.points.map(({ snrDb, capacity }) => ({ x: snrDb, ...estimateOf(capacity[mode], metric) })),
      })),
    }),
  );
  return figures.toSvg({ name: 'capacity', title: `Capacity of ${report.channel.file}`, panels });
}

const FILE_FORMATS: Record<string, (report: Report) => string | Promise<string | Uint8Array>> = {
  '.json': toJson,
  '.csv': toCsv,
  '.svg': toSvg,
  '.png': async (report) => (await import('../figures/index.node.js')).toPng(await toSvg(report)),
};

/** Checks the output before any work, and returns the function that delivers the report. */
export async function prepareCapacityOutput({ json, out }: { json?: boolean; out?: string }, points: number) {
  const extension = extname(out ?? '').toLowerCase();
  if (out !== undefined) {
    if (!FILE_FORMATS[extension])
      throw new InputError(`--out is ${out}. It must end in ${Object.keys(FILE_FORMATS).join(', ')}.`);
    if (points === 1 && ['.svg', '.png'].includes(extension)) {
      throw new InputError('A curve needs several values of --snr, such as --snr "0..30dB:5".');
    }
    await checkWritable(out);
  }
  async function write(report: Report): Promise<void> {
    if (out === undefined) {
      if (points > 1 && !json) console.error('To draw the curve, add --out curve.svg or --out curve.png.');
      return;
    }
    await writeFileAtomic(out, await FILE_FORMATS[extension](report));
    console.error(`Wrote ${out}`);
  }
  return (report: Report): Promise<void> =>
    finishDespiteSignals(() => printThenWrite(json ? toJson(report) : toText(report), () => write(report)));
}
