import type { Drawn } from '../../../output/figures/html.js';
import { markup, page, tableMarkup } from '../../../output/figures/html.js';
import { closing, countText, longTable, notices } from '../../../output/figures/report-page.js';
import type { Drawing } from '../../../output/presentation.js';
import { shellWord } from '../../../output/shell.js';
import { pointsOf, titleOf } from '../../../output/swept-keys.js';
import { isSweepResult } from '../../../runtime/result.js';
import { BUILT_IN } from '../policy/choices.js';
import type { SystemOutcome } from '../results/result.js';
import { systemRunFigures } from './run-figures.js';
import { systemSubject } from './subject.js';
import { systemSweepFigures } from './sweep-figures.js';
import { PER_SECTOR, sectorTable, systemFindings, systemTables } from './tables.js';

/** Policies whose files share a name are numbered in a result. */
const NAMESAKE_NUMBER = / \(\d+\)$/;

/** The flags that name a result's policies. A result of the built-in rule alone has none. */
export function policyFlags(result: SystemOutcome): string[] {
  const points = pointsOf(result);
  const names = points.some(({ policy }) => policy) ? points.map(({ policy }) => policy?.name ?? BUILT_IN) : [];
  return [...new Set(names)].map((name) => `--policy ${shellWord(name.replace(NAMESAKE_NUMBER, ''))}`);
}

function systemReport(result: SystemOutcome, figures: Drawn[]): string {
  const userSlots = countText(pointsOf(result).reduce((total, point) => total + point.userSlots, 0));
  const sections = systemTables(result).map((table) => markup`<h2>${table.title}</h2>\n${longTable(table)}`);
  const sectors = !isSweepResult(result) && tableMarkup(sectorTable(result));
  return page(
    result.scenario.title ?? '5G NR at system level',
    markup`${notices(result.warnings, result.complete)}
<p>${systemSubject(result)}. ${PER_SECTOR}, from ${userSlots} user-slots. Only bits that were received correctly count.</p>
${systemFindings(result).map((finding) => markup`<p><b>${finding}</b></p>`)}
${sections}
${sectors && markup`<details><summary>Each sector’s figures</summary>${sectors}</details>`}
${closing(result, [isSweepResult(result) ? 'sweep' : 'run', ...policyFlags(result)].join(' '), figures)}`,
  );
}

export const systemDrawing: Drawing<SystemOutcome> = {
  figures: (result) => (isSweepResult(result) ? systemSweepFigures(result) : systemRunFigures(result)),
  context: (result) => ({
    subject: titleOf({ ...result, scenario: { title: result.scenario.title ?? systemSubject(result) } }),
  }),
  report: systemReport,
};
