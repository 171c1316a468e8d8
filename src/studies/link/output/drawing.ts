import type { Drawn } from '../../../output/figures/html.js';
import { figureMarkup, markup, page } from '../../../output/figures/html.js';
import { longTable, notices } from '../../../output/figures/report-page.js';
import type { Drawing } from '../../../output/presentation.js';
import type { MatricesResult } from '../../matrices/matrices-result.js';
import type { SingleLinkResult } from '../result.js';
import { linkFigures, storedLinkFigure } from './link-figures.js';
import type { SnrPoint } from './snr-table.js';
import { snrTable } from './snr-table.js';
import { linkText, readingLines, snrPointsOf } from './text.js';

/** @param lines What the links are. */
const curveReport = (
  lines: string[],
  points: SnrPoint[],
  { warnings, version }: { warnings?: string[]; version: string },
  figures: Drawn[],
) =>
  page(
    'Capacity of a link',
    markup`${notices(warnings)}
${lines.map((line) => markup`<p>${line}.</p>`)}
<p>Capacity in b/s/Hz per link, with 95 % intervals for independent snapshots.</p>
${longTable(snrTable(points))}
<h2>Figures</h2>
${figures.map(figureMarkup)}
<footer>mimocell ${version}</footer>`,
  );

export const linkDrawing: Drawing<SingleLinkResult> = {
  figures: linkFigures,
  report: (result, figures) => curveReport(result.links.map(linkText), result.points, result, figures),
};

/** A few hundred draws of unit variance have a mean power within this of 0 dB. */
const UNIT_POWER_DB = 0.5;

/** The factor on the channel's power is the SNR if both the noise and an entry have a power of 1. */
const factorIsSnr = ({ covariance, normalised, meanPowerDb = Infinity }: MatricesResult): boolean =>
  !covariance && (normalised || Math.abs(meanPowerDb) <= UNIT_POWER_DB);

export const matricesDrawing: Drawing<MatricesResult> = {
  figures: (result) => [storedLinkFigure(result.channel.file, snrPointsOf(result), factorIsSnr(result))],
  report: (result, figures) => curveReport(readingLines(result), snrPointsOf(result), result, figures),
};
