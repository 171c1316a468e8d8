// A drive test as loggers write it: G-NetTrack, Network Survey, Nemo, TEMS, NTIA's files, or any table like theirs.
import { InputError } from '../../errors.js';
import type { Point } from '../../radio/model/setup.js';
import { quote } from '../tree.js';
import { BAND_SHARE } from '../tuning-fit.js';
import { megahertzOf } from './bands.js';
import type { Contents } from './contents.js';
import { checkHeading } from './heading.js';
import { parseCoordinate, parseNumeral } from './numerals.js';
import { readPoints, type Surroundings } from './points.js';
import { faultAt, type Row } from './sheet.js';
import { listed } from './table.js';

/** A heading whose words are run together, with any that say that it is the serving cell's. */
const ofServer = (words: string): RegExp =>
  new RegExp(
    `^(serving|server|primary|best|measured|cell|pcell|lte|nr|[45]g|dl|downlink)*(${words})(serving|pcell|dl)*$`,
  );

export const MEASURE_HEADINGS = {
  rsrp: [ofServer('(ssb?)?rsrp'), /^(level|rxlev(el)?|signal(level|strength)?)$/, /rsrp/],
  loss: [/^(measured|median|basic|path|transmission|propagation)*loss$|^l(meas|btl|b)$|^pl$/],
};

/** In the order in which they take a heading. */
const HEADINGS = {
  ...MEASURE_HEADINGS,
  isServing: [/^(is)?(serving(cell)?|registered)$/],
  pci: [ofServer('pci|physical(layer)?cellid(entity)?|physcellid'), /^psc$/],
  cell: [ofServer('(cell|sector)name'), /^(cell|sector|server|bestserver)$/],
  cellId: [ofServer('eci|nci|ecgi|cellidentity|cellid|sectorid|ci|cid')],
  site: [/^(site|mast|tx|transmitter|enodeb|gnodeb|enb|gnb|node)(name|id)?$/],
  mastLatitude: [/^(tx|site|transmitter)(lat|latitude)$/],
  mastLongitude: [/^(tx|site|transmitter)(lon|lng|long|longitude)$/],
  channel: [ofServer('(ssb)?(e|n|nr)?arfcn')],
  frequency: [ofServer('(f|freq|frequency|carrier(frequency)?)([kmg]hz)?')],
  band: [ofServer('band')],
  technology: [/^(network)?(tech|technology)$|^(networktype|rat|radio)$/],
};

type Name = keyof typeof HEADINGS;

export interface Sample extends Point {
  /** An RSRP in dBm, or a basic loss in dB. */
  value: number;
  /** What it says of its cell: names, the likeliest first; its site's name; a physical cell identity; the place of its mast. */
  names: string[];
  site?: string;
  pci?: number;
  mast?: Point;
  /** Whether the logger marks it as of a cell that does not serve. */
  isNeighbour: boolean;
}

export interface DriveTest {
  measure: 'rsrp' | 'loss';
  samples: Sample[];
  rows: number;
  /** The rows that have no place or no measurement, and those of another band or technology. */
  unreadable: number;
  otherBand: number;
  warnings: string[];
}

/** Loggers mark a missing measurement with a number outside these. */
const PLAUSIBLE = { rsrp: [-170, -10], loss: [20, 300] };
const OLDER_TECHNOLOGY = /[23]g(?!pp)|gsm|gprs|edge|umts|cdma|hs[du]?pa|evdo|wi-?fi/i;
const YES = /^(true|yes|y|1)$/i;
const NO = /^(false|no|n|0)$/i;

function checkMeasure(source: string, measure: DriveTest['measure'], column: Parameters<typeof checkHeading>[1]): void {
  if (measure === 'rsrp') checkHeading(source, column, /^dbm$/, /^(?!asu$)/, 'An RSRP is in dBm.');
  else checkHeading(source, column, /^db$/, /^(?!coupling$)/, 'A loss is the basic one, in dB, without antennas.');
}

