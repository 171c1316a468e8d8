import { tidy } from '../math/numbers.js';
import { toDecibels } from '../math/portable-math.js';
import type { Bounds } from './limits.js';

/** A value with its unit, such as `'1.9 GHz'`, or a bare number where only one unit is natural. */
export type Quantity = number | string;

/** What the units that depend on the radio need: `7.9 cm` as a spacing, and `-78 dBm` as a noise density. */
export interface Band {
  carrierHz: number;
  bandwidthHz: number;
}

type Convert = (value: number, band: Band) => number;

interface Dimension {
  /** The unit of the numbers that `measure` returns. */
  unit: string;
  units: Record<string, Convert>;
  /** The units that a bare number might mean, the likeliest first. Where there are some, a bare number is refused. */
  readings?: string[];
}

export const LIGHT_METRES_PER_SECOND = 299_792_458;
export const DIPOLE_GAIN_DBI = 2.15;

const same: Convert = (value) => value;
const times = (factor: number) => (value: number) => tidy(value * factor);
const watts = (milliwatts: number) => (value: number) => tidy(toDecibels(value * milliwatts));
const mapUnits = (units: Record<string, Convert>, then: Convert, suffix = ''): Record<string, Convert> =>
  Object.fromEntries(
    Object.entries(units).map(([name, convert]) => [name + suffix, (value, band) => then(convert(value, band), band)]),
  );

const LENGTHS = { m: same, km: times(1e3), cm: times(1e-2), mm: times(1e-3) };
const POWERS = { dBm: same, dBW: (value: number) => value + 30, W: watts(1e3), mW: watts(1), kW: watts(1e6) };

export const DIMENSIONS = {
  length: { unit: 'm', units: LENGTHS },
  spacing: {
    unit: 'λ',
    units: { λ: same, ...mapUnits(LENGTHS, (metres, band) => (metres * band.carrierHz) / LIGHT_METRES_PER_SECOND) },
  },
  angle: { unit: '°', units: { '°': same, rad: times(180 / Math.PI) } },
  ratio: { unit: 'dB', units: { dB: same } },
  share: { unit: '%', units: { '%': same }, readings: ['%'] },
  frequency: {
    unit: 'Hz',
    units: { Hz: same, kHz: times(1e3), MHz: times(1e6), GHz: times(1e9) },
    readings: ['MHz', 'GHz', 'kHz', 'Hz'],
  },
  time: {
    unit: 's',
    units: { s: same, ms: times(1e-3), µs: times(1e-6), us: times(1e-6), ns: times(1e-9) },
    readings: ['ms', 's', 'µs'],
  },
  speed: { unit: 'km/h', units: { 'km/h': same, 'm/s': times(3.6), mph: times(1.609344) }, readings: ['km/h', 'm/s'] },
  rate: {
    unit: 'b/s/Hz',
    units: { 'b/s/Hz': same, 'Mb/s': (value, band) => (value * 1e6) / band.bandwidthHz },
    readings: ['b/s/Hz', 'Mb/s'],
  },
  bitRate: {
    unit: 'Mb/s',
    units: { 'Mb/s': same, 'kb/s': times(1e-3), 'Gb/s': times(1e3), 'b/s': times(1e-6) },
    readings: ['Mb/s', 'kb/s'],
  },
  size: {
    unit: 'MB',
    units: { MB: same, kB: times(1e-3), GB: times(1e3), B: times(1e-6), Mbit: times(1 / 8), kbit: times(1 / 8e3) },
    readings: ['MB', 'kB'],
  },
  power: { unit: 'dBm', units: POWERS, readings: ['dBm', 'W', 'mW'] },
  gain: { unit: 'dBi', units: { dBi: same, dBd: (value) => value + DIPOLE_GAIN_DBI }, readings: ['dBi', 'dBd'] },
  noise: {
    unit: 'dBm/Hz',
    units: {
      ...mapUnits(POWERS, same, '/Hz'),
      ...mapUnits(POWERS, (dbm, band) => dbm - toDecibels(band.bandwidthHz)),
    },
    readings: ['dBm/Hz', 'dBm'],
  },
} satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof DIMENSIONS;

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const FRACTION = new RegExp(String.raw`^(${NUMBER})? ?(λ)? ?/ ?(${NUMBER}) ?(λ)?$`, 'i');
const PLAIN = new RegExp(String.raw`^(${NUMBER}) ?([\p{L}°%/ ]*)$`, 'iu');
const SPELLINGS: [RegExp, string][] = [
  [/\s+/g, ' '],
  [/[−–]/g, '-'],
  [/b(ps|its?\/s)/i, 'b/s'],
  [/\u03bc/g, 'µ'],
  [/(lambdas?|wavelengths?)/i, 'λ'],
  [/(degrees?|deg|º)$/i, '°'],
  [/(?<![a-z])(metres?|meters?)$/i, 'm'],
  [/^λ$/, '1λ'],
];

/** The number and the unit as written; the unit is `''` where there is none. `3λ/8` is 0.375 λ. */
export function splitQuantity(quantity: Quantity): { value: number; unit: string } | undefined {
  if (typeof quantity === 'number') return { value: quantity, unit: '' };
  if (quantity.length > 100) return undefined;
  const text = SPELLINGS.reduce((spelt, [from, to]) => spelt.replace(from, to), quantity.trim());
  const fraction = FRACTION.exec(text);
  if (fraction && (fraction[1] || fraction[2]) && !(fraction[2] && fraction[4])) {
    return { value: Number(fraction[1] ?? 1) / Number(fraction[3]), unit: fraction[2] ?? fraction[4] ?? '' };
  }
  const plain = PLAIN.exec(text);
  return plain ? { value: Number(plain[1]), unit: plain[2].replaceAll(' ', '') } : undefined;
}

