// The options of calls that a command's flags mirror, with the same units and limits as a scenario's keys.
import { InputError } from '../errors.js';
import type { Bounds } from './limits.js';
import { isTree, quote } from './tree.js';
import { formatMeasure, measure, quantityFault, splitQuantity, type DimensionName } from './units.js';

/** How messages write an option's name. */
export type Spelling = (name: string) => string;

/** As the command writes it: `--k-factor` for `kFactor`. */
export const flagOf: Spelling = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The options that have a value. It refuses any that is not among `names`. */
export function givenOptions<Options extends object>(options: Options, names: readonly string[]): Options {
  if (!isTree(options)) throw new InputError(`The options are ${quote(options)}. They must be an object.`);
  const stray = Object.keys(options).find((name) => !names.includes(name));
  if (stray) throw new InputError(`Unknown option ${quote(stray)}. The options are ${names.join(', ')}.`, stray);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

/** Reads options one by one, and refuses a bad one by name. */
export class OptionReader<Options, Name extends keyof Options & string = keyof Options & string> {
  constructor(
    readonly values: Options,
    readonly spelling: Spelling = (name) => name,
  ) {}

  fault(name: Name, advice: string): InputError {
    return new InputError(`${this.spelling(name)} is ${quote(this.values[name])}. ${advice}`, name);
  }

  /** A list's items with commas between them. */
  text(name: Name): string {
    const items: unknown[] = [this.values[name]].flat();
    if (items.every((item) => typeof item === 'string' || typeof item === 'number')) return items.join();
    throw this.fault(name, 'It must be text or a list.');
  }

  words(name: Name): string[] {
    return this.text(name)
      .split(',')
      .map((word) => word.trim().toLowerCase());
  }

  choices<Choice extends string>(name: Name, known: readonly Choice[]): Choice[] {
    const words = [...new Set(this.words(name))] as Choice[];
    if (words.every((word) => known.includes(word))) return words;
    throw this.fault(name, `The choices are ${known.join(', ')}.`);
  }

  flag(name: Name): boolean {
    const value: unknown = this.values[name] ?? false;
    if (typeof value === 'boolean') return value;
    throw this.fault(name, 'It must be true or false.');
  }

  number(name: Name, [least, most]: Bounds, kind: 'number' | 'whole number' = 'number'): number {
    const value = this.values[name];
    const isKind = typeof value === 'number' && (kind === 'number' || Number.isInteger(value));
    if (isKind && value >= least && value <= most) return value;
    throw this.fault(name, `It must be a ${kind} from ${least} to ${most}.`);
  }

  quantity(name: Name, dimension: DimensionName, bounds: Bounds, example: string): number {
    const text = this.text(name);
    // No carrier is given, so a spacing in metres has no measure. A bare ratio may be in decibels or not.
    const value = measure(dimension, text, { carrierHz: NaN, bandwidthHz: NaN });
    const lacksUnit = dimension !== 'spacing' && splitQuantity(text)?.unit === '';
    if (!lacksUnit && !quantityFault(dimension, text, bounds) && value >= bounds[0] && value <= bounds[1]) return value;
    const range = bounds.map((bound) => formatMeasure(dimension, bound)).join(' to ');
    throw this.fault(name, `It ${lacksUnit ? 'needs its unit, and ' : ''}must be from ${range}, such as "${example}".`);
  }
}