/** @param given The user's own headings, by the names of the columns. */
export async function readDriveTest(
  contents: Contents,
  source: string,
  surroundings: Surroundings,
  carrierHz: number,
  given: Record<string, string> = {},
): Promise<DriveTest> {
  const faults: InputError[] = [];
  const mayRepeat = (Object.keys(HEADINGS) as Name[]).filter((name) => name !== 'rsrp' && name !== 'loss');
  const search = {
    headings: HEADINGS,
    mayRepeat,
    givesWay: /scell|seccell|secondary|neigh|ncell|detected|listed/,
    given,
  };
  const { table, points } = await readPoints<Name>(contents, source, search, surroundings, (fault) =>
    faults.push(fault),
  );
  const { columns, rows } = table;
  // Beside an RSRP, a logger's "path loss" has the antennas' gains in it.
  const measure = columns.rsrp && !('loss' in given) ? 'rsrp' : 'loss';
  const column = columns[measure];
  if (!column) {
    throw new InputError(
      `${source} has no column of RSRP, or of "loss (dB)". Its headings are ${listed(table.header.filter(Boolean))}. Name one with --column rsrp=HEADING or --column loss=HEADING.`,
    );
  }
  checkMeasure(source, measure, column);
  const textOf = (row: Row, name: Name): string => (row.cells[columns[name]?.index ?? -1] ?? '').replace(/^-+$/, '');
  const [least, most] = PLAUSIBLE[measure];

  function isOtherBand(row: Row): boolean {
    const [megahertz] = (['channel', 'frequency', 'band'] as const)
      .map((name) => megahertzOf(textOf(row, name), name))
      .filter(Boolean);
    return OLDER_TECHNOLOGY.test(textOf(row, 'technology')) || Math.abs((1e6 * megahertz) / carrierHz - 1) > BAND_SHARE;
  }

  function mastOf(row: Row): Point | undefined {
    const pair = [
      parseCoordinate(textOf(row, 'mastLatitude'), 'NS'),
      parseCoordinate(textOf(row, 'mastLongitude'), 'EW'),
    ];
    return surroundings.origin && pair.every(Number.isFinite) ? surroundings.locate(pair) : undefined;
  }

  // A column such as "Serving cell" either says yes or no, or names the cell.
  const servingTexts = rows.map((row) => textOf(row, 'isServing')).filter(Boolean);
  const hasFlags = servingTexts.every((text) => YES.test(text) || NO.test(text));
  const isFlag = (text: string): boolean =>
    (hasFlags || Number.isNaN(Number(text))) && (YES.test(text) || NO.test(text));

  const samples: Sample[] = [];
  let otherBand = 0;
  for (const { row, point } of points) {
    const { value = NaN, unit = '' } = parseNumeral(textOf(row, measure)) ?? {};
    if (isOtherBand(row)) otherBand++;
    else if (value >= least && value <= most && /^(dbm?)?$/.test(unit)) {
      const serving = textOf(row, 'isServing');
      samples.push({
        ...point,
        value,
        names: [textOf(row, 'cell'), isFlag(serving) ? '' : serving, textOf(row, 'cellId')].filter(Boolean),
        site: textOf(row, 'site') || undefined,
        pci: parseNumeral(textOf(row, 'pci'))?.value,
        mast: mastOf(row),
        isNeighbour: isFlag(serving) && NO.test(serving),
      });
    } else if (faults.length === 0 || (samples.length === 0 && points[0].row === row))
      faults.push(
        faultAt(
          source,
          row,
          `${column.heading} is ${quote(textOf(row, measure) || null)}. It must be from ${least} to ${most}.`,
        ),
      );
  }
  if (samples.length === 0 && otherBand === 0) throw faults.at(-1)!;
  const unreadable = rows.length - samples.length - otherBand;
  const lost = `Rows without a place or a measurement are left out: ${unreadable} of them. One is ${faults[0]?.message}`;
  return {
    measure,
    samples,
    rows: rows.length,
    unreadable,
    otherBand,
    warnings: [...table.warnings, ...(unreadable > 0 ? [lost] : [])],
  };
}
