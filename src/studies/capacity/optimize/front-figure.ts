// The front of cost against capacity.
import * as Plot from '@observablehq/plot';
import type { Interval } from '../../../math/estimate.js';
import { labelled, MARGINS } from '../../../output/figures/axes.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import { extent, seriesStyle } from '../../../output/figures/palette.js';
import { SECTOR_MARGIN, sectorAxis } from '../../../output/figures/sector-scale.js';
import { frontSectors, objectiveLabel } from './optimum-table.js';
import type { Design, Optimum } from './optimum.js';

type Placed = Design & { estimate: Interval };

const [FRONT, BEST, OTHERS] = [0, 1, 6].map((hue) => seriesStyle(hue, 0));
const TARGET = { ...OTHERS, dash: '4 3' };
const PLACE = { x: 'cost', y: ({ estimate }: Placed) => estimate.mean };

export function frontFigure(optimum: Optimum): Figure {
  const { front, best, candidates, target } = optimum;
  const onFront = new Set(front.map(({ at }) => JSON.stringify(at)));
  const edge = (side: number) => (own: Placed) => own.estimate.mean + side * own.estimate.halfWidth;
  const costs = candidates.map(({ cost }) => cost);
  const [least, most] = extent(costs);
  const steps = costs.every(Number.isInteger) ? Math.max(most - least, 1) : Infinity;
  const sectors = frontSectors(optimum) ?? 1;
  const panel: Panel = {
    aspect: 0.7,
    legend: [
      { ...FRONT, label: 'The front', line: true, marker: true },
      { ...BEST, label: target?.verdict === 'missed' ? 'Nearest miss' : 'Chosen', line: false, marker: true },
      { ...OTHERS, label: 'Other candidates', line: false, marker: true },
      ...(target ? [{ ...TARGET, label: 'Target', line: true, marker: false }] : []),
    ],
    plot: ({ width, height }) => ({
      ...MARGINS,
      ...(sectors > 1 && { marginRight: SECTOR_MARGIN }),
      x: { ...labelled('Cost', 'x'), domain: [least, most], grid: true, inset: 28, ticks: Math.min(width / 70, steps) },
      y: { ...labelled(objectiveLabel(optimum), 'y'), axis: 'left', zero: true, nice: true, grid: true, insetTop: 16 },
      marks: [
        Plot.frame({ strokeOpacity: 0.5 }),
        sectors > 1 ? sectorAxis(sectors, extent([0, ...front.map(edge(1))]), height / 50) : null,
        target && Plot.ruleY([target.value], { stroke: TARGET.color, strokeDasharray: TARGET.dash }),
        Plot.dot(
          candidates.filter(({ at }) => !onFront.has(JSON.stringify(at))),
          { ...PLACE, fill: OTHERS.color, fillOpacity: 0.5, symbol: OTHERS.symbol, r: 2.5 },
        ),
        Plot.line(front, { ...PLACE, stroke: FRONT.color, strokeWidth: 1.6, curve: 'step-after' }),
        Plot.ruleX(front, { x: 'cost', y1: edge(-1), y2: edge(1), stroke: FRONT.color, strokeWidth: 1.6 }),
        Plot.dot(front, { ...PLACE, fill: FRONT.color, symbol: FRONT.symbol, r: 3.2 }),
        Plot.dot([best], { ...PLACE, fill: BEST.color, symbol: BEST.symbol, r: 4.5 }),
        Plot.text(front, {
          ...PLACE,
          text: ({ at }: Design) => `${at['bs.antennas']}×${at['ms.antennas']}`,
          dx: -14,
          dy: -10,
        }),
      ],
    }),
  };
  return {
    name: 'front',
    title: 'What each cost buys',
    caption: `Labels are antennas at the mast × the handset. The front has fresh estimates with 95 % intervals; the others have the race’s rough ones.`,
    panels: [panel],
  };
}
