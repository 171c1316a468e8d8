import { capacityTable } from '../studies/capacity/output/capacity-table.js';
import { pointsOf, titleOf } from '../studies/capacity/output/metrics.js';
import { cellUnit, commonSectors, scopeText } from '../studies/capacity/output/scope.js';
import { userTable } from '../studies/capacity/output/user-metrics.js';
import { systemSubject } from '../studies/nr/output/subject.js';
import { PER_SECTOR, systemFindings, systemTables } from '../studies/nr/output/tables.js';
import { isSystemOutcome, type SystemOutcome } from '../studies/nr/results/result.js';
import { latexTable } from './latex-tabular.js';
import { resultOtherThan, type StoredResult } from './stored-result.js';

function systemLatex(result: SystemOutcome): string {
  const subject = [titleOf(result), systemSubject(result)].filter(Boolean).join('. ');
  const captionOf = (title: string, index: number): string =>
    [`${title}: ${subject}. ${PER_SECTOR}.`, ...(index === 0 ? systemFindings(result) : [])].join(' ');
  return systemTables(result)
    .map((table, index) => latexTable(table, captionOf(table.title, index)))
    .join('');
}

/** The capacities and any users' rates, or a system-level result's figures, as LaTeX tables that need no package. */
export function toLatex(given: StoredResult): string {
  const result = resultOtherThan(['map', 'matrices', 'link', 'optimum'], given);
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
