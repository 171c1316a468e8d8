// The format of NSMA WG16.99.050 and TIA-804-B (.adf): lines of "KEY:,value", and rows of an angle and a gain.
// Its horizontal angles run clockwise, and its vertical ones upwards.
import { group } from 'd3-array';
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import { log10 } from '../../math/portable-math.js';
import type { OnePattern } from '../embedded.js';
import { quote } from '../keys.js';
import { DIPOLE_GAIN_DBI } from '../units.js';
import { parseNumeral } from './numerals.js';
import { bandAt, evenCut, statedTilt, verticalCut, withStatedTilt } from './pattern-cut.js';
import { faultAt } from './sheet.js';

const FIELD = /^([A-Z]{5}[A-Z\d]):[\s,;]*(.*)$/i;
const PLANES: Record<string, 'horizontal' | 'vertical'> = {
  AZ: 'horizontal',
  H: 'horizontal',
  EL: 'vertical',
  V: 'vertical',
};

interface Cut {
  line: number;
  plane: string;
  megahertz?: number;
  polarisation?: string;
  announced?: number;
  rows: { line: number; angleDeg: number; value: number }[];
}

export const isNsma = (text: string): boolean => /^[ \t"]*PATCUT:/im.test(text);

function readFields(text: string, source: string): { fields: Map<string, string>; cuts: Cut[] } {
  const [fields, cuts] = [new Map<string, string>(), [] as Cut[]];
  text.split('\n').forEach((whole, index) => {
    const content = whole
      .slice(0, 300)
      .replaceAll('"', '')
      .replace(/!.*/, '')
      .replace(/^[\s;,]+|[\s;,]+$/g, '');
    const [[, name, value] = [], line, cut] = [FIELD.exec(content) ?? undefined, index + 1, cuts.at(-1)];
    const key = name?.toUpperCase();
    if (key) fields.set(key, value);
    if (key === 'PATCUT')
      cuts.push({
        line,
        plane: value.toUpperCase(),
        megahertz: parseNumeral(fields.get('PATFRE') ?? '')?.value,
        rows: [],
      });
    else if (cut && key === 'POLARI') cut.polarisation = value.toUpperCase();
    else if (cut && key === 'NUPOIN') cut.announced = parseNumeral(value)?.value;
    else if (cut && !key && /^[-+]?\.?\d/.test(content)) {
      const [angleDeg = NaN, gain = NaN] = content
        .split(/[;\t]/.test(content) ? /[;\t]/ : /\s*,\s*|\s+/)
        .map((cell) => parseNumeral(cell.trim())?.value);
      if (!(Math.abs(angleDeg) <= 360) || Number.isNaN(gain))
        throw faultAt(source, { line }, `${quote(content)} must be an angle in degrees and a gain.`);
      cut.rows.push({ line, angleDeg, value: gain });
    }
  });
  return { fields, cuts };
}

/** "V/V" is co-polar, and "V/H" cross-polar. */
const isCoPolar = ({ polarisation = '' }: Cut): boolean =>
  new Set(polarisation.split('/').map((part) => part.trim())).size === 1;

/** A pattern for each frequency of the file. */
export function parseNsma(text: string, source: string, notes: string[]): OnePattern[] {
  const { fields, cuts } = readFields(text, source);
  const number = (key: string) => parseNumeral(fields.get(key)?.replace(/,(?=.*\.).*|[;\s].*/, '') ?? '')?.value;
  const [gainUnit, rowUnit = 'DBR'] = (fields.get('GUNITS') ?? 'DBI/DBR').toUpperCase().split(/\s*\/\s*/);
  if (!['DBI', 'DBD'].includes(gainUnit) || !['DBR', 'DBI', 'DBD', 'LIN'].includes(rowUnit)) {
    throw new InputError(
      `${source}: GUNITS is ${quote(fields.get('GUNITS'))}. It must be DBI or DBD, a slash, and DBR, DBI, DBD or LIN.`,
    );
  }
  if (!fields.has('GUNITS'))
    notes.push('It has no GUNITS, so its gain is read as dBi, and its rows as relative to that.');
  const inDbi = (value: number, unit: string): number => value + (unit === 'DBD' ? DIPOLE_GAIN_DBI : 0);
  const inDb = (value: number): number =>
    rowUnit === 'LIN' ? 20 * log10(Math.max(value, 1e-15)) : inDbi(value, rowUnit);
  const [stated, tiltDeg] = [number('MDGAIN') ?? number('LWGAIN') ?? number('HGGAIN'), number('ELTILT')];
  const byFrequency = group(cuts.filter(isCoPolar), ({ megahertz }) => megahertz);
  if (byFrequency.size === 0) throw new InputError(`${source} has only cross-polar cuts.`);

  return [...byFrequency].map(([megahertz, own]) => {
    const [horizontal, vertical] = ['horizontal', 'vertical'].map((plane) =>
      own.find((cut) => PLANES[cut.plane] === plane),
    );
    if (!horizontal) throw faultAt(source, own[0], 'no co-polar cut at this frequency is AZ or H, the horizontal one.');
    const used = vertical ? [horizontal, vertical] : [horizontal];
    for (const { line, announced, rows } of used) {
      if (announced !== undefined && announced !== rows.length)
        throw faultAt(source, { line }, `NUPOIN announces ${announced} rows, but the cut has ${rows.length}.`);
    }
    const most = used.flatMap(({ rows }) => rows).reduce((peak, { value }) => Math.max(peak, inDb(value)), -Infinity);
    const isAbsolute = rowUnit === 'DBI' || rowUnit === 'DBD';
    if (!isAbsolute && most > 0.5)
      throw faultAt(
        source,
        horizontal,
        `GUNITS says that the rows are relative to the peak, but one is ${tidy(most)} dB above it.`,
      );
    const samples = ({ rows }: Cut, turn: number) =>
      rows.map(({ line, angleDeg, value }) => ({
        line,
        angleDeg: turn * angleDeg + 0,
        lossDb: (isAbsolute ? most : 0) - inDb(value),
      }));
    return {
      name: fields.get('MODNUM'),
      gainDbi: isAbsolute ? tidy(most) : stated === undefined ? undefined : tidy(inDbi(stated, gainUnit)),
      horizontalDb: evenCut(samples(horizontal, 1), source),
      verticalDb: vertical && withStatedTilt(verticalCut(samples(vertical, -1), source), tiltDeg, notes),
      ...(byFrequency.size > 1
        ? bandAt(megahertz)
        : bandAt(number('LOWFRQ') ?? megahertz, number('HGHFRQ') ?? megahertz)),
      ...statedTilt(tiltDeg),
    };
  });
}
