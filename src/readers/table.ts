// A table within a sheet: its header, below any titles, and its rows, without comments, units and totals.
import { InputError } from '../errors.js';
import { quote } from '../scenario/keys.js';
import { faultAt, HEADER_ROWS, sheetsOfText, type Row, type Sheet } from './sheet.js';

export interface Column {
  index: number;
  heading: string;
  /** In lower case; `''` if the heading names none. */
  unit: string;
  /** The other words in its brackets, in lower case. They may change what the column means. */
  remarks: string[];
}

export interface Table<Name extends string> {
  columns: Partial<Record<Name, Column>>;
  header: string[];
  rows: Row[];
  delimiter?: string;
  /** Remarks on how it was read. */
  notes: string[];
}

const MOST_COLUMNS = 2000;
const SUMMARY = /^((grand |sub)?totals?|sum|average|mean)\b/i;

const UNITS = /^(m|metres|meters|km|ft|feet|mi|miles|°|deg|degrees?|rad|radians?|db[a-z]?|[mk]?w|watts?|linear|lin)$/;

/** "Tx_Power (dBm)" is the name "tx power" in the unit "dbm". */
export function splitHeading(heading: string): Pick<Column, 'unit' | 'remarks'> & { name: string; words: string } {
  const spaced = heading
    .slice(0, 100)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/\bd[ _-]b([a-z]?)\b/i, 'dB$1')
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ');
  const words: string[] =
    spaced
      .toLowerCase()
      .replaceAll('º', '°')
      .match(/[a-z\d]+|°/g) ?? [];
  const unit = words.findLast((word, at) => at > 0 && UNITS.test(word)) ?? '';
  const outside: string[] =
    spaced
      .toLowerCase()
      .replace(/[([].*/, '')
      .match(/[a-z\d]+/g) ?? [];
  const isName = (word: string): boolean => word !== unit && word !== 'in';
  const bracketed = /[([].*/s.exec(spaced.toLowerCase())?.[0].match(/[a-z]+/g) ?? [];
  const name = outside.filter((word, at) => at === 0 || isName(word)).join(' ');
  const inOtherScript = () =>
    heading
      .slice(0, 100)
      .toLowerCase()
      .replace(/[([].*/s, '')
      .match(/\p{L}+/gu)
      ?.join(' ') ?? '';
  return {
    name: name || inOtherScript(),
    words: words.filter((word) => !ANGLE_UNITS.test(word)).join(''),
    unit,
    remarks: bracketed.filter((word) => isName(word) && !/^deg(rees?)?$/.test(word)),
  };
}

/** Refuses a heading whose unit or remarks are not among those that a reader knows what to do with. */
export function checkHeading(
  source: string,
  column: Column | undefined,
  units: RegExp,
  remarks: RegExp,
  advice: string,
) {
  if (!column) return;
  const stray =
    column.unit && !units.test(column.unit) ? column.unit : column.remarks.find((word) => !remarks.test(word));
  if (stray)
    throw new InputError(
      `${source}: ${quote(stray)} in the heading ${quote(column.heading)} is not understood. ${advice}`,
    );
}

export const ANGLE_UNITS = /^(°|deg|rad)/;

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

function matchHeader<Name extends string>({ cells }: Row, { headings, given = {}, mayRepeat = [] }: Search<Name>) {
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
    const found = forms.map(fitting).find((same) => same.length > 0);
    if (found) columns[name] = found[0];
    if (found?.[1] && !mayRepeat.includes(name)) repeated ??= found;
  }
  return { columns, repeated };
}

/** Not every row that starts with # is a comment: a spreadsheet's errors start with it, and so may a site's number. */
const isComment = ({ cells: [first] }: Row, mayBeNumbered = false): boolean =>
  /^(#|\/\/|%)/.test(first) && !/^#(N\/A|[A-Z/0]+[!?])$/.test(first) && !(mayBeNumbered && /^#\d+$/.test(first));

/** The table under the first row whose headings suffice, if there is one. */
export function findTable<Name extends string>(
  sheets: Iterable<Sheet>,
  source: string,
  search: Search<Name>,
): Table<Name> | undefined {
  for (const sheet of sheets) {
    const at = sheet.head
      .slice(0, HEADER_ROWS)
      .findIndex((row) => row.cells.length <= MOST_COLUMNS && search.suffice(matchHeader(row, search).columns));
    if (at < 0) continue;
    const [all, { delimiter, notes = [] }] = [sheet.rows(), sheet];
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
    const rows = all.slice(at + 1).filter(isData);
    // A row of units may follow the header; totals and remarks may follow the data.
    const unitOf = (cell = ''): string => cell.toLowerCase().replace(/^[([]|[)\]]$/g, '');
    if (rows[0]?.cells.every((cell) => UNITS.test(unitOf(cell)) || /^-*$/.test(cell))) {
      const { cells } = rows.shift()!;
      for (const column of known) column.unit ||= unitOf(cells[column.index]).replace(/^-+$/, '');
    }
    const isFooter = ({ cells }: Row, [first, ...others] = cells.filter(Boolean)): boolean =>
      SUMMARY.test(first) || (others.length === 0 && /^\P{N}.* /u.test(first));
    while (rows.length > 0 && isFooter(rows.at(-1)!)) rows.pop();
    const long = rows.find(({ cells }) => cells.length > width && cells.slice(width).some(Boolean));
    if (long && delimiter !== undefined) {
      const advice =
        delimiter === ',' ? ' A number with a comma in it needs quotes, or semicolons between columns.' : '';
      throw faultAt(source, long, `it has more cells than the header's ${width}.${advice}`);
    }
    return { columns, header: header.cells, rows, delimiter, notes: [...notes] };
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
