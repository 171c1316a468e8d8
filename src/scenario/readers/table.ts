// A table within a sheet: its header, below any titles, and its rows, without comments, units and totals.
import { quote } from '../keys.js';
import { checkQuotes } from './broken-rows.js';
import { splitHeading, UNITS, type Column } from './heading.js';
import { faultAt, HEADER_ROWS, placeOf, sheetsOfText, type Row, type Sheet } from './sheet.js';
import { englishWords } from './vocabulary.js';

export interface Table<Name extends string> {
  columns: Partial<Record<Name, Column>>;
  header: string[];
  rows: Row[];
  delimiter?: string;
  /** Remarks on how it was read. */
  notes: string[];
  /** Those that a reader of the result must see. */
  warnings: string[];
  sheet: Sheet;
  hasUnitRow: boolean;
}

const MOST_COLUMNS = 2000;
const SUMMARY = /^((grand |sub)?totals?|sum|average|mean)\b|^(合计|总计|合計|합계|итого|всего)/i;
/** Three cells of a row, under any delimiter, with two numbers among them. */
const CELLS_RUN_TOGETHER = /[,;|\t] ?-?\d[^,;|\t]*[,;|\t] ?-?\d|\d\.\d+ +-?\d+\.\d/;

export interface Search<Name extends string> {
  /**
   * Each column's headings, the likeliest first. They are tried on a heading's name, with and without its spaces, and
   * on all its words run together. A heading goes to the first column that it fits.
   */
  headings: Record<Name, RegExp[]>;
  /** Whether a row with these columns is the header. */
  suffice(columns: Table<Name>['columns']): unknown;
  /** The headings that the user names, or false for a column to leave out. */
  given?: Partial<Record<Name, string | false>>;
  /** The columns of which the first is taken where several headings fit. Any other such column is refused. */
  mayRepeat?: readonly Name[];
  /** The columns that are known by a heading's Latin words alone, where no whole heading fits. */
  byLatinWords?: readonly Name[];
  /** Of several headings that fit a column, those whose words fit this give way to the others. */
  givesWay?: RegExp;
  /** What to do about a repeated column. */
  advice?: string;
}

const plainly = (heading: string): string =>
  heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();

