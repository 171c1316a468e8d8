// An Excel workbook (.xlsx), as a sheet for each of its own.
import { strFromU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import { LIMITS } from '../limits.js';
import { decode } from './decode.js';
import { cleanText, sheetOfCells, type Sheet } from './sheet.js';
import { parseXml } from './xml.js';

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
    const index = parseXml(decode(entries['xl/workbook.xml']).text, source);
    const hidden = [...index.getElementsByTagNameNS('*', 'sheet')]
      .filter((sheet) => /hidden/i.test(sheet.getAttribute('state') ?? ''))
      .map((sheet) => sheet.getAttribute('name'));
    return sheets.map(({ sheet, data }) => ({
      ...sheetOfCells(
        data.map((row) => row.map(textOf)),
        'row',
      ),
      name: sheet,
      isHidden: hidden.includes(sheet),
    }));
  } catch (error) {
    throw new InputError(`${source} is a damaged workbook: ${String((error as Error).message).slice(0, 200)}.`);
  }
}
