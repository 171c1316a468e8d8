// A capacity is a whole site's. These put one sector's share beside it.
import * as Plot from '@observablehq/plot';
import { rounded } from '../../math/numbers.js';

/** The right margin of a panel that has `sectorAxis`. */
export const SECTOR_MARGIN = 56;

/** About `count` round values from `least` to `most`. */
function roundValues(least: number, most: number, count: number): number[] {
  if (!(most > least)) return [least];
  const rough = (most - least) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough / 1.5)!;
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** A second y axis, on the right, over the values from `least` to `most`. */
export const sectorAxis = (sectors: number, [least, most]: [number, number], count: number): Plot.Markish =>
  Plot.axisY(
    roundValues(least / sectors, most / sectors, count).map((value) => value * sectors),
    {
      anchor: 'right',
      tickFormat: (value: number) => String(rounded(value / sectors, 4)),
      label: 'Per sector',
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: SECTOR_MARGIN - 12,
    },
  );
