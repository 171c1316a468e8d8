// A column's heading, taken apart into its name, its unit and its remarks.
import { InputError } from '../../errors.js';
import { quote } from '../keys.js';
import { englishWords, isForeign } from './vocabulary.js';

export interface Column {
  index: number;
  heading: string;
  /** In lower case; `''` if the heading names none. */
  unit: string;
  /** The other words in its brackets, in lower case. They may change what the column means. */
  remarks: string[];
}

export interface HeadingParts extends Pick<Column, 'unit' | 'remarks'> {
  /** Its words outside brackets, without the unit. */
  name: string;
  /** All its words but a unit of angle, run together. */
  words: string;
  /** The name without the words that are not understood, run together. */
  latinName: string;
}

export const UNITS =
  /^(m|metres|meters|km|ft|feet|mi|miles|°|deg|degrees?|rad|radians?|db[a-z]?|[mk]?w|watts?|linear|lin)$/;
export const ANGLE_UNITS = /^(°|deg|rad)/;

/** In lower case, with a space between words, and without the accents of Latin letters. */
const spacedOut = (heading: string): string =>
  heading
    .slice(0, 100)
    .replace(/[º˚]/g, '°')
    .normalize('NFKD')
    .replace(/(?<=\p{sc=Latin})\p{M}+/gu, '')
    .normalize('NFC')
    .replace(/\bd[ _-]b([a-z]?)\b/i, 'dB$1')
    .replace(/(?<=[a-z]{2})(?=[A-Z])|(?<=0[.,]\d+)(?=[a-zA-Z])/g, ' ')
    .toLowerCase();

/** A heading in English, as far as its words are known. */
export const inEnglish = (heading: string): string => englishWords(spacedOut(heading)).join(' ');

/** "Tx_Power (dBm)" is the name "tx power" in the unit "dbm". */
export function splitHeading(heading: string): HeadingParts {
  const [, before, bracketed] = /^([^([【]*)(.*)$/s.exec(spacedOut(heading))!;
  const outside = englishWords(before);
  // A heading may repeat itself in brackets, in another language.
  const inside = englishWords(bracketed).filter((word) => !outside.includes(word));
  const words = [...outside, ...inside];
  const unit = words.findLast((word, at) => at > 0 && UNITS.test(word)) ?? '';
  const isName = (word: string): boolean => word !== unit && word !== 'in' && word !== '°';
  const name = outside.filter((word, at) => (at === 0 && word !== '°') || isName(word));
  return {
    name: name.join(' '),
    words: words.filter((word) => !ANGLE_UNITS.test(word)).join(''),
    latinName: name.filter((word) => !isForeign(word)).join(''),
    unit,
    remarks: inside
      .flatMap((word) => word.match(/[\p{L}\p{M}]+/gu) ?? [])
      .filter((word) => isName(word) && !/^(deg(rees?)?|[θφϕ]|tenths?|of|an?)$/.test(word)),
  };
}

/** Refuses a heading whose unit or remarks are not among those that a reader knows what to do with. */
export function checkHeading(
  source: string,
  column: Column | undefined,
  units: RegExp,
  remarks: RegExp,
  advice: string,
) {
  if (!column) return;
  const stray =
    column.unit && !units.test(column.unit) ? column.unit : column.remarks.find((word) => !remarks.test(word));
  if (stray)
    throw new InputError(
      `${source}: ${quote(stray)} in the heading ${quote(column.heading)} is not understood. ${advice}`,
    );
}
