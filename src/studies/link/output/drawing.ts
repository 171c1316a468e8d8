import type { Drawn } from '../../../output/figures/html.js';
import { figureMarkup, markup, page } from '../../../output/figures/html.js';
import { longTable, notices } from '../../../output/figures/report-page.js';
import type { Drawing } from '../../../output/presentation.js';
import type { SingleLinkResult } from '../result.js';
import { linkFigures } from './link-figures.js';
import { linkText } from './presentation.js';
import type { SnrPoint } from './snr-table.js';
import { snrTable } from './snr-table.js';

/** @param lines What the links are. */
export const curveReport = (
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
