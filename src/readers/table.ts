// Delimited text as spreadsheets and people save it: any delimiter, either decimal mark, titles above the header.
import Papa from 'papaparse';
import { InputError } from '../errors.js';
import { quote } from '../scenario/keys.js';

export interface Row {
  /** From 1. */
  line: number;
  cells: string[];
}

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
  /** The headings that were not recognised. */
  ignored: string[];
  rows: Row[];
  delimiter: string;
}

export const faultAt = (source: string, { line }: Pick<Row, 'line'>, message: string): InputError =>
  new InputError(`${source}, line ${line}: ${message}`);

/** With plain line ends, spaces and minus signs, and without marks that cannot be seen. */
export function cleanText(text: string): string {
  return text
    .replace(/\r*\n|\r/g, '\n')
    .replace(/[\uFEFF\u200B-\u200F\u202A-\u202E\u2060]|\cZ/g, '')
    .replace(/[\u00A0\u2009\u202F]/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/[\uFF01-\uFF5E]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/^```.*/gm, '');
}

const BLANKS = ' ';
const DELIMITERS = ['\t', ';', ',', '|', BLANKS];
const SUMMARY = /^((grand |sub)?totals?|sum|average|mean)\b/i;

/** The rows that are not empty. */
function rowsOf(text: string, delimiter: string): Row[] {
  const data =
    delimiter === BLANKS
      ? text.split('\n').map((line) =>
          line
            .trim()
            .replace(/^(#+|%+|\/\/)\s+/, '$1')
            .split(/\s+(?![([\s])/),
        )
      : Papa.parse<string[]>(text.replace(/([,;|]) +"/g, '$1"'), { delimiter, newline: '\n' }).data;
  let next = 1;
  const rows = data.map((cells) => {
    const line = next;
    next += cells.join('').split('\n').length;
    // A spreadsheet protects a cell's text as ="text" or 'text.
    return { line, cells: cells.map((cell) => cell.trim().replace(/^="(.*)"$|^'(?=[-+\d])/, '$1')) };
  });
  return rows.filter(({ cells }) => cells.some(Boolean));
}

const UNITS = /^(m|metres|meters|km|ft|feet|mi|miles|°|deg|degrees?|rad|radians?|db[a-z]?|[mk]?w|watts?|linear|lin)$/;

/** "Tx_Power (dBm)" is the name "tx power" in the unit "dbm". */
export function splitHeading(heading: string): Pick<Column, 'unit' | 'remarks'> & { name: string } {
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
  return { name, unit, remarks: bracketed.filter((word) => isName(word) && !/^deg(rees?)?$/.test(word)) };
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

/** Each column's headings, the likeliest first. */
export type Headings<Name extends string> = Record<Name, RegExp[]>;

function matchHeader<Name extends string>({ cells }: Row, headings: Headings<Name>) {
  const parts = cells.map((heading, index) => ({ index, heading, ...splitHeading(heading) }));
  const matches = Object.entries<RegExp[]>(headings).map(([name, forms]) => {
    const found = forms.map((form) => parts.filter((part) => form.test(part.name))).find((same) => same.length > 0);
    return [name, found ?? []] as const;
  });
  return {
    columns: Object.fromEntries(matches.flatMap(([name, [first]]) => (first ? [[name, first]] : []))),
    repeated: matches.find(([, found]) => found.length > 1)?.[1],
  };
}

/** Not every row that starts with # is a comment: a spreadsheet's errors start with it, and so may a site's number. */
const isComment = ({ cells: [first] }: Row, mayBeNumbered = false): boolean =>
  /^(#|\/\/|%)/.test(first) && !/^#(N\/A|[A-Z/0]+[!?])$/.test(first) && !(mayBeNumbered && /^#\d+$/.test(first));
const HEADER_ROWS = 100;

/** The table under the first row whose headings `suffice`, if there is one. */
export function findTable<Name extends string>(
  text: string,
  source: string,
  headings: Headings<Name>,
  suffice: (columns: Table<Name>['columns']) => unknown,
): Table<Name> | undefined {
  for (const delimiter of DELIMITERS) {
    const all = rowsOf(text, delimiter);
    const at = all.slice(0, HEADER_ROWS).findIndex((row) => suffice(matchHeader(row, headings).columns as never));
    if (at < 0) continue;
    const header = all[at];
    const { columns, repeated } = matchHeader(header, headings);
    if (repeated) {
      const [first, second] = repeated.map(({ heading }) => quote(heading));
      throw faultAt(source, header, `the columns ${first} and ${second} mean the same. Keep one.`);
    }
    const known = Object.values(columns);
    const width = header.cells.findLastIndex(Boolean) + 1;
    const mayBeNumbered = Object.entries(columns).every(([name, { index }]) => index > 0 || name === 'name');
    const isData = (row: Row): boolean =>
      known.some(({ index }) => row.cells[index]) &&
      !isComment(row, mayBeNumbered) &&
      row.cells.join() !== header.cells.join();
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
    const long = rows.find(({ cells }) => cells.slice(width).some(Boolean));
    if (long) {
      const advice =
        delimiter === ',' ? ' A number with a comma in it needs quotes, or semicolons between columns.' : '';
      throw faultAt(source, long, `it has more cells than the header's ${width}.${advice}`);
    }
    const ignored = header.cells.filter((heading, index) => heading && !known.some((own) => own.index === index));
    return { columns: columns as never, ignored, rows, delimiter };
  }
  return undefined;
}

/** The rows of a table whose header is missing or unknown, from the first that is just `width` numbers, and the row above them. */
export function bareRows(text: string, width: number): { rows: Row[]; above?: Row } {
  for (const delimiter of DELIMITERS) {
    const rows = rowsOf(text, delimiter).filter((row) => !isComment(row));
    const first = rows.findIndex(({ cells }) => {
      const filled = cells.filter(Boolean);
      return filled.length === width && filled.every((cell) => /^[-+]?\d*[.,]?\d+(e[-+]?\d+)?$/i.test(cell));
    });
    if (first >= 0) return { rows: rows.slice(first), above: rows[first - 1] };
  }
  return { rows: [] };
}
