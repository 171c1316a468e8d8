// What `capacity` and `link` share: a table against SNR, and the file of `--out`.
import { extname } from 'node:path';
import { InputError } from '../errors.js';
import type { SampleEstimate } from '../math/rate-sample.js';
import type { Figure } from '../output/figures/figure.js';
import { checkWritable, writeFileAtomic } from '../runtime/storage/files.node.js';
import { metricLabel } from '../studies/capacity/output/metrics.js';
import { snrEstimate, snrMetrics, snrModes, type SnrPoint } from '../studies/link/output/snr-table.js';
import { IMAGE_EXTENSIONS, imageMaker, namesImage, type FigureFlags } from './figure-flags.js';
import { printThenWrite } from './print.js';
import { columns } from './result-text.js';
import { finishDespiteSignals } from './signals.js';

export interface CurveFlags extends FigureFlags {
  json?: boolean;
}

export interface CurveFormats<Report> {
  text(report: Report): string;
  json(report: Report): string;
  csv(report: Report): string;
  tex?(report: Report): string;
  figure(report: Report): Promise<Figure>;
}

export const estimateText = ({ mean, halfWidth }: SampleEstimate): string =>
  mean.toFixed(4) + (halfWidth === undefined ? '' : ` ± ${halfWidth.toFixed(4)}`);

export function curveTable(points: SnrPoint[]): string {
  const [labels, metrics] = [[...Object.keys(points[0].at), 'csit'], snrMetrics(points[0])];
  const hasClosedForm = points.some(({ closedForm }) => closedForm);
  const head = [...labels, ...metrics.map((metric) => metricLabel(metric).toLowerCase())];
  const rows = points.flatMap((point) =>
    snrModes(point).map((mode) => [
      ...Object.values(point.at),
      mode,
      ...metrics.map((metric) => estimateText(snrEstimate(point, mode, metric))),
      ...(hasClosedForm ? [point.closedForm?.[mode]?.toFixed(4) ?? ''] : []),
    ]),
  );
  const table = columns([hasClosedForm ? [...head, 'closed form'] : head, ...rows], labels.length);
  return `Capacity in b/s/Hz per link, with 95 % intervals for independent snapshots\n\n${table}\n`;
}

export const tableExtensions = <Report>({ tex }: CurveFormats<Report>): string[] => [
  '.json',
  '.csv',
  ...(tex ? ['.tex'] : []),
];

/** @param extension One of `tableExtensions`. */
export const tableIn = <Report>(extension: string, formats: CurveFormats<Report>, report: Report): string =>
  formats[extension.slice(1) as 'json' | 'csv' | 'tex']!(report);

/** Checks the output before any work, and returns the function that delivers the report. */
export async function prepareCurveOutput<Report>(flags: CurveFlags, snrs: number, formats: CurveFormats<Report>) {
  const [{ json, out }, imageOf] = [flags, imageMaker(flags)];
  const [extension, known] = [extname(out ?? '').toLowerCase(), [...tableExtensions(formats), ...IMAGE_EXTENSIONS]];
  if (out !== undefined) {
    if (!known.includes(extension)) throw new InputError(`--out is ${out}. It must end in ${known.join(', ')}.`);
    if (snrs === 1 && namesImage(out))
      throw new InputError('A curve needs several values of --snr, such as --snr "0..30dB:5".');
    await checkWritable(out);
  }
  const contentOf = async (report: Report) =>
    namesImage(out) ? imageOf(await formats.figure(report)) : tableIn(extension, formats, report);
  async function write(report: Report): Promise<void> {
    if (out === undefined) {
      if (snrs > 1 && !json) console.error('To draw the curve, add --out curve.svg, curve.png or curve.pdf.');
      return;
    }
    await writeFileAtomic(out, await contentOf(report));
    console.error(`Wrote ${out}`);
  }
  return (report: Report): Promise<void> =>
    finishDespiteSignals(() => printThenWrite(formats[json ? 'json' : 'text'](report), () => write(report)));
}
