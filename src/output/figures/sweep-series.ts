// From a sweep's points to axes, curves and grids.
import type { OptionalInterval } from '../../math/estimate.js';
import { formatSpacing, rounded, signed } from '../../math/numbers.js';
import { type Placed, type SweptKey } from '../swept-keys.js';
import type { CurvePoint, XAxis } from './curves.js';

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
  read: (point: Point) => OptionalInterval | undefined,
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

/** The points in groups that agree on all of the keys, in the order of the sweep. */
export function groupPoints<Point extends Placed>(keys: SweptKey[], points: Point[]): Point[][] {
  const groups = new Map<string, Point[]>();
  for (const point of points) {
    const name = JSON.stringify(keys.map((key) => key.valueAt(point).text));
    (groups.get(name) ?? groups.set(name, []).get(name))?.push(point);
  }
  return [...groups.values()];
}
