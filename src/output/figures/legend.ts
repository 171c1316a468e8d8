// Plot's own legends are HTML, and its ramps need a canvas. These are plots, so they can stand inside the SVG.
import * as Plot from '@observablehq/plot';
import { rounded } from '../../math/numbers.js';
import { wholeTicks } from './axes.js';
import type { LegendEntry, Ramp } from './figure.js';
import { rampColors } from './ramp.js';
import { printable, textWidth } from './svg.js';

const ROW_HEIGHT = 18;
const SWATCH_WIDTH = 30;
const RAMP_STEPS = 64;
export const RAMP_HEIGHT = 54;

export function seriesLegend(entries: LegendEntry[], width: number): Plot.PlotOptions & { height: number } {
  const marks: Plot.Markish[] = [];
  let [x, y] = [0, ROW_HEIGHT / 2];
  const most = Math.floor((width - SWATCH_WIDTH) / textWidth('x'));
  for (const { label: whole, color, dash, symbol, line, marker } of entries) {
    const label = whole.length > most ? `${whole.slice(0, most - 1)}…` : whole;
    const entryWidth = SWATCH_WIDTH + 16 + textWidth(label);
    if (x > 0 && x + entryWidth > width) [x, y] = [0, y + ROW_HEIGHT];
    const ends = [x, x + SWATCH_WIDTH].map((end) => [end, y]);
    marks.push(
      line ? Plot.line(ends, { stroke: color, strokeDasharray: dash, strokeWidth: 1.6 }) : null,
      marker ? Plot.dot([[x + SWATCH_WIDTH / 2, y]], { fill: color, symbol, r: 3.2 }) : null,
      Plot.text([[x + SWATCH_WIDTH + 5, y]], { text: [printable(label)], textAnchor: 'start' }),
    );
    x += entryWidth;
  }
  return { width, height: y + ROW_HEIGHT / 2, x: { type: 'identity' }, y: { type: 'identity' }, axis: null, marks };
}

export function rampLegend({ label, domain, sectors, isWhole }: Ramp, width: number): Plot.PlotOptions {
  const step = (domain[1] - domain[0]) / RAMP_STEPS;
  const starts = Array.from({ length: RAMP_STEPS }, (_, index) => domain[0] + index * step);
  const { fill } = rampColors(domain);
  return {
    width,
    height: RAMP_HEIGHT,
    marginTop: 4,
    marginBottom: 40,
    marginLeft: 56,
    marginRight: 20,
    x: {
      domain,
      label: printable(label),
      labelAnchor: 'center',
      labelArrow: 'none',
      labelOffset: 34,
      ticks: sectors ? Math.min(width / 110, 5) : 5,
      ...(isWhole && { ticks: wholeTicks(domain[0], domain[1], 12), tickFormat: 'd' }),
      ...(sectors && {
        tickFormat: (value: number) => `${rounded(value, 6)} (${rounded(value / sectors, value < sectors ? 2 : 3)})`,
      }),
    },
    color: { type: 'identity' },
    marks: [
      // Each stripe reaches the far end, under the later ones, so that no seam shows.
      Plot.rect(starts, { x1: (start) => start, x2: () => domain[1], fill: (start) => fill(start + step / 2) }),
    ],
  };
}