/** The place of a heading, as it is written or without its unit. */
export function indexOfHeading(header: string[], wanted: string): number {
  const exact = header.findIndex((heading) => plainly(heading) === plainly(wanted));
  return exact >= 0
    ? exact
    : header.findIndex((heading) => plainly(heading.replace(/[([].*/s, '')) === plainly(wanted));
}

/** A user's heading may add the unit that the file's lacks, as in "PWR (dBm)". */
function givenColumn(header: string[], wanted: string): Column | undefined {
  const index = indexOfHeading(header, wanted);
  if (index >= 0) return { index, heading: header[index], ...splitHeading(header[index]), remarks: [] };
  const bare = indexOfHeading(header, wanted.replace(/[([].*/s, ''));
  return bare < 0 ? undefined : { index: bare, heading: header[bare], ...splitHeading(wanted), remarks: [] };
}

function matchHeader<Name extends string>({ cells }: Row, search: Search<Name>) {
  const { headings, given = {}, mayRepeat = [], byLatinWords = [] } = search;
  const columns: Table<Name>['columns'] = {};
  for (const [name, wanted] of Object.entries(given) as [Name, string | false][]) {
    const column = wanted && givenColumn(cells, wanted);
    if (column) columns[name] = column;
  }
  let parts = cells.map((heading, index) => ({ index, heading, ...splitHeading(heading) }));
  let repeated: Column[] | undefined;
  for (const [name, forms] of Object.entries(headings) as [Name, RegExp[]][]) {
    if (name in given) continue;
    parts = parts.filter(
      (part) => !Object.values<Column | undefined>(columns).some((own) => own!.index === part.index),
    );
    const fitting = (form: RegExp) =>
      parts.filter((part) => [part.name, part.name.replaceAll(' ', ''), part.words].some((text) => form.test(text)));
    const inPart = byLatinWords.includes(name) ? forms : [];
    const fitted = [
      ...forms.map(fitting),
      ...inPart.map((form) => parts.filter(({ latinName }) => form.test(latinName))),
    ].find((same) => same.length > 0);
    const preferred = fitted?.filter(({ words }) => !search.givesWay?.test(words));
    const found = preferred?.length ? preferred : fitted;
    if (found) columns[name] = found[0];
    if (found?.[1] && !mayRepeat.includes(name)) repeated ??= found;
  }
  return { columns, repeated };
}

/** Not every row that starts with # is a comment: a spreadsheet's errors start with it, and so may a site's number. */
const isComment = ({ cells: [first] }: Row, mayBeNumbered = false): boolean =>
  /^(#|\/\/|%)/.test(first) && !/^#(N\/A|[A-Z/0]+[!?])$/.test(first) && !(mayBeNumbered && /^#\d+$/.test(first));

/** The first row of a sheet whose headings suffice, if there is one. */
export function findHeader<Name extends string>({ head, delimiter }: Sheet, search: Search<Name>) {
  // A row of data in another format may hold the right words, once it is split at its spaces.
  const mayBeHeader = ({ cells }: Row): boolean =>
    cells.length <= MOST_COLUMNS && !(delimiter === ' ' && cells.some((cell) => /^\W*\d+\.\d+\W*$|[{}]/.test(cell)));
  const at = head
    .slice(0, HEADER_ROWS)
    .findIndex((row) => mayBeHeader(row) && search.suffice(matchHeader(row, search).columns));
  return at < 0 ? undefined : { at, columns: matchHeader(head[at], search).columns };
}

/** The table under the first row whose headings suffice, if there is one. */
export function findTable<Name extends string>(
  sheets: Iterable<Sheet>,
  source: string,
  search: Search<Name>,
): Table<Name> | undefined {
  for (const sheet of sheets) {
    const { delimiter } = sheet;
    const at = findHeader(sheet, search)?.at;
    if (at === undefined) continue;
    const all = sheet.rows();
    const warnings = [...(sheet.warnings ?? [])];
    const header = all[at];
    const { columns, repeated } = matchHeader(header, search);
    if (repeated) {
      const [first, second] = repeated.map(({ heading }) => quote(heading));
      throw faultAt(
        source,
        header,
        `the columns ${first} and ${second} mean the same. ${search.advice ?? 'Keep one.'}`,
      );
    }
    const known = Object.values(columns) as Column[];
    const width = header.cells.findLastIndex(Boolean) + 1;
    const mayBeNumbered = (Object.entries(columns) as [Name, Column][]).every(
      ([name, { index }]) => index > 0 || name === 'site' || name === 'sector',
    );
    const isData = (row: Row): boolean =>
      known.some(({ index }) => row.cells[index]) &&
      (delimiter === undefined || !isComment(row, mayBeNumbered)) &&
      !header.cells.every((heading, index) => heading === (row.cells[index] ?? ''));
    const below = all.slice(at + 1);
    if (delimiter !== undefined) checkQuotes(all.slice(at), delimiter, width, source);
    const rows = below.filter(isData);
    const commented = below.filter(
      (row) =>
        delimiter !== undefined &&
        isComment(row, mayBeNumbered) &&
        row.cells.length === width &&
        row.cells.slice(1).some((cell) => /^-?\d/.test(cell)),
    );
    if (commented.length > 0)
      warnings.push(`The lines ${quote(commented.map(({ line }) => line))} begin as comments do, and are left out.`);
    // A row of units may follow the header; totals and remarks may follow the data.
    const unitOf = (cell = ''): string => englishWords(cell.toLowerCase()).join(' ');
    const hasUnitRow = Boolean(rows[0]?.cells.every((cell) => UNITS.test(unitOf(cell)) || /^-*$/.test(cell)));
    if (hasUnitRow) {
      const { cells } = rows.shift()!;
      for (const column of known) column.unit ||= unitOf(cells[column.index]);
    }
    // A site may be called "Mean Hill", and a last row may have been typed with another delimiter.
    const isSummary = ({ cells }: Row, label: string): boolean =>
      SUMMARY.test(label) &&
      (!/[\p{L}\d]/u.test(label.replace(SUMMARY, '')) || known.some(({ index }) => !cells[index]));
    const isFooter = (row: Row, [first, ...others] = row.cells.filter(Boolean)): boolean =>
      isSummary(row, first) || (others.length === 0 && /^\P{N}.* /u.test(first) && !CELLS_RUN_TOGETHER.test(first));
    const notes = [...(sheet.notes ?? [])];
    while (rows.length > 0 && isFooter(rows.at(-1)!)) {
      const footer = rows.pop()!;
      if (known.every(({ index }) => footer.cells[index]))
        notes.push(`The ${placeOf(footer)} is taken for a summary, and is left out.`);
    }
    const long = rows.find(({ cells }) => cells.length > width && cells.slice(width).some(Boolean));
    if (long && delimiter !== undefined) {
      const advice =
        delimiter === ',' ? ' A number with a comma in it needs quotes, or semicolons between columns.' : '';
      throw faultAt(source, long, `it has more cells than the header's ${width}.${advice}`);
    }
    return {
      columns,
      header: header.cells,
      rows,
      delimiter,
      notes,
      warnings,
      sheet,
      hasUnitRow,
    };
  }
  return undefined;
}

/** The rows of a table whose header is missing or unknown, from the first that is just `width` numbers, and the row above them. */
export function bareRows(text: string, width: number): { rows: Row[]; above?: Row } {
  for (const sheet of sheetsOfText(text)) {
    const rows = sheet.rows().filter((row) => !isComment(row));
    const first = rows.findIndex(({ cells }) => {
      const filled = cells.filter(Boolean);
      return filled.length === width && filled.every((cell) => /^[-+]?\d*[.,]?\d+(e[-+]?\d+)?$/i.test(cell));
    });
    if (first >= 0) return { rows: rows.slice(first), above: rows[first - 1] };
  }
  return { rows: [] };
}

/** The headings of the columns that no name has taken. */
export function unusedHeadings({ columns, header }: Pick<Table<string>, 'columns' | 'header'>): string[] {
  return header.filter((heading, index) => heading && !Object.values(columns).some((own) => own?.index === index));
}

/** All of a list of headings, or the first hundred. */
export const listed = (headings: string[]): string =>
  `[${headings.slice(0, 100).map(quote).join(', ')}${headings.length > 100 ? ', …' : ''}]`;

/** The row that is most like a header, for a message: the first with the most cells that hold words. */
export function likeliestHeader(sheets: Iterable<Sheet>): string[] {
  const wordy = (cells: string[]): number => cells.filter((cell) => /\p{L}/u.test(cell)).length;
  let best: string[] = [];
  for (const { head, delimiter } of sheets) {
    if (delimiter === ' ' && wordy(best) > 1) break;
    for (const { cells } of head.slice(0, HEADER_ROWS)) if (wordy(cells) > wordy(best)) best = cells;
  }
  return best.filter(Boolean);
}
