// Rows of cells, from delimited text as spreadsheets and people save it, or from any other file that holds a table.
import Papa from 'papaparse';
import { InputError } from '../../errors.js';

export interface Row {
  /** From 1. */
  line: number;
  cells: string[];
  /** What messages call it, if not a line. */
  noun?: string;
  /** Whether a quote opens one of its cells and is not closed where that cell should end. */
  hasOpenQuote?: boolean;
}

/** One way to read a file as a table. Empty rows are left out. */
export interface Sheet {
  /** At least the rows among which a header is looked for. */
  head: Row[];
  rows(): Row[];
  delimiter?: string;
  /** Remarks on how it was read. */
  notes?: string[];
  /** Those that a reader of the result must see. */
  warnings?: string[];
  /** Of a workbook's sheet, or an archive's layer. */
  name?: string;
  isHidden?: boolean;
  /** Whether the path names it, as `sites.xlsx#Cells` does. */
  isChosen?: boolean;
  /** The headings that a GIS file's points get, which no property may stand in for. */
  axes?: { longitude: string; latitude: string } | { x: string; y: string };
  /** The coordinate system that the file names. */
  crs?: string;
}

export const HEADER_ROWS = 100;
/** Enough text for that many rows. */
const HEAD_CHARACTERS = 1 << 18;

export const placeOf = ({ line, noun = 'line' }: Omit<Row, 'cells'>): string => `${noun} ${line}`;

export const faultAt = (source: string, row: Omit<Row, 'cells'>, message: string): InputError =>
  new InputError(`${source}, ${placeOf(row)}: ${message}`);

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

const wordsOf = (line: string): string[] =>
  line
    .trim()
    .replace(/^(#+|%+|\/\/)\s+/, '$1')
    .split(/\s+(?![([\s])/);

/** The rows that are not empty. */
function rowsOf(text: string, delimiter: string): Row[] {
  const { data, errors } =
    delimiter === BLANKS
      ? { data: text.split('\n').map(wordsOf), errors: [] }
      : Papa.parse<string[]>(text.replace(/([,;|]) +"/g, '$1"'), { delimiter, newline: '\n' });
  const unclosed = new Set(errors.flatMap(({ code, row }) => (code === 'MissingQuotes' ? [row] : [])));
  let next = 1;
  const rows = data.map((cells, at): Row => {
    const line = next;
    next += cells.join('').split('\n').length;
    // A spreadsheet protects a cell's text as ="text" or 'text.
    const plain = cells.map((cell) => cell.trim().replace(/^="(.*)"$|^'(?=[-+\d])/, '$1'));
    return unclosed.has(at) ? { line, cells: plain, hasOpenQuote: true } : { line, cells: plain };
  });
  return rows.filter(({ cells }) => cells.some(Boolean));
}

/** The text under each delimiter in turn. A long list is parsed whole only under the one that finds its header. */
export function* sheetsOfText(text: string): Generator<Sheet> {
  for (const delimiter of DELIMITERS) {
    const head = rowsOf(text.slice(0, HEAD_CHARACTERS), delimiter);
    yield { head, rows: () => (text.length > HEAD_CHARACTERS ? rowsOf(text, delimiter) : head), delimiter };
  }
}

export function sheetOfCells(table: string[][], noun: string): Sheet {
  const rows = table.map((cells, at) => ({ line: 1 + at, cells, noun })).filter(({ cells }) => cells.some(Boolean));
  return { head: rows, rows: () => rows };
}
