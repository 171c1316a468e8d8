// Which of a list's rows are the network: those that `network.where` keeps, that are outdoors, and that share a band.
import { group, least } from 'd3-array';
import { InputError } from '../../errors.js';
import type { Selection } from '../embedded.js';
import { quote } from '../keys.js';
import type { ColumnName } from '../sections/planning.js';
import { megahertzOf } from './bands.js';
import { inEnglish } from './heading.js';
import { parseNumeral } from './numerals.js';
import type { Row } from './sheet.js';
import { distinctCells, type SitesTable } from './site-columns.js';
import { YES } from './site-rows.js';
import { indexOfHeading, listed } from './table.js';

/** Frequencies nearer than this are one channel, since the narrowest usual carriers are 5 MHz apart. */
const SAME_CHANNEL_MHZ = 4.5;
/** A band within this share of the carrier is taken for the carrier's, even beside a band that is not known. */
const NEAR_SHARE = 0.1;
const INDOOR =
  /^(indoor|in-?building|ibs|das|femto|室内|室內|室分|屋内|실내|인빌딩|внутренняя|индор)( ?(cell|site|站|基站|小区|局|分布|分布系统|系统|覆盖|型))?$/i;

/** "LTE 1800" and "lte_1800" are one band, and so are "Band 3", "B3" and "3". */
const bandKey = (cell = ''): string =>
  cell
    .toUpperCase()
    .replace(/[\s_-]+/g, '')
    .replace(/^B(AND)?0*(?=\d)/, '');

/** The kind of a column that tells a row's band. */
function bandKind({ columns, header }: SitesTable, index: number): Parameters<typeof megahertzOf>[1] | undefined {
  if (index === columns.frequency?.index) return /arfcn/.test(inEnglish(header[index])) ? 'channel' : 'frequency';
  return index === columns.band?.index ? 'band' : undefined;
}

/** The column that a key of `network.where` names, by its heading or by what it is. */
export function whereColumn({ columns, header }: SitesTable, name: string, source: string): number {
  const index = indexOfHeading(header, name);
  if (index >= 0) return index;
  const own = Object.hasOwn(columns, name) ? columns[name as ColumnName] : undefined;
  const column = own ?? (name === 'band' ? columns.frequency : name === 'frequency' ? columns.band : undefined);
  if (column) return column.index;
  throw new InputError(
    `${source} has no column ${quote(name)}, which network.where names. Its headings are ${listed(header.filter(Boolean))}.`,
  );
}

/** Text is compared without case, and numbers by their value. A band may also be named by its frequency. */
function matchingCells(table: SitesTable, index: number, cells: string[], wanted: unknown): string[] {
  const [text, kind] = [String(wanted).trim().toLowerCase(), bandKind(table, index)];
  const valueOf = (own: string): number => (parseNumeral(own)?.unit === '' ? parseNumeral(own)!.value : NaN);
  const same = cells.filter(
    (cell) =>
      cell.toLowerCase() === text || valueOf(cell) === valueOf(text) || (kind && bandKey(cell) === bandKey(text)),
  );
  if (same.length > 0 || !kind || !/^[\d.]+ ?([kmg]?hz)?$/.test(text)) return same;
  return cells.filter((cell) => Math.abs(megahertzOf(cell, kind) - megahertzOf(text, 'frequency')) < SAME_CHANNEL_MHZ);
}

export function rowsWhere(
  table: SitesTable,
  where: Selection['where'] = {},
  source: string,
  warnings: string[],
): Row[] {
  const chosen = Object.entries(where).reduce((rows, [name, wanted]) => {
    const index = whereColumn(table, name, source);
    const cells = distinctCells(rows, index);
    const kept = new Set([wanted].flat().flatMap((own) => matchingCells(table, index, cells, own)));
    const blanks = rows.filter((row) => !row.cells[index]).length;
    if (blanks > 0)
      warnings.push(`Rows with no ${quote(table.header[index])} are left out by network.where: ${blanks} of them.`);
    if (kept.size > 0) return rows.filter((row) => kept.has(row.cells[index]));
    throw new InputError(
      `${source} has no row whose ${quote(table.header[index])} is ${quote(wanted)}, as network.where asks. Those rows have ${listed(cells.slice(0, 30))}.`,
    );
  }, table.rows);
  const { length } = table.rows;
  if (chosen.length < length)
    table.notes.push(
      `network.where keeps ${chosen.length} of its ${length} rows, and leaves out ${length - chosen.length}.`,
    );
  return chosen;
}

