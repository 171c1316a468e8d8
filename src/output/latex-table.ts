// Any table as LaTeX that needs no package, and that fits the page if it can.
import { least, sum } from 'd3-array';
import { formatInterval, plusMinus } from '../math/numbers.js';
import { latexText, withDefinitions } from './latex-text.js';
import type { TextTable } from './text-table.js';
import { isNumericColumn } from './text-table.js';

function cellText(cell: TextTable['rows'][number][number]): string {
  if (typeof cell !== 'object') return latexText(cell ?? '');
  if (cell.halfWidth === null) return latexText(plusMinus(cell));
  const { mean, halfWidth } = formatInterval({ mean: cell.mean, halfWidth: cell.halfWidth });
  return `$${mean} \\pm ${halfWidth}$`;
}

/** The width of the text in LaTeX's `article`, in points. */
const TEXT_POINTS = 345;

/** Ways to set a table, the roomiest first, with about the points that a character and the gap between columns then take. */
const SETTINGS = [
  { commands: [], character: 5, gap: 12, splitsHeadings: false },
  { commands: ['\\footnotesize', '\\setlength{\\tabcolsep}{3pt}'], character: 4.25, gap: 6, splitsHeadings: false },
  { commands: ['\\footnotesize', '\\setlength{\\tabcolsep}{3pt}'], character: 4.25, gap: 6, splitsHeadings: true },
  { commands: ['\\scriptsize', '\\setlength{\\tabcolsep}{2pt}'], character: 4, gap: 4, splitsHeadings: true },
];

const longest = (texts: string[]): number => Math.max(...texts.map(({ length }) => length));

/** In two lines, which are as even as its spaces allow. */
function splitHeading(heading: string): string[] {
  const splits = [...heading.matchAll(/ (?!%)/g)].map(({ index }) => [
    heading.slice(0, index),
    heading.slice(index + 1),
  ]);
  return least(splits, longest) ?? [heading];
}

/** The first setting in which a table fits the page, or else the tightest, with the lines of each heading. */
function fittedSetting({ head, rows }: TextTable) {
  const plain = (cell: TextTable['rows'][number][number] = '') => (typeof cell === 'string' ? cell : plusMinus(cell));
  const lengths = head.map((_, column) => longest(['', ...rows.map((row) => plain(row[column]))]));
  const settings = SETTINGS.map(({ commands, character, gap, splitsHeadings }) => {
    const headings = head.map((own, column) =>
      splitsHeadings && own.length > lengths[column] ? splitHeading(own) : [own],
    );
    const points = sum(headings, (lines, column) => gap + character * Math.max(longest(lines), lengths[column]));
    return { commands, headings, points };
  });
  return settings.find(({ points }) => points <= TEXT_POINTS) ?? settings.at(-1)!;
}

const headingText = (lines: string[]): string =>
  lines.length === 1
    ? latexText(lines[0])
    : `\\shortstack{${lines.map((line) => `\\strut ${latexText(line)}`).join('\\\\')}}`;

export function latexTable(table: TextTable, caption: string): string {
  const line = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  const { commands, headings } = fittedSetting(table);
  const latex = [
    '\\begin{table}',
    '  \\centering',
    '  \\setlength{\\belowcaptionskip}{6pt}',
    `  \\caption{${latexText(caption)}}`,
    ...commands.map((command) => `  ${command}`),
    `  \\begin{tabular}{${table.head.map((_, column) => (isNumericColumn(table, column) ? 'r' : 'l')).join('')}}`,
    '    \\hline',
    line(headings.map(headingText)),
    '    \\hline',
    ...table.rows.map((row) => line(row.map(cellText))),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
  return withDefinitions(latex);
}
