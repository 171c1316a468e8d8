// An Excel workbook (.xlsx), as a sheet for each of its own.
import { strFromU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../errors.js';
import { quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { tidy } from '../scenario/units.js';
import { cleanText, sheetOfCells, type Sheet } from './sheet.js';

/** A sheet is read into a full rectangle, so one far cell would cost as much as all those before it. */
function checkExtent(xml: Uint8Array, source: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of strFromU8(xml).matchAll(/ r=["']([A-Z]+)(\d+)["'][^<>/]*>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0),
    );
  }
  if (rows * columns > LIMITS.sheetCells) {
    throw new InputError(
      `${source} has a sheet of ${rows} rows and ${columns} columns. The limit is ${LIMITS.sheetCells} cells.`,
    );
  }
}

function textOf(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? '' : cell.toISOString().slice(0, 10);
  return typeof cell === 'number' ? String(tidy(cell)) : cleanText(String(cell)).trim();
}

/** @param entries From `unzip`. The library gets them packed again without compression, so that their limit holds for it. */
export async function readSheets(entries: Record<string, Uint8Array>, source: string): Promise<Sheet[]> {
  for (const [name, xml] of Object.entries(entries)) if (/worksheets\/[^/]+$/.test(name)) checkExtent(xml, source);
  try {
    const sheets = await readWorkbook(zipSync(entries, { level: 0 }).buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }) =>
      sheetOfCells(
        data.map((row) => row.map(textOf)),
        'row',
        sheets.length > 1
          ? [`Of its ${sheets.length} sheets, only ${quote(sheet)} is read: the first that has such a table.`]
          : [],
      ),
    );
  } catch (error) {
    throw new InputError(`${source} is a damaged workbook: ${String((error as Error).message).slice(0, 200)}.`);
  }
}
