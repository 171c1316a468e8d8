// Rows of delimited text that a lost or a stray character has broken. Read as they stand, they would lose or shift cells.
import { quote } from '../keys.js';
import { parseNumeral } from './numerals.js';
import { faultAt, type Row } from './sheet.js';

const isNumber = (cell: string): boolean => parseNumeral(cell) !== undefined;

/** Whether a text would be a row of this table: it has at least that many cells, and two numbers among them. */
function isRowLike(text: string, delimiter: string, width: number): boolean {
  const cells = text.split(delimiter);
  return cells.length >= width && cells.filter((cell) => isNumber(cell.trim())).length >= 2;
}

/** Refuses a quote that is never closed, or that is closed only after it has taken in other rows. */
export function checkQuotes(rows: Row[], delimiter: string, width: number, source: string): void {
  const holdsRows = (cell: string): boolean =>
    cell.includes('\n') && cell.split('\n').some((line) => isRowLike(line, delimiter, width));
  const broken = rows.find(({ cells, hasOpenQuote }) => hasOpenQuote || cells.some(holdsRows));
  if (broken)
    throw faultAt(
      source,
      broken,
      'a quote (") opens a cell and does not close it, so the cell takes in what follows. Remove the quote, or close it.',
    );
}

/**
 * Refuses a row that has lost or gained a delimiter. Some files leave out the empty cells at the end of a row, so a
 * short row passes unless its cells have moved, or it is one of a few that lack a number.
 * @param optional The index of a column that most rows leave empty.
 */
export function checkWidths(rows: Row[], header: string[], source: string, optional?: number): void {
  const width = header.findLastIndex(Boolean) + 1;
  const short = rows.filter(({ cells }) => cells.length < width);
  const long = rows.filter(({ cells }) => cells.length > width);
  const whole = rows.filter(({ cells }) => cells.length === width);
  if (short.length === 0 && long.length === 0) return;
  const sound = rows.filter(({ cells }) => cells.length >= width);
  const columns = header.slice(0, width).map((_, index) => {
    const values = new Set((whole.length > 0 ? whole : sound).map(({ cells }) => cells[index]).filter(Boolean));
    const numbers = [...values].filter(isNumber).length;
    return { values, hasNumbers: numbers > 0, hasText: numbers < values.size };
  });
  const writesEmptyCells = whole.some(({ cells }) => cells[width - 1] === '');
  function hasMoved({ cells }: Row): boolean {
    const last = cells.at(-1)!;
    const own = columns[cells.length - 1];
    const next = columns[cells.length];
    if (last === '' || own.values.has(last)) return false;
    return isNumber(last) ? !own.hasNumbers && own.hasText : next.values.has(last) || (next.hasText && !own.hasText);
  }
  const lacksNumber = ({ cells }: Row): boolean =>
    columns.some(({ hasNumbers }, index) => index >= cells.length && index !== optional && hasNumbers);
  const areFew = short.length <= sound.length;
  const cut = short.find((row) => hasMoved(row) || (areFew && (writesEmptyCells || lacksNumber(row))));
  if (cut) {
    throw faultAt(
      source,
      cut,
      `it has ${cut.cells.length} cells, and the header has ${width}, so its cells may have moved to other columns. Restore the lost separator, or add one for each empty cell.`,
    );
  }
  const pushed = long.find(({ cells }) => isNumber(cells[width - 1]) && !columns[width - 1].hasNumbers);
  if (pushed && whole.length > long.length) {
    throw faultAt(
      source,
      pushed,
      `it has more cells than the header's ${width}, and a number under ${quote(header[width - 1])}. A number with a comma in it needs quotes.`,
    );
  }
}
