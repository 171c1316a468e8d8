// `mimocell link`: from its flags to a report.
import { counted, rounded } from '../math/numbers.js';
import { latexTable } from '../output/latex-tabular.js';
import { flagOf } from '../scenario/option-reader.js';
import { formatMeasure } from '../scenario/units.js';
import { MODELS } from '../studies/link/models.js';
import { checkedLinkJob, LINK_OPTIONS, type SingleLinkOptions } from '../studies/link/options.js';
import { linkCsv, snrTable } from '../studies/link/output/snr-table.js';
import type { SingleLink, SingleLinkPoint, SingleLinkResult } from '../studies/link/result.js';
import { LINK } from '../studies/link/study.js';
import { curveTable, estimateText, prepareCurveOutput, type CurveFlags, type CurveFormats } from './curve-output.js';
import { checkNotOverwritten, inputIfAny } from './inputs.js';
import { columns } from './result-text.js';
import { carryOutSpec, type RunFlags } from './simulation.js';

export type LinkFlags = SingleLinkOptions & CurveFlags & RunFlags;

function linkText(link: SingleLink): string {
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

export const LINK_FORMATS: CurveFormats<SingleLinkResult> = {
  text: ({ links, points, snapshots }) =>
    [
      ...links.map(linkText),
      `${counted(snapshots, 'snapshot')}${links.length > 1 ? ' of each' : ''}`,
      curveTable(points),
      ...(points[0].powers ? [powersTable(points)] : []),
    ].join('\n'),
  json: (result) => `${JSON.stringify(result, null, 2)}\n`,
  csv: linkCsv,
  tex: ({ links, points }) =>
    latexTable(snrTable(points), `Capacity in b/s/Hz per link, with 95 % intervals: ${links.map(linkText).join('; ')}`),
  figure: async (result) => (await import('../studies/link/output/link-figures.js')).linkFigures(result).at(-1)!,
};

export async function runLink(flags: LinkFlags): Promise<void> {
  const job = checkedLinkJob(Object.fromEntries(LINK_OPTIONS.map((name) => [name, flags[name]])), flagOf);
  async function prepare() {
    await checkNotOverwritten('--out', flags.out, inputIfAny('checkpoint', flags.checkpoint));
    return prepareCurveOutput(flags, job.snrsDb.length, LINK_FORMATS);
  }
  await carryOutSpec(LINK.parse(job), flags, { inputs: [], prepare });
}