/** Indoor cells light a building, which the model does not have. A list of nothing else is taken as it is. */
export function outdoorRows({ header, columns }: SitesTable, rows: Row[], warnings: string[]): Row[] {
  const flags = header.flatMap((heading, index) => (/^(is[ _]?)?indoor$/i.test(heading) ? [index] : []));
  const isIndoor = ({ cells }: Row) =>
    flags.some((index) => YES.test(cells[index] ?? '')) ||
    cells.some((cell, index) => index !== columns.site?.index && INDOOR.test(cell));
  const outdoor = rows.filter((row) => !isIndoor(row));
  if (outdoor.length === 0 || outdoor.length === rows.length) return rows;
  warnings.push(`Indoor cells are left out: ${rows.length - outdoor.length} of the rows.`);
  return outdoor;
}

/** The rows of the band that is nearest to the carrier. `bandsMHz` has that band first, and then the others. */
export function rowsOfBand(
  table: SitesTable,
  rows: Row[],
  carrierHz = NaN,
  source: string,
  warnings: string[],
): { rows: Row[]; bandsMHz?: number[] } {
  const { frequency, band } = table.columns;
  const candidates = [frequency, band].filter((own) => own && distinctCells(rows, own.index).length > 0);
  const isFull = ({ index }: { index: number }) =>
    rows.every(({ cells }) => megahertzOf(cells[index] ?? '', bandKind(table, index)!) > 0);
  const column = (candidates.length > 1 && candidates.find((own) => isFull(own!))) || candidates[0];
  if (!column) return { rows };
  const kind = bandKind(table, column.index)!;
  const bands = [...group(rows, ({ cells }) => bandKey(cells[column.index]))]
    .filter(([label]) => label !== '')
    .map(([, own]) => ({
      label: own[0].cells[column.index],
      rows: own,
      megahertz: megahertzOf(own[0].cells[column.index], kind),
    }))
    .sort((a, b) => b.rows.length - a.rows.length);
  const known = bands.filter(({ megahertz }) => megahertz > 0);
  const labels = (some: typeof bands): string => listed(some.slice(0, 20).map(({ label }) => label));
  if (bands.length === 1) return { rows, ...(known.length > 0 && { bandsMHz: [known[0].megahertz] }) };
  if (known.length === 0) {
    throw new InputError(
      `${source} has the bands ${labels(bands)}, which name no frequency. Choose one with network.where: { ${quote(column.heading)}: ${quote(bands[0].label)} }.`,
    );
  }
  const nearest = least(known, ({ megahertz }) => Math.abs(megahertz - carrierHz / 1e6)) ?? known[0];
  const unknown = bands.filter((own) => !known.includes(own));
  if (unknown.length > 0 && Math.abs((nearest.megahertz * 1e6) / carrierHz - 1) > NEAR_SHARE) {
    throw new InputError(
      `${source} has the bands ${labels(unknown)}, whose frequency is not known, and none of its others is near the carrier. Choose one with network.where: { ${quote(column.heading)}: ${quote(unknown[0].label)} }.`,
    );
  }
  const isKept = (own: (typeof bands)[number]) =>
    own === nearest || (kind !== 'band' && Math.abs(own.megahertz - nearest.megahertz) < SAME_CHANNEL_MHZ);
  const [kept, others] = [
    new Set(bands.filter(isKept).flatMap((own) => own.rows)),
    bands.filter((own) => !isKept(own)),
  ];
  if (kept.size < rows.length) {
    const hasBlanks = rows.some(({ cells }) => !bandKey(cells[column.index]));
    const left = [...(others.length > 0 ? [labels(others)] : []), ...(hasBlanks ? ['no band'] : [])].join(' or of ');
    warnings.push(
      `Only the ${kept.size} rows of the band nearest the carrier are used, whose ${quote(column.heading)} is ${quote(nearest.label)}. The ${rows.length - kept.size} rows of ${left} are left out.${unknown.length > 0 ? ` The frequency of ${labels(unknown)} is not known.` : ''} One band runs at a time: choose it with radio.carrier or network.where.`,
    );
  }
  return {
    rows: rows.filter((row) => kept.has(row)),
    bandsMHz: [...new Set([nearest, ...known].map(({ megahertz }) => megahertz))],
  };
}
