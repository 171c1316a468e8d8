// The kinds of value that a scenario key can take. Each makes a zod schema and records what a form or manual needs.
import * as z from 'zod';
import type { Context, Rule } from './context.js';
import type { Bounds } from './limits.js';
import { quantityFault, type DimensionName, type UNIT_SUFFIXES } from './units.js';

/** What a key holds. Lists take a single item too. */
export type KeyValue = string | number | boolean | readonly (string | number)[];

/** All that there is to say about a key, besides its type, unit and limits. */
interface Described {
  /** A few words, for a control or an axis. */
  label: string;
  description: string;
  /** In the base case. An environment's `defaults` come before it, and `follows` comes before those. */
  default?: KeyValue;
  /** A default that follows other keys, where it is not undefined. */
  follows?: (scenario: Context) => KeyValue | undefined;
  /** Why a scenario does not have this key, as a sentence without its full stop. Setting the key there is refused. */
  absent?: Rule;
  /** Why the key has no effect in a scenario that accepts it, as a clause. Setting the key there draws a remark. */
  unused?: Rule;
  /** Why its value cannot go with the other keys, and what would be right, in whole sentences. */
  fault?: Rule;
  /** Other words for it, which lead here when a user writes one of them as a key. */
  aliases?: readonly string[];
  /** What a refusal calls its value, in place of "a number". */
  noun?: string;
  /** One of the few that a form shows first. */
  primary?: boolean;
}

export interface Field extends Described {
  /** A `file` is one of `choices`, or else a file's name. A `count` may have `choices` too. `points` are a list of lists of coordinates. A `table` has entries under names of the user's own. */
  kind:
    'text' | 'flag' | 'choice' | 'choices' | 'count' | 'number' | 'numbers' | 'quantity' | 'file' | 'points' | 'table';
  choices?: readonly (string | number)[];
  /** For a quantity, in its dimension's own unit. */
  bounds?: Bounds;
  dimension?: DimensionName;
}

export const fields = z.registry<Field>();

/** For the compiler alone: how a key appears in a parsed scenario. */
export interface ParsedAs<Value, Suffix extends string, IsAlwaysThere extends boolean> {
  readonly parsedAs: { value: Value; suffix: Suffix; isAlwaysThere: IsAlwaysThere };
}

type IsAlwaysThere<About> = About extends { absent: unknown }
  ? false
  : About extends { default: unknown }
    ? true
    : false;

/** Refuses a misspelt member, which a generic parameter would otherwise let through. */
type Exact<About> = Described & Record<Exclude<keyof About, keyof Described>, never>;

type KeysOf<Shape, There> = {
  [
    Name in keyof Shape as Shape[Name] extends ParsedAs<unknown, infer Suffix, infer Is>
      ? Is extends There
        ? `${Name & string}${Suffix}`
        : never
      : never
  ]: Shape[Name] extends ParsedAs<infer Value, string, boolean> ? Value : never;
};

/** A section of a parsed scenario. A quantity is a number whose name ends in its unit: `carrier` becomes `carrierHz`. */
export type Parsed<Shape> = KeysOf<Shape, true> & Partial<KeysOf<Shape, false>>;

function field<Schema extends z.ZodType, About extends Described>(
  schema: Schema,
  about: About,
  type: Omit<Field, keyof Described>,
) {
  const described = schema.meta({ title: about.label, description: about.description });
  fields.add(described as z.ZodType, { ...about, ...type });
  return described as Schema & ParsedAs<z.output<Schema>, '', IsAlwaysThere<About>>;
}

export function text<About extends Exact<About>>(maxLength: number, about: About) {
  const error = `It must be one line of text, of at most ${maxLength} characters. Put a number in quotes.`;
  const line = z.string({ error }).max(maxLength, { error });
  return field(
    line.refine((value) => !/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(value), { error }),
    about,
    { kind: 'text' },
  );
}

/** Text that may also be a bare number, as YAML reads a code such as 32633. */
export function textOrCode<About extends Exact<About>>(maxLength: number, about: About) {
  const error = `It must be a name or a code, of at most ${maxLength} characters.`;
  const name = z.string({ error }).min(1, { error }).max(maxLength, { error });
  return field(z.union([name, z.int({ error })], { error }), about, { kind: 'text' });
}

export function flag<About extends Exact<About>>(about: About) {
  return field(z.boolean({ error: 'It must be true or false.' }), about, { kind: 'flag' });
}

export function choice<const Choice extends string | number, About extends Exact<About>>(
  choices: readonly Choice[],
  about: About,
) {
  const error = `It must be one of ${choices.join(', ')}.`;
  // YAML reads a name such as 38.901 as a number.
  const numeric = choices.filter((name) => typeof name === 'string' && /^[\d.]+$/.test(name)).map(Number);
  const schema = z.literal([...choices, ...numeric] as readonly Choice[], { error });
  return field(schema, about, { kind: 'choice', choices });
}

const pathSchema = (error: string) => z.string({ error }).regex(/^(?!\s*\d*\s*$)\P{Cc}{1,1000}$/u, { error });

export function file<About extends Exact<About>>(what: string, about: About) {
  return field(pathSchema(`It must be the path of ${what}.`), about, { kind: 'file', choices: [] });
}

export const filePath = pathSchema('It must be the path of a file.');

