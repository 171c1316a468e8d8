// A planner's files, made in a folder of the test's own.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { withFiles } from '../../src/scenario/readers/read.node.js';
import { scratchFolder } from './folder.js';

export const FIXTURES = 'test/fixtures/planning';
export const UMA = { environment: '38.901-uma', ms: { indoorShare: 0 } };

export const square = (x, y, half) => [
  [x - half, y - half],
  [x + half, y - half],
  [x + half, y + half],
  [x - half, y + half],
];

/** The scenario, with the files that it names read from a folder that holds these. */
export function withOwnFiles(scenario, files, axes = undefined) {
  const at = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  return withFiles(scenario, axes, { folderOf: () => dirname(at('any')) });
}

export const zipped = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

const escaped = (text) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** The parts of an .xlsx file, with these sheets of rows. */
export function workbookParts(sheets) {
  const [main, related] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (path) => `http://schemas.openxmlformats.org/${path}`,
  );
  const cell = (value, column, row, at = `${String.fromCharCode(65 + column)}${row + 1}`) =>
    value === ''
      ? ''
      : typeof value === 'number'
        ? `<c r="${at}"><v>${value}</v></c>`
        : `<c r="${at}" t="inlineStr"><is><t>${escaped(value)}</t></is></c>`;
  const names = Object.keys(sheets);
  return {
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${related}"><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Type="${related}/worksheet" Target="worksheets/sheet${at + 1}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet xmlns="${main}"><sheetData>${sheets[name].map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
}

/** The attenuation of a parabolic beam at each of some angles. */
export const beamDb = (offDeg, widthDeg, floorDb) =>
  Math.min(12 * ((((((offDeg + 180) % 360) + 360) % 360) - 180) / widthDeg) ** 2, floorDb);

/** An MSI file of a 65° × 8° panel, whose beam points to the right and down by these angles. */
export function panelMsi({ gainDbi = 17, rightDeg = 0, downDeg = 0, header = '' } = {}) {
  const cut = (peakDeg, ...shape) =>
    Array.from({ length: 360 }, (_, deg) => `${deg} ${beamDb(deg - peakDeg, ...shape)}`).join('\n');
  return `${header}\nGAIN ${gainDbi} dBi\nHORIZONTAL 360\n${cut(rightDeg, 65, 28)}\nVERTICAL 360\n${cut(downDeg, 8, 20)}\n`;
}
