// Which sheet of a workbook, or layer of an archive, is the list. A sheet of cells takes what it lacks from a sheet of sites.
import { greatest } from 'd3-array';
import { InputError } from '../../errors.js';
import { quote } from '../keys.js';
import type { ColumnName } from '../sections/planning.js';
import { nameKey } from '../sites.js';
import { faultAt, type Sheet } from './sheet.js';
import { findTable, indexOfHeading, listed, type Search, type Table } from './table.js';

type SitesTable = Table<ColumnName>;

export const hasPlaces = ({ x, y, latitude, longitude }: SitesTable['columns']): boolean =>
  Boolean((x && y) || (latitude && longitude));

const namesOf = (tables: SitesTable[]): string => listed(tables.map(({ sheet }) => sheet.name!));

/** The only one, where copies count as one. */
function theOnly(tables: SitesTable[], what: string, source: string): SitesTable | undefined {
  const contentOf = ({ rows }: SitesTable): string => JSON.stringify(rows.map(({ cells }) => cells));
  if (tables.length < 2 || new Set(tables.map(contentOf)).size === 1) return tables.at(0);
  throw new InputError(
    `${source} has ${what} in each of ${namesOf(tables)}. Name one after the path, as in ${quote(`${source}#${tables[0].sheet.name}`)}.`,
  );
}

/** The sheet of cells with the further columns of each row's site, or undefined if no column of the sites names them. */
function joined(cells: SitesTable, sites: SitesTable, source: string): Sheet | undefined {
  const { site } = cells.columns;
  if (!site) return undefined;
  // Cells that are merged over a site's sectors are empty below the first.
  let above = '';
  const keys = cells.rows.map((row) => (above = nameKey(row.cells[site.index] ?? '') || above));
  const byColumn = sites.header.map((_, at) => new Map(sites.rows.map((row) => [nameKey(row.cells[at] ?? ''), row])));
  const byName = greatest(byColumn, (rows) => keys.filter((key) => key && rows.has(key)).length)!;
  const unmatched = keys.findIndex((key) => !byName.has(key));
  if (hasPlaces(cells.columns) && (unmatched >= 0 || byName.size < sites.rows.length)) return undefined;
  if (unmatched >= 0) {
    const row = cells.rows[unmatched];
    const fault = `the site ${quote(row.cells[site.index] || null)} of the sheet ${quote(cells.sheet.name)} is not in ${quote(sites.sheet.name)}, so it has no place.`;
    throw faultAt(source, row, fault);
  }
  if (byName.size < sites.rows.length)
    throw new InputError(`${source} has sites of one name in ${quote(sites.sheet.name)}. Give each a name of its own.`);
  const repeated = Object.entries(sites.columns).flatMap(([name, { index }]) =>
    name in cells.columns || name === 'sector' ? [index] : [],
  );
  const added = [...sites.header.keys()].filter(
    (at) => !repeated.includes(at) && sites.header[at] && indexOfHeading(cells.header, sites.header[at]) < 0,
  );
  const headingOf = (table: SitesTable, at: number): string => {
    const column = Object.values(table.columns).find(({ index }) => index === at);
    // The unit may have come from a row of units.
    const lacksUnit = column?.unit && !table.header[at].toLowerCase().includes(column.unit);
    return lacksUnit && table.hasUnitRow ? `${table.header[at]} (${column.unit})` : table.header[at];
  };
  const own = [...cells.header.keys()];
  const header = {
    line: 0,
    cells: [...own.map((at) => headingOf(cells, at)), ...added.map((at) => headingOf(sites, at))],
  };
  const rows = cells.rows.map((row, place) => ({
    ...row,
    cells: [...own.map((at) => row.cells[at] ?? ''), ...added.map((at) => byName.get(keys[place])!.cells[at] ?? '')],
  }));
  const used = new Set(keys);
  const bare = [...byName.keys()].filter((key) => !used.has(key)).length;
  const notes = [
    `Each row of ${quote(cells.sheet.name)} takes its site's columns from ${quote(sites.sheet.name)}.`,
    ...(bare > 0 ? [`Sites that have no row there are left out: ${bare} of them.`] : []),
  ];
  return { ...cells.sheet, head: [header], rows: () => [header, ...rows], notes };
}

/** The sheet that has azimuths, or else the one that has places. Several of a kind are refused, since any may be meant. */
export function chooseTable(
  sheets: Sheet[],
  source: string,
  searchOf: (sheet: Sheet) => Search<ColumnName>,
): SitesTable | undefined {
  const chosen = sheets.find(({ isChosen }) => isChosen);
  const tables = sheets
    .filter((sheet) => sheet === chosen || !sheet.isHidden)
    .flatMap((sheet) => {
      const ofCells: Search<ColumnName>['suffice'] = ({ site, azimuth }) => site && azimuth;
      try {
        const search = searchOf(sheet);
        return findTable([sheet], source, search) ?? findTable([sheet], source, { ...search, suffice: ofCells }) ?? [];
      } catch (error) {
        if (chosen && sheet !== chosen) return [];
        throw error;
      }
    })
    .filter((table, _, all) => table.rows.length > 0 || all.length === 1);
  const ofSites = tables.filter(({ columns }) => !columns.azimuth);
  const ofCells = tables.filter(({ columns }) => columns.azimuth);
  const table = chosen
    ? tables.find(({ sheet }) => sheet === chosen)
    : (theOnly(ofCells, 'sectors', source) ?? theOnly(ofSites, 'sites', source));
  if (!table) return undefined;
  const placed = hasPlaces(table.columns);
  const sites =
    !table.columns.azimuth || (placed && ofSites.length > 1) ? undefined : theOnly(ofSites, 'sites', source);
  const whole = sites && joined(table, sites, source);
  const found = whole ? findTable([whole], source, searchOf(whole)) : placed ? table : undefined;
  const others = sheets.filter((sheet) => sheet !== table.sheet && !(whole && sheet === sites.sheet));
  if (others.length > 0)
    found?.notes.push(
      `The list is that of ${quote(table.sheet.name)}, and not ${listed(others.map(({ name }) => name!))}.`,
    );
  return found;
}
