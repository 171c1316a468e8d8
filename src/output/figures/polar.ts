import * as Plot from '@observablehq/plot';
import { signed } from '../../math/numbers.js';
import type { Panel } from './figure.js';
import { seriesStyle } from './palette.js';
import { printable } from './svg.js';

export interface Polar {
  title?: string;
  /** Each series has its gain at even steps counter-clockwise round the circle from boresight. */
  series: { label?: string; gains: number[] }[];
  /** The gains at the centre and at each ring, rising. */
  rings: number[];
  unit?: string;
}

const [MARGIN, LABEL_GAP] = [38, 18];
const SPOKES_DEG = Array.from({ length: 12 }, (_, index) => 30 * index - 150);

/** Boresight points up. */
function at(angleDeg: number, radius: number): [number, number] {
  const angle = (angleDeg * Math.PI) / 180;
  return [-radius * Math.sin(angle), radius * Math.cos(angle)];
}

/** Gain against the angle from boresight. */
export function polarPanel({ title, series, rings, unit }: Polar): Panel {
  const radius = (gain: number): number => Math.max(0, (gain - rings[0]) / (rings[rings.length - 1] - rings[0]));
  const loop = (gains: number[]) => gains.map((gain, index) => at((360 * index) / gains.length, radius(gain)));
  const faint = { strokeOpacity: 0.2, strokeWidth: 0.8 };
  return {
    title,
    aspect: 1,
    legend: series.flatMap(({ label }, index) =>
      label ? [{ label, ...seriesStyle(index), line: true, marker: false }] : [],
    ),
    plot: ({ width }, { paper }) => ({
      margin: MARGIN,
      x: { domain: [-1, 1], axis: null },
      y: { domain: [-1, 1], axis: null },
      marks: [
        rings.slice(1).map((gain) => Plot.line(loop(Array(90).fill(gain)), { ...faint, curve: 'linear-closed' })),
        SPOKES_DEG.map((angle) => Plot.line([at(angle, 0), at(angle, 1)], faint)),
        Plot.text(
          SPOKES_DEG.map((angle) => at(angle, 1 + LABEL_GAP / (width / 2 - MARGIN))),
          { text: SPOKES_DEG.map((angle) => `${signed(angle)}°`), fontSize: 11 },
        ),
        series.map(({ gains }, index) => {
          const { color, dash } = seriesStyle(index);
          const paint = { stroke: color, strokeDasharray: dash, strokeWidth: 1.6, fill: color, fillOpacity: 0.1 };
          return Plot.line(loop(gains), { ...paint, curve: 'linear-closed' });
        }),
        Plot.text(
          rings.slice(1).map((gain) => at(-165, radius(gain))),
          {
            text: rings.slice(1).map((gain) => printable(unit ? `${signed(gain)} ${unit}` : signed(gain))),
            fontSize: 10,
            fill: 'currentColor',
            stroke: paper,
          },
        ),
      ],
    }),
  };
}
