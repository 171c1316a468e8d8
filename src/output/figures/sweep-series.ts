// From a sweep's points to axes, curves and grids.
import type { Interval, OptionalInterval } from '../../math/estimate.js';
import { formatSpacing, rounded, signed } from '../../math/numbers.js';
import { MODES, type Mode } from '../../radio/model/setup.js';
import { MODE_LABELS } from '../../studies/capacity/output/metrics.js';
import type { SweepPoint } from '../../studies/capacity/result.js';
import { describePoint, type Placed, type SweptKey } from '../swept-keys.js';
import type { CurvePoint, Series, XAxis } from './curves.js';
import type { GridCell } from './grid.js';
import { seriesStyle } from './palette.js';

/** What to show of a point, where it has that. */
export type Reading<Point = SweepPoint, Value = Interval> = (point: Point) => Value | undefined;

/** The most values that each get a tick. */
const MAX_TICKS = 12;

/** Logarithmic where the values are spread more evenly on that scale than on a linear one. */
function isLogarithmic(numbers: number[]): boolean {
  const sorted = numbers.toSorted((a, b) => a - b);
  const [least, middle, most] = [sorted[0], sorted[(sorted.length - 1) >> 1], sorted[sorted.length - 1]];
  return (
    sorted.length > 2 && least > 0 && most >= 8 * least && middle < (Math.sqrt(least * most) + (least + most) / 2) / 2
  );
}

export function keyAxis({ name, unit, numeric, values }: SweptKey): XAxis {
  if (!numeric) return { label: name, scale: 'category', ticks: values.map(({ label }, value) => ({ value, label })) };
  const numbers = values.map(({ number = 0 }) => number);
  const scale = isLogarithmic(numbers) ? 'log' : 'linear';
  const spacing = unit === 'λ';
  const tick = (value: number): string => (spacing ? formatSpacing(value) : signed(rounded(value, 4)));
  const octaves = (): number[] =>
    Array.from({ length: 41 }, (_, index) => 2 ** (index - 20)).filter(
      (value) => value >= Math.min(...numbers) && value <= Math.max(...numbers),
    );
  const marked = numbers.length <= MAX_TICKS ? numbers : spacing && scale === 'log' ? octaves() : undefined;
  return {
    label: unit && !(spacing && marked) ? `${name} (${unit})` : name,
    scale,
    ticks: marked?.map((value) => ({ value, label: tick(value) })),
  };
}

export function curveOf<Point extends Placed>(
  key: SweptKey,
  points: Point[],
  read: Reading<Point, OptionalInterval>,
): CurvePoint[] {
  return points.flatMap((point) => {
    const [interval, value] = [read(point), key.valueAt(point)];
    return interval
      ? [
          {
            x: value.number ?? key.values.indexOf(value),
            mean: interval.mean,
            halfWidth: interval.halfWidth ?? undefined,
          },
        ]
      : [];
  });
}

export function cellsOf([x, y]: SweptKey[], points: SweepPoint[], read: Reading): GridCell[] {
  return points.flatMap((point) => {
    const interval = read(point);
    return interval ? [{ ...interval, x: x.valueAt(point).number ?? 0, y: y.valueAt(point).number ?? 0 }] : [];
  });
}

/** The points in groups that agree on all of the keys, in the order of the sweep. */
export function groupPoints<Point extends Placed>(keys: SweptKey[], points: Point[]): Point[][] {
  const groups = new Map<string, Point[]>();
  for (const point of points) {
    const name = JSON.stringify(keys.map((key) => key.valueAt(point).text));
    (groups.get(name) ?? groups.set(name, []).get(name))?.push(point);
  }
  return [...groups.values()];
}

/** A mode has the same label and style in every figure. */
export const modeLook = (mode: Mode) => ({ label: MODE_LABELS[mode], style: seriesStyle(MODES.indexOf(mode)) });

/** One row of panels, which all have these curves. */
export interface CurveRow {
  /** The label of the row's mode, where all its curves are of one. */
  modeLabel?: string;
  series(x: SweptKey, read: (mode: Mode) => Reading): Series[];
}

/** One row with a curve for each mode. With a second key, a row for each mode with a curve for each of the key's values. */
export function curveRows(modes: readonly Mode[], points: SweepPoint[], hue?: SweptKey): CurveRow[] {
  if (!hue) {
    return [
      { series: (x, read) => modes.map((mode) => ({ ...modeLook(mode), points: curveOf(x, points, read(mode)) })) },
    ];
  }
  const groups = groupPoints([hue], points);
  return modes.map((mode) => ({
    modeLabel: MODE_LABELS[mode],
    series: (x, read) =>
      groups.map((own) => ({ label: describePoint([hue], own[0]), points: curveOf(x, own, read(mode)) })),
  }));
}
