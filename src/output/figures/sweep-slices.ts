// Which of a sweep's keys and points go into which figure.
import { describePoint, type Placed, type SweptKey } from '../swept-keys.js';
import type { Figure } from './figure.js';
import { MAX_SERIES } from './palette.js';
import { groupPoints } from './sweep-series.js';

/** Keys that a figure has no room for split the sweep into slices. Only so many are drawn; the tables have them all. */
const MAX_SLICES = 12;

/** The best for an x axis first, without those of one value. */
export function rankedKeys(all: SweptKey[]): SweptKey[] {
  const rank = ({ numeric, values }: SweptKey): number => values.length + (numeric && values.length > 1 ? 1e6 : 0);
  return all.toSorted((a, b) => rank(b) - rank(a)).filter(({ values }, index) => index === 0 || values.length > 1);
}

/** The figures that `draw` makes of the `shown` keys, for each slice by the other keys. */
export function slicedFigures<Point extends Placed>(
  keys: SweptKey[],
  shown: SweptKey[],
  points: Point[],
  draw: (slice: Point[]) => Figure[],
): Figure[] {
  const others = keys.filter((key) => !shown.includes(key));
  const slices = groupPoints(others, points);
  const more =
    slices.length > MAX_SLICES ? ` ${MAX_SLICES} of ${slices.length} slices are drawn; the CSV has all.` : '';
  return slices.slice(0, MAX_SLICES).flatMap((slice, index) =>
    draw(slice).map((figure) =>
      others.length === 0
        ? figure
        : {
            ...figure,
            name: `${figure.name}-${index + 1}`,
            title: `${figure.title}: ${describePoint(others, slice[0])}`,
            caption: figure.caption + more,
          },
    ),
  );
}

/** As many points as can be told apart, spread evenly through the sweep, and the title of their distributions. */
export function spreadOut<Point extends Placed>(keys: SweptKey[], points: Point[]) {
  const count = Math.min(points.length, MAX_SERIES);
  const shown = Array.from({ length: count }, (_, index) => {
    const result = points[Math.round((index * (points.length - 1)) / (count - 1 || 1))];
    return { label: describePoint(keys, result), result };
  });
  return {
    shown,
    title: count < points.length ? `Distributions, at ${count} of the ${points.length} points` : 'Distributions',
  };
}
