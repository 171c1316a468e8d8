// Lists whose places have no two headed columns: OpenCelliD's without a header, those with a point in one cell, and
// those with each whole row in one cell.
import { greatest } from 'd3-array';
import { splitHeading } from './heading.js';
import { sheetsOfText, type Sheet } from './sheet.js';

const OPENCELLID = 'radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal'.split(
  ',',
);

function withOpenCellIdHeader(sheet: Sheet): Sheet | undefined {
  const cells = sheet.head[0]?.cells ?? [];
  if (cells.length !== OPENCELLID.length || !/^(GSM|UMTS|CDMA|LTE|NR|NBIOT)$/i.test(cells[0])) return undefined;
  const header = { line: 0, cells: OPENCELLID };
  const notes = [...(sheet.notes ?? []), "It has no header, and is read as OpenCelliD's 14 columns."];
  return { ...sheet, head: [header], rows: () => [header, ...sheet.rows()], notes };
}

const NUMBER = String.raw`([-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?)`;
const WKT = new RegExp(String.raw`^(?:SRID=\d+; ?)?(?:MULTI)?POINT ?Z?M? ?\(+ ?${NUMBER} +${NUMBER}[^,]*$`, 'i');
const GEOJSON = new RegExp(String.raw`coordinates['"]? ?: ?[[(] ?${NUMBER}, ?${NUMBER}`, 'i');
const LONGITUDE = new RegExp(String.raw`\b(?:lon|lng|long|longitude)['"]? ?[:=] ?['"]?${NUMBER}`, 'i');
const LATITUDE = new RegExp(String.raw`\blat(?:itude)?['"]? ?[:=] ?['"]?${NUMBER}`, 'i');
const PAIR = new RegExp(String.raw`^[[(]?${NUMBER}(?:[,;/] ?| )${NUMBER}[\])]?$`, 'i');

/** East, and then north. A bare pair of numbers counts only under a heading that gives their order. */
function pointIn(text: string, headingWords: string): string[] | undefined {
  const cell = text.slice(0, 500);
  const ordered = WKT.exec(cell) ?? GEOJSON.exec(cell);
  if (ordered) return ordered.slice(1);
  const longitude = LONGITUDE.exec(cell);
  const latitude = LATITUDE.exec(cell);
  if (longitude && latitude) return [longitude[1], latitude[1]];
  const pair = PAIR.exec(cell)?.slice(1);
  if (/(lon|lng).*lat/.test(headingWords)) return pair;
  return /lat.*(lon|lng)|^geopoint/.test(headingWords) ? pair?.reverse() : undefined;
}

function withPointColumns(sheet: Sheet): Sheet | undefined {
  for (const [at, { cells: header }] of sheet.head.slice(0, 20).entries()) {
    const below = sheet.head[at + 1]?.cells ?? [];
    const words = header.map((heading) => splitHeading(heading).words);
    const index = words.findIndex((heading, own) => heading && pointIn(below[own] ?? '', heading));
    if (index < 0 || header.length < below.length) continue;
    const isOnEarth = pointIn(below[index], words[index])!.every((value) => Math.abs(Number(value)) <= 360);
    const rows = () =>
      sheet
        .rows()
        .slice(at)
        .map((row, place) => {
          const cell = row.cells[index] ?? '';
          const headings = isOnEarth ? ['longitude', 'latitude'] : ['x', 'y'];
          const pair = place === 0 ? headings : (pointIn(cell, words[index]) ?? [cell, cell]);
          return { ...row, cells: row.cells.toSpliced(index, 1, ...pair) };
        });
    const [, code] = /^SRID=(\d+)/i.exec(below[index]) ?? [];
    return { ...sheet, head: rows().slice(0, 1), rows, crs: code };
  }
  return undefined;
}

/** A spreadsheet that expects another delimiter puts each line in its first column, and saves it so. */
function withCellsSplit(sheet: Sheet): Sheet | undefined {
  if (!sheet.head.every(({ cells }) => cells[0] && !cells.slice(1).some(Boolean))) return undefined;
  const lines: string[] = [];
  for (const { line, cells } of sheet.rows()) lines[line - 1] = cells.filter(Boolean).join(sheet.delimiter);
  const ways = [...sheetsOfText(lines.join('\n'))].filter(({ delimiter }) => delimiter !== ' ');
  const widthOf = ({ head }: Sheet): number => head.at(-1)?.cells.length ?? 0;
  const split = greatest(ways, widthOf)!;
  return widthOf(split) > 1 ? { ...sheet, ...split } : undefined;
}

/** The sheets that can be given the headings of a place, with them. */
export function* withImpliedColumns(sheets: Iterable<Sheet>): Generator<Sheet> {
  for (const sheet of sheets) {
    const headed =
      sheet.delimiter === ' '
        ? undefined
        : (withOpenCellIdHeader(sheet) ?? withPointColumns(sheet) ?? withCellsSplit(sheet));
    if (headed) yield headed;
  }
}
