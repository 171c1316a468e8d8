// What to say of the columns of a list that are not used.
import { quote } from '../keys.js';
import { inEnglish } from './heading.js';
import { parseNumeral } from './numerals.js';
import type { Row } from './sheet.js';
import { distinctCells, type SitesTable } from './site-columns.js';
import { listed, unusedHeadings } from './table.js';
import { isForeign } from './vocabulary.js';

/** Headings of what a sector's signal depends on. */
const PHYSICAL =
  /tilt|elev.*ang|ant.*elev|height|(?<![a-z])(ht|hgt|agl)(?![a-z])|azim|bearing|power|pwr|e[i]?rp|gain|loss|beam|antenn|pire|puissance|perte|hauteur|leistung|verlust|d(ä|ae)mpfung|potencia|p[eé]rdida|altura/i;
/** Headings that matter where they differ between rows, since some rows may then be of another network. */
const DIVIDING =
  /band|freq|arfcn|carrier|channel|status|state|[eé]tat|statut|zustand|estado|active|on.?air|techn|utm.?zone|^(rat|radio|system|layer|holder|owner|provider)$/i;

/** Notes every column that is not used, and warns of those that may change the answer. */
export function remarkOnColumns(table: SitesTable, rows: Row[], chosenBy: number[], warnings: string[]): void {
  const { header, columns, notes } = table;
  const unused = unusedHeadings(table).filter((heading) => !chosenBy.includes(header.indexOf(heading)));
  if (unused.length > 0) notes.push(`These columns are not used: ${listed(unused)}.`);
  const isPhysical = (heading: string): boolean => PHYSICAL.test(heading) || PHYSICAL.test(inEnglish(heading));
  // Numbers under a heading that is not understood may be anything.
  const isUnknownNumber = (heading: string, cells: string[]): boolean =>
    isForeign(inEnglish(heading)) &&
    !/\b(id|name)\b/.test(inEnglish(heading)) &&
    cells.every((cell) => parseNumeral(cell));
  const physical = unused.filter((heading) => {
    const cells = distinctCells(rows, header.indexOf(heading));
    return cells.length > 0 && (isPhysical(heading) || isUnknownNumber(heading, cells));
  });
  if (physical.length > 0)
    warnings.push(
      `These columns may change the answer, and are not used: ${listed(physical)}. To use one, name it in network.columns. An EIRP or a cable's loss must be worked into the power column.`,
    );
  const isDividing = (heading: string): boolean => DIVIDING.test(heading) || DIVIDING.test(inEnglish(heading));
  const operator = columns.operator && !chosenBy.includes(columns.operator.index) ? [columns.operator.heading] : [];
  for (const heading of [...operator, ...unused.filter((own) => isDividing(own) && !physical.includes(own))]) {
    const values = distinctCells(rows, header.indexOf(heading));
    if (values.length > 1)
      warnings.push(
        `Rows whose ${quote(heading)} is ${quote(values)} all run as one network, and interfere. To keep some, set network.where.`,
      );
  }
}
