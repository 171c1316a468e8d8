import * as Plot from '@observablehq/plot';
import { labelled, MARGINS, wholeTicks } from './axes.js';
import type { Panel } from './figure.js';
import { seriesStyle } from './palette.js';

export interface Bars {
  xLabel: string;
  yLabel: string;
  /** The whole number under the first bar. */
  first: number;
  /** They are never negative. */
  values: number[];
  aspect?: number;
}

/** A bar for each of some whole numbers in a row. */
export function barPanel({ xLabel, yLabel, first, values, aspect = 0.78 }: Bars): Panel {
  const last = first + values.length - 1;
  const edge = (side: number) => (_: number, index: number) => first + index + 0.4 * side;
  return {
    aspect,
    plot: ({ width, height }) => ({
      ...MARGINS,
      x: {
        ...labelled(xLabel, 'x'),
        domain: [first - 0.7, last + 0.7],
        ticks: wholeTicks(first, last, width / 30),
        tickFormat: 'd',
      },
      y: {
        ...labelled(yLabel, 'y'),
        domain: [0, Math.max(...values) || 1],
        nice: true,
        grid: true,
        ticks: height / 50,
      },
      marks: [
        Plot.frame({ strokeOpacity: 0.5 }),
        Plot.rectY(values, { x1: edge(-1), x2: edge(1), y1: 0, y2: Plot.identity, fill: seriesStyle(0).color }),
      ],
    }),
  };
}