function converter(dimension: Dimension, { value, unit }: { value: number; unit: string }): Convert | undefined {
  // A bare share could be a fraction or a percentage, unless it is 0.
  if (unit === '') return dimension.readings && !(dimension.unit === '%' && value === 0) ? undefined : same;
  // Case is forgiven, except where it tells milli from mega.
  if (/^(MW|Mw|Mm|mHz)/.test(unit)) return undefined;
  // And where it tells bits from bytes.
  if (dimension.unit === 'MB' ? /^[kMG]?b$/.test(unit) : /^[kMG]?B\/s$/.test(unit)) return undefined;
  return Object.entries(dimension.units).find(([name]) => name.toLowerCase() === unit.toLowerCase())?.[1];
}

/** Any band will do for telling which units put a bare number within its limits. */
const TYPICAL_BAND: Band = { carrierHz: 2e9, bandwidthHz: 10e6 };

/** Up to two ways to write a bare number with a unit, of those that put it within the key's limits. */
function unitAdvice(dimension: Dimension, value: number, [least, most]: Bounds): string {
  const fitting = dimension.readings!.filter((unit) => {
    const measured = dimension.units[unit](value, TYPICAL_BAND);
    return measured >= least && measured <= most;
  });
  const offered = (fitting.length > 0 ? fitting : dimension.readings!).slice(0, 2).map((unit) => `"${value} ${unit}"`);
  return `It needs its unit: write ${offered.join(' or ')}${offered.length > 1 ? ', whichever you mean' : ''}.`;
}

/** Why a quantity cannot be read, if it cannot. */
export function quantityFault(name: DimensionName, quantity: Quantity, bounds: Bounds): string | undefined {
  const dimension: Dimension = DIMENSIONS[name];
  const parts = splitQuantity(quantity);
  if (parts && converter(dimension, parts)) return undefined;
  if (parts?.unit === '' && dimension.readings) return unitAdvice(dimension, parts.value, bounds);
  if (name === 'noise' && parts?.unit.toLowerCase() === 'db') {
    return 'A level of noise is in dBm/Hz or dBm. For a noise figure in dB, set radio.noiseFigure.';
  }
  const comma = /\d,\d/.test(String(quantity)) ? ' A comma is ambiguous: write decimals with a point.' : '';
  return `It must be a number with one of the units ${Object.keys(dimension.units).join(', ')}.${comma}`;
}

/** A quantity in its dimension's own unit, or NaN where it has a `quantityFault`. */
export function measure(name: DimensionName, quantity: Quantity, band: Band): number {
  const parts = splitQuantity(quantity);
  return (parts && converter(DIMENSIONS[name], parts)?.(parts.value, band)) ?? NaN;
}

/** What a parsed scenario adds to the name of a quantity, which says the unit of its number. */
export const UNIT_SUFFIXES = {
  length: 'Metres',
  spacing: 'Wavelengths',
  angle: 'Deg',
  ratio: 'Db',
  share: 'Percent',
  frequency: 'Hz',
  time: 'Seconds',
  speed: 'MetresPerSecond',
  rate: 'BitsPerSecondPerHz',
  bitRate: 'BitsPerSecond',
  size: 'Bits',
  power: 'Dbm',
  gain: 'Dbi',
  noise: 'DbmPerHz',
} as const satisfies Record<DimensionName, string>;

/** A quantity in the unit of `UNIT_SUFFIXES`. That is the unit of `measure`, but for a speed, a bit rate and a size. */
export function inSiUnits(name: DimensionName, quantity: Quantity, band: Band): number {
  const value = measure(name, quantity, band);
  return name === 'speed' ? value / 3.6 : value * (name === 'bitRate' ? 1e6 : name === 'size' ? 8e6 : 1);
}

/** In a list such as `30, 40 dBm`, gives the one unit that is written to the numbers that would be refused without one. */
export function withSharedUnit<Value>(name: DimensionName, values: readonly Value[]): (Value | string)[] {
  const parts = values.map((value) =>
    typeof value === 'string' || typeof value === 'number' ? splitQuantity(value) : undefined,
  );
  const units = [...new Set(parts.flatMap((part) => part?.unit || []))];
  if (!('readings' in DIMENSIONS[name]) || units.length !== 1) return [...values];
  // A list that needs no help keeps its spelling, since results are stored and looked up under it.
  if (!parts.some((part) => part?.unit === '')) return [...values];
  return values.map((value, at) => (parts[at] ? `${parts[at].value} ${units[0]}` : value));
}

export function bandOf(radio: { carrier: Quantity; bandwidth: Quantity }): Band {
  const unknown = { carrierHz: NaN, bandwidthHz: NaN };
  return {
    carrierHz: measure('frequency', radio.carrier, unknown),
    bandwidthHz: measure('frequency', radio.bandwidth, unknown),
  };
}

/** A number that `measure` returned, as a person would write it. */
export function formatMeasure(name: DimensionName, value: number): string {
  const round = (shown: number): number => Number(shown.toPrecision(6));
  if (name === 'angle') return `${round(value)}°`;
  if (name !== 'frequency' || value < 1e3) return `${round(value)} ${DIMENSIONS[name].unit}`;
  return value < 1e6 ? `${round(value / 1e3)} kHz` : `${round(value / 1e6)} MHz`;
}

/** For a key that takes a length or a file: whether its value is meant as a length, such as `10 m`. */
export const isLength = (value: unknown): boolean =>
  typeof value === 'number' || /^\s*[-+]?[\d.,]+\s*([ckm]?m|ft)?\s*$/.test(String(value));
