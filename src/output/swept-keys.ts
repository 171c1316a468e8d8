// How the keys of a sweep and their values read in tables and on axes.
import { formatSpacing, rounded, signed } from '../math/numbers.js';
import { CASE, type SweepAxis, type SweepValue } from '../scenario/sweep.js';

/** A point of a sweep. */
export interface Placed {
  at: Record<string, SweepValue>;
}

/** A run or a sweep of any study. */
export interface Swept {
  scenario: { title?: string };
  complete: boolean;
  axes?: SweepAxis[];
}

type PointOf<Own> = Own extends { points: (infer Point)[] } ? Point : Own & Placed;

/** A sweep's points, or a run as the only point. */
export const pointsOf = <Own extends Swept>(result: Own) =>
  ('points' in result ? result.points : [{ ...result, at: {} }]) as PointOf<Own>[];

/** The scenario's title, if any, and a warning that must go wherever the numbers do. */
export const titleOf = ({ scenario, complete }: Swept): string | undefined =>
  [scenario.title, !complete && 'Unfinished run'].filter(Boolean).join('. ') || undefined;

export interface SweptKey {
  key: string;
  name: string;
  /** Of each value's `number`. */
  unit?: string;
  numeric: boolean;
  values: SweptValue[];
  valueAt(point: Placed): SweptValue;
}

interface SweptValue {
  /** As it was given. */
  text: string;
  /** For people, with its unit. */
  label: string;
  number?: number;
}

export const valueText = (value: SweepValue): string => (Array.isArray(value) ? value.join(' ') : String(value));

function withUnit(number: number, unit?: string): string {
  if (unit === 'λ') return formatSpacing(number);
  return signed(rounded(number, 6)) + (unit === undefined ? '' : unit === '°' ? unit : ` ${unit}`);
}

function describe({ key, label: name, numbers, ...axis }: SweepAxis): SweptKey {
  const [unit, divisor] = axis.unit === 'Hz' ? ['MHz', 1e6] : [axis.unit, 1];
  const values = axis.values.map((given, index): SweptValue => {
    const [text, number] = [valueText(given), numbers && numbers[index] / divisor];
    return { text, number, label: typeof given === 'number' && number !== undefined ? withUnit(number, unit) : text };
  });
  const byText = new Map(values.map((value) => [value.text, value]));
  return {
    key,
    name,
    unit,
    numeric: numbers !== undefined,
    values,
    valueAt: ({ at }) => byText.get(valueText(at[key]))!,
  };
}

/** The keys that a sweep varies; none for a run. */
export const sweptKeys = ({ axes = [] }: Swept): SweptKey[] => axes.map(describe);

/** Such as `Mobile spacing λ/8, Channel model scm`. */
export const describePoint = (keys: SweptKey[], point: Placed): string =>
  keys.map(({ key, name, valueAt }) => (key === CASE ? '' : `${name} `) + valueAt(point).label).join(', ');

/** A key's name inside a sentence. Abbreviations keep their capitals. */
export const inSentence = ({ name }: SweptKey): string =>
  name.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());
