import type { Result, SweepResult } from '../results/result.js';
import {
  isSystemOutcome,
  type Outcome,
  type SystemOutcome,
  type SystemResult,
  type SystemSweepResult,
} from '../results/system-result.js';
import { capacityTable } from './capacity-table.js';
import { latexTable } from './latex-tabular.js';
import { pointsOf, titleOf } from './metrics.js';
import { cellUnit, commonSectors, scopeText } from './scope.js';
import { PER_SECTOR, systemFindings, systemSubject, systemTables } from './system-tables.js';
import { userTable } from './user-metrics.js';

function systemLatex(result: SystemOutcome): string {
  const subject = [titleOf(result), systemSubject(result)].filter(Boolean).join('. ');
  const captionOf = (title: string, index: number): string =>
    [`${title}: ${subject}. ${PER_SECTOR}.`, ...(index === 0 ? systemFindings(result) : [])].join(' ');
  return systemTables(result)
    .map((table, index) => latexTable(table, captionOf(table.title, index)))
    .join('');
}

/** A system-level result's figures, as LaTeX tables that need no package. */
export function toLatex(result: SystemResult | SystemSweepResult): string;
/** The capacities, and any users' rates, as LaTeX tables that need no package. */
export function toLatex(result: Result | SweepResult): string;
export function toLatex(result: Outcome): string {
  return latexOf(result);
}

/** `toLatex`, for a result of either engine. */
export function latexOf(result: Outcome): string {
  if (isSystemOutcome(result)) return systemLatex(result);
  const [title, users] = [titleOf(result) ?? 'Capacity', userTable(result)];
  const points = pointsOf(result);
  const [unit, scope] = [cellUnit(commonSectors(points)), scopeText(points)];
  const ending = `with 95 % intervals${scope && `: ${scope}`}`;
  return (
    latexTable(capacityTable(result), `${title}, in ${unit}, ${ending}`) +
    (users ? latexTable(users, `Rates of users, ${ending}`) : '')
  );
}
