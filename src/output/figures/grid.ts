import * as Plot from '@observablehq/plot';
import type { Interval } from '../../math/estimate.js';
import { formatInterval } from '../../math/numbers.js';
import { labelled, MARGINS } from './axes.js';
import type { Panel } from './figure.js';
import { extent } from './palette.js';
import { rampColors } from './ramp.js';

export interface GridCell extends Interval {
  x: number;
  y: number;
}

export interface Grid {
  title?: string;
  xLabel: string;
  yLabel: string;
  /** The quantity in the cells, and its unit. */
  label: string;
  /** Where the values are a site's: its sectors, for one sector's share on the colour scale. */
  sectors?: number;
  cells: GridCell[];
  /** Of the colours; the cells' own range by default. */
  domain?: [number, number];
}

/** A coloured table over two whole numbers, such as the antenna counts. Cells show their values where these fit. */
export function gridPanel({ title, xLabel, yLabel, label, sectors, cells, ...rest }: Grid): Panel {
  const domain = rest.domain ?? extent(cells.map(({ mean }) => mean));
  const colors = rampColors(domain);
  const [columns, rows] = (['x', 'y'] as const).map((side) => new Set(cells.map((cell) => cell[side])).size);
  const at = { x: 'x', y: 'y' };
  return {
    title,
    aspect: 0.78,
    ramp: { label, domain, sectors },
    plot: ({ width, height }) => {
      const cellWidth = (width - MARGINS.marginLeft - MARGINS.marginRight) / columns;
      const cellHeight = (height - MARGINS.marginTop - MARGINS.marginBottom) / rows;
      const roomy = cellWidth >= 40 && cellHeight >= 30;
      const text = { ...at, fill: ({ mean }: GridCell) => colors.text(mean) };
      return {
        ...MARGINS,
        x: { ...labelled(xLabel, 'x'), type: 'band', padding: 0.03, tickSize: 0 },
        y: { ...labelled(yLabel, 'y'), type: 'band', padding: 0.03, tickSize: 0, labelOffset: 40, reverse: true },
        color: { type: 'identity' },
        marks: [
          Plot.cell(cells, { ...at, fill: ({ mean }: GridCell) => colors.fill(mean) }),
          cellWidth >= 26 && cellHeight >= 12
            ? Plot.text(cells, {
                ...text,
                text: (cell: GridCell) => formatInterval(cell).mean,
                ...(roomy ? { dy: -5 } : { fontSize: 9 }),
              })
            : null,
          roomy
            ? Plot.text(cells, {
                ...text,
                text: (cell: GridCell) => `±${formatInterval(cell).halfWidth}`,
                dy: 8,
                fontSize: 9,
              })
            : null,
        ],
      };
    },
  };
}
