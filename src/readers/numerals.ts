// Numbers as people write them in files.

export type DecimalMark = '.' | ',';

const PARTS = /^([-+]?) ?([\d.,][\d.,' ’]*?)(e[-+]?\d+)? *([\p{L}°º][\p{L}/]*)?$/iu;

/** Whether a number's separator could mark either decimals or thousands, as in 1,250 or 1.250. */
export const isAmbiguous = (text: string): boolean => /^[-+]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,]|e[-+\d])/i.test(text);

/** The decimal mark that a number must have been written with, if it shows one. */
export function decimalMarkOf(text: string): DecimalMark | undefined {
  const marks = (PARTS.exec(text.slice(0, 60))?.[2].match(/[.,]/g) ?? []) as DecimalMark[];
  if (marks.length === 0 || isAmbiguous(text)) return undefined;
  const last = marks.at(-1)!;
  return marks.length > 1 && marks[0] === last ? (last === '.' ? ',' : '.') : last;
}

/** A number and the unit after it, in lower case. `mark` decides the ambiguous ones; by default they are decimals. */
export function parseNumeral(text: string, mark?: DecimalMark): { value: number; unit: string } | undefined {
  const [, sign, digits, exponent = '', unit = ''] = (text.length < 60 && PARTS.exec(text)) || [];
  if (!digits) return undefined;
  const decimal = decimalMarkOf(text) ?? mark ?? (digits.includes(',') ? ',' : '.');
  const [whole, fraction = '', ...rest] = digits.split(decimal);
  const isNumber = /^(\d*|\d{1,3}([.,' ’]\d{3})+)$/.test(whole) && /^\d*$/.test(fraction) && rest.length === 0;
  const value = Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  return isNumber && Number.isFinite(value) ? { value: value + 0, unit: unit.toLowerCase() } : undefined;
}

const DEGREES_PER: Record<string, number> = {
  ...Object.fromEntries(['', '°', 'º', 'deg', 'degree', 'degrees'].map((unit) => [unit, 1])),
  ...Object.fromEntries(['rad', 'radian', 'radians'].map((unit) => [unit, 180 / Math.PI])),
};

/** A number times the factor of its unit, or of `columnUnit` if it has none. NaN if either is not understood. */
export function scaled(text: string, factors: Record<string, number>, columnUnit = '', mark?: DecimalMark): number {
  const { value = NaN, unit = '' } = parseNumeral(text, mark) ?? {};
  return Object.hasOwn(factors, unit || columnUnit) ? value * factors[unit || columnUnit] : NaN;
}

export const parseDegrees = (text: string, columnUnit = ''): number => scaled(text, DEGREES_PER, columnUnit);

const SEXAGESIMAL = /^(-?)(\d+) ?[°ºd: ] ?([\d.,]+)(?: ?['′’m: ] ?(?:([\d.,]+) ?(?:["″”s]|'')?)?)?$/;

/** A latitude or longitude in decimal degrees, or in degrees, minutes and seconds. `sides` is "NS" or "EW". */
export function parseCoordinate(text: string, sides: string, columnUnit = ''): number {
  const letter = new RegExp(`^[${sides}] ?|(?<![a-z]) ?[${sides}]$`).exec(text)?.[0] ?? '';
  const bare = text.replace(letter, '');
  if (letter && bare.startsWith('-')) return NaN;
  const [, sign, degrees, minutes, seconds = '0'] = SEXAGESIMAL.exec(bare.slice(0, 60)) ?? [];
  const sixtieths = (part: string): number => (parseDegrees(part) < 60 ? parseDegrees(part) : NaN);
  const value = degrees
    ? (sign ? -1 : 1) * (Number(degrees) + sixtieths(minutes) / 60 + sixtieths(seconds) / 3600)
    : parseDegrees(bare, columnUnit);
  return letter.includes(sides[1]) ? -value : value;
}
