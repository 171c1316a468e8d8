import type { Result, SweepResult } from '../results/result.js';
import { capacityTable, isNumericColumn, type TextTable } from './capacity-table.js';
import { pointsOf, titleOf } from './metrics.js';
import { formatInterval } from './numbers.js';
import { cellUnit, commonSectors, scopeText } from './scope.js';
import { userTable } from './user-metrics.js';

const REPLACEMENTS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // In the default font encoding, a straight quote exists only in the typewriter face.
  '"': '\\texttt{\\char34}',
  // After a row's end, these would read as its optional arguments.
  '[': '{[}',
  '*': '{*}',
  '’': "'",
  λ: '$\\lambda$',
  '°': '$^\\circ$',
  '−': '$-$',
  '±': '$\\pm$',
  '×': '$\\times$',
};

const escapeLatex = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[\\~^<>|"[*’λ°−±×&%$#_{}]/g, (sign) => REPLACEMENTS[sign] ?? `\\${sign}`);

function cellText(cell: TextTable['rows'][number][number]): string {
  if (typeof cell !== 'object') return escapeLatex(cell ?? '');
  const { mean, halfWidth } = formatInterval(cell);
  return `$${mean} \\pm ${halfWidth}$`;
}

function tableText(table: TextTable, caption: string): string {
  const line = (cells: TextTable['rows'][number]): string => `    ${cells.map(cellText).join(' & ')} \\\\`;
  return [
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${escapeLatex(caption)}}`,
    `  \\begin{tabular}{${table.head.map((_, column) => (isNumericColumn(table, column) ? 'r' : 'l')).join('')}}`,
    '    \\hline',
    line(table.head),
    '    \\hline',
    ...table.rows.map(line),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
}

/** The capacities, and any users' rates, as LaTeX tables that need no package. */
export function toLatex(result: Result | SweepResult): string {
  const [title, users] = [titleOf(result) ?? 'Capacity', userTable(result)];
  const points = pointsOf(result);
  const [unit, scope] = [cellUnit(commonSectors(points)), scopeText(points)];
  const ending = `with 95 % intervals${scope && `: ${scope}`}`;
  return (
    tableText(capacityTable(result), `${title}, in ${unit}, ${ending}`) +
    (users ? tableText(users, `Rates of users, ${ending}`) : '')
  );
}