/** A path, or something else in its place, such as a list of paths. `what` names both. */
export function fileOr<Other extends z.ZodType, About extends Exact<About>>(other: Other, what: string, about: About) {
  const error = `It must be the path of ${what}.`;
  return field(z.union([pathSchema(error), other], { error }), about, { kind: 'file' });
}

export function choiceOrFile<const Choice extends string | number, About extends Exact<About>>(
  choices: readonly Choice[],
  file: string,
  about: About,
) {
  const error = `It must be one of ${choices.join(', ')}, or the path of ${file}.`;
  return field(z.union([z.literal(choices), pathSchema(error)], { error }), about, { kind: 'file', choices });
}

const pointsText = (bounds: Bounds, example: string): string =>
  `It must be a list of ${bounds[0]} to ${bounds[1]} points, such as ${example}`;

function pointList(bounds: Bounds, axes: Bounds, error: string) {
  const point = z.array(z.number({ error }), { error }).min(axes[0], { error }).max(axes[1], { error });
  return z.array(point, { error }).min(bounds[0], { error }).max(bounds[1], { error });
}

export function points<About extends Exact<About>>(bounds: Bounds, axes: Bounds, example: string, about: About) {
  return field(pointList(bounds, axes, `${pointsText(bounds, example)}.`), about, { kind: 'points', bounds });
}

/** Points on the ground, or a file that holds them. */
export function pointsOrFile<About extends Exact<About>>(bounds: Bounds, example: string, what: string, about: About) {
  const error = `${pointsText(bounds, example)}, or the path of ${what}.`;
  const path = pathSchema(error).regex(/^[^[].*\.[a-z]\w*$/i, { error });
  return field(z.union([pointList(bounds, [2, 2], error), path], { error }), about, { kind: 'points', bounds });
}

export function table<Schema extends z.ZodType, About extends Exact<About>>(schema: Schema, about: About) {
  return field(schema, about, { kind: 'table' });
}

export function count<About extends Exact<About>>(bounds: Bounds, about: About) {
  const error = `It must be a whole number from ${bounds[0]} to ${bounds[1]}.`;
  return field(z.int({ error }).min(bounds[0], { error }).max(bounds[1], { error }), about, { kind: 'count', bounds });
}

/** A count, or a word in its place, such as `all`. */
export function countOr<const Word extends string, About extends Exact<About>>(
  words: readonly Word[],
  bounds: Bounds,
  about: About,
) {
  const error = `It must be ${words.join(', ')}, or a whole number from ${bounds[0]} to ${bounds[1]}.`;
  const whole = z.int({ error }).min(bounds[0], { error }).max(bounds[1], { error });
  return field(z.union([z.literal(words), whole], { error }), about, { kind: 'count', bounds, choices: words });
}

export function number<About extends Exact<About>>(bounds: Bounds, about: About) {
  const error = `It must be ${about.noun ?? 'a number'} from ${bounds[0]} to ${bounds[1]}.`;
  return field(z.number({ error }).min(bounds[0], { error }).max(bounds[1], { error }), about, {
    kind: 'number',
    bounds,
  });
}

/** Its bounds are checked once the whole scenario is known, since some units depend on the radio. */
export function quantity<Name extends DimensionName, About extends Exact<About>>(
  dimension: Name,
  bounds: Bounds,
  about: About,
) {
  const schema = z
    .union([z.number(), z.string()], { error: quantityFault(dimension, '', bounds) })
    .superRefine((value, context) => {
      const message = quantityFault(dimension, value, bounds);
      if (message) context.addIssue({ code: 'custom', message });
    });
  const declared: typeof schema = field(schema, about, { kind: 'quantity', dimension, bounds });
  return declared as typeof schema & ParsedAs<number, (typeof UNIT_SUFFIXES)[Name], IsAlwaysThere<About>>;
}

function oneOrList<Item extends z.ZodType>(item: Item, [least, most]: Bounds, error: string) {
  const list = z.array(item).min(least, { error }).max(most, { error });
  const distinct = list.refine((items) => new Set(items).size === items.length, { error: 'It repeats an item.' });
  return z.union([distinct.readonly(), item], { error });
}

export function choices<const Choice extends string, About extends Exact<About>>(all: readonly Choice[], about: About) {
  const error = `It must be one or more of ${all.join(', ')}, such as [${all.slice(0, 2).join(', ')}].`;
  return field(oneOrList(z.literal(all), [1, all.length], error), about, { kind: 'choices', choices: all });
}

export function probabilities<About extends Exact<About>>(most: number, about: About) {
  const error = `It must be a list of up to ${most} probabilities between 0 and 1, such as [0.01, 0.1] for 1 % and 10 %.`;
  const probability = z.number({ error }).gt(0, { error }).lt(1, { error });
  return field(oneOrList(probability, [0, most], error), about, { kind: 'numbers', bounds: [0, 1] });
}

export function section<Shape extends z.ZodRawShape>(shape: Shape) {
  const error = `It must be a section with some of the keys ${Object.keys(shape).join(', ')}.`;
  return z.strictObject(shape, { error }).partial();
}

/** A section within a section, such as `nr.cooperation`. A parsed scenario lacks it if it has none of its keys. */
export const subsection = <Shape extends z.ZodRawShape>(shape: Shape) =>
  section(shape) as ReturnType<typeof section<Shape>> & ParsedAs<Parsed<Shape>, '', false>;
