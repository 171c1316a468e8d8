import type { Drawn } from '../../../output/figures/html.js';
import { markup, page, tableMarkup } from '../../../output/figures/html.js';
import { closing, countText, longTable, notices } from '../../../output/figures/report-page.js';
import type { Drawing } from '../../../output/presentation.js';
import { pointsOf, titleOf } from '../../../output/swept-keys.js';
import { isSweepResult } from '../../../runtime/result.js';
import { frontFigure } from '../optimize/front-figure.js';
import { frontTable, verdictText } from '../optimize/optimum-table.js';
import type { Optimum } from '../optimize/optimum.js';
import type { Result, SweepResult } from '../result.js';
import { capacityTable } from './capacity-table.js';
import { cautious } from './cautious.js';
import { runFigures } from './run-figures.js';
import { cellUnit, commonSectors, currentWarnings, optimumScopeText, scopeText } from './scope.js';
import { sweepFigures } from './sweep-figures.js';
import { userTable } from './user-metrics.js';

function capacityReport(result: Result | SweepResult, figures: Drawn[]): string {
  const points = pointsOf(result);
  const users = userTable(result);
  const snapshots = countText(points.reduce((total, point) => total + point.snapshots, 0));
  const size = isSweepResult(result)
    ? `${countText(points.length)} points`
    : `${countText(result.positions)} positions`;
  return page(
    result.scenario.title ?? 'Downlink capacity',
    markup`${notices(currentWarnings(points), result.complete)}
<p>Capacity in ${cellUnit(commonSectors(points))}, with 95 % intervals, from ${snapshots} snapshots at ${size}. CSIT is what the
transmitter knows: nothing, the channel and the interference in full, or the channel and the interference's level on
each sub-band (LISIT) or over the band (VISIT); or, with limited feedback, a codebook's best entry or the
channel's long-term covariance. Gains are over no CSIT, paired on the same snapshots.</p>
${longTable(capacityTable(result))}
${users && markup`<h2>Users</h2>\n${longTable(users)}`}
${closing(result, isSweepResult(result) ? 'sweep' : 'run', figures)}`,
  );
}

export const capacityDrawing: Drawing<Result | SweepResult> = {
  figures: (result) => (isSweepResult(result) ? sweepFigures(result) : runFigures(result)),
  context: (result) => ({ subject: titleOf(result), scope: scopeText(pointsOf(result)) }),
  cautious: (result) => (isSweepResult(result) ? { ...result, points: result.points.map(cautious) } : cautious(result)),
  report: capacityReport,
};

function optimumReport(optimum: Optimum, figures: Drawn[]): string {
  return page(
    optimum.scenario.title ?? 'The best arrays',
    markup`${notices(optimum.warnings)}
<p>${verdictText(optimum)}</p>
<p>${countText(optimum.candidates.length)} candidates raced on shared random numbers. Each below is better than everything
cheaper, and was then estimated on fresh ones, with a 95 % interval.</p>
${tableMarkup(frontTable(optimum))}
${closing(optimum, 'optimize', figures)}`,
  );
}

export const optimumDrawing: Drawing<Optimum> = {
  figures: (optimum) => [frontFigure(optimum)],
  context: (optimum) => ({ subject: optimum.scenario.title, scope: optimumScopeText(optimum) }),
  report: optimumReport,
};
