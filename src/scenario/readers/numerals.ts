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
  ...Object.fromEntries(['', '°', 'º', '度', 'deg', 'degree', 'degrees'].map((unit) => [unit, 1])),
  ...Object.fromEntries(['rad', 'radian', 'radians'].map((unit) => [unit, 180 / Math.PI])),
};

/** A number times the factor of its unit, or of `columnUnit` if it has none. NaN if either is not understood. */
export function scaled(text: string, factors: Record<string, number>, columnUnit = '', mark?: DecimalMark): number {
  const { value = NaN, unit = '' } = parseNumeral(text, mark) ?? {};
  return Object.hasOwn(factors, unit || columnUnit) ? value * factors[unit || columnUnit] : NaN;
}

export const parseDegrees = (text: string, columnUnit = ''): number => scaled(text, DEGREES_PER, columnUnit);

/** Degrees, minutes and perhaps seconds, with their signs or with any usual separator. */
const SEXAGESIMAL = /^([-+]?)(\d+) ?[°:_/ -] ?([\d.,]+)(?: ?[':_/ -] ?(?:([\d.,]+) ?"?)?)?$/;
const DOTTED = /^([-+]?)(\d{1,3})\.(\d\d?)\.(\d\d?(?:[.,]\d+)?)$/;
const PACKED = /^([-+]?)(\d{1,3})(\d\d)(\d\d(?:[.,]\d+)?)$/;

const SIDES: [RegExp, string][] = [
  [/north|北[纬緯]?|북위|с\.? ?ш\.?/i, 'N'],
  [/south|南[纬緯]?|ю\.? ?ш\.?/i, 'S'],
  [/east|[东東][经經経]?|동경|в\.? ?д\.?/i, 'E'],
  [/west|西[经經経]?|з\.? ?д\.?/i, 'W'],
];

/** With a capital for its side, and with one sign each for degrees, minutes and seconds. */
const withPlainSigns = (text: string): string =>
  SIDES.reduce((own, [form, letter]) => own.replace(form, letter), text.slice(0, 60))
    .replace(/(?<=\d) ?(deg(rees?)?|[dº˚度도*]|o(?= ?\d))/, '°')
    .replace(/(?<=m ?[\d.,]+) ?s(?![a-z])|(?<=\d) ?sec/, '"')
    .replace(/(?<=\d) ?(min|[m′’‘´`分분])/, "'")
    .replace(/[″”“秒초]|['′’´]{2}/, '"')
    .replace(/^[nsew](?![a-z])|(?<![a-z])[nsew]$/, (letter) => letter.toUpperCase())
    // The ITU's registers have the side in place of the degree sign, as in 35N1030.
    .replace(/^(\d{1,3}) ?([NSEW]) ?(\d\d) ?'? ?(\d\d(?:\.\d+)?)"?$/, '$1 $3 $4$2');

/**
 * A latitude or longitude in decimal degrees, or in degrees, minutes and seconds. `sides` is "NS" or "EW".
 * @param isSexagesimal Whether the heading says that it is in degrees, minutes and seconds.
 */
export function parseCoordinate(cell: string, sides: string, columnUnit = '', isSexagesimal = false): number {
  const text = /^[-+\d.]*$/.test(cell) ? cell : withPlainSigns(cell);
  const letter = new RegExp(`^[${sides}] ?|(?<![a-z])[ _-]?[${sides}]$`).exec(text)?.[0] ?? '';
  const bare = text.replace(letter, '');
  if (letter && bare.startsWith('-')) return NaN;
  const packed = letter || isSexagesimal ? PACKED.exec(bare) : null;
  const [, sign, degrees, minutes, seconds = '0'] = SEXAGESIMAL.exec(bare) ?? DOTTED.exec(bare) ?? packed ?? [];
  // Under such a heading, 35.1030 may be decimal degrees or 35° 10′ 30″.
  if (isSexagesimal && !degrees) return NaN;
  const sixtieths = (part: string): number => (parseDegrees(part) < 60 ? parseDegrees(part) : NaN);
  const value = degrees
    ? (sign === '-' ? -1 : 1) * (Number(degrees) + sixtieths(minutes) / 60 + sixtieths(seconds) / 3600)
    : parseDegrees(bare, columnUnit);
  return letter.includes(sides[1]) ? -value : value;
}
