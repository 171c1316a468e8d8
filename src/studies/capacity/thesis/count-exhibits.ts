// Capacity against the numbers of antennas.
import { curvePanel } from '../../../output/figures/curves.js';
import type { Panel } from '../../../output/figures/figure.js';
import { gridPanel } from '../../../output/figures/grid.js';
import { extent, seriesStyle } from '../../../output/figures/palette.js';
import { curveOf, keyAxis } from '../../../output/figures/sweep-series.js';
import { cellsOf } from '../output/curves.js';
import { metricLabel, MODE_LABELS, type Metric } from '../output/metrics.js';
import { capacityScales } from '../output/scope.js';
import { capacityOf, GAIN_LABEL, gainOf } from '../output/sweep-figures.js';
import type { SweepResult } from '../result.js';
import type { Exhibit } from './exhibit.js';
import { ALL_THREE, BOTH_MODES, keyOf } from './sweeps.js';

/** A row for each metric: both modes on one colour scale, then the gain. */
const grids = (metrics: Metric[]) => (result: SweepResult) =>
  metrics.flatMap((metric): Panel[] => {
    const keys = [keyOf(result, 'bs.antennas'), keyOf(result, 'ms.antennas')];
    const axes = { xLabel: keys[0].name, yLabel: keys[1].name };
    const cells = BOTH_MODES.map((mode) => cellsOf(keys, result.points, capacityOf(mode, metric)));
    const domain = extent(cells.flat().map(({ mean }) => mean));
    const title = (what: string): string => `${metricLabel(metric)}, ${what}`;
    return [
      ...BOTH_MODES.map((mode, index) =>
        gridPanel({
          ...axes,
          title: title(MODE_LABELS[mode]),
          ...capacityScales(result.points).ramp,
          cells: cells[index],
          domain,
        }),
      ),
      gridPanel({
        ...axes,
        title: title('gain'),
        label: GAIN_LABEL,
        cells: cellsOf(keys, result.points, gainOf('full', metric)),
      }),
    ];
  });

function diagonalPanel(title: string, result: SweepResult): Panel {
  const key = keyOf(result, 'bs.antennas');
  const diagonal = result.points.filter(({ at }) => at['bs.antennas'] === at['ms.antennas']);
  return curvePanel({
    title,
    x: { ...keyAxis(key), label: 'Antennas at each end' },
    y: { ...capacityScales(result.points).axis, zero: true },
    series: BOTH_MODES.flatMap((mode, dash) =>
      ALL_THREE.map((metric, hue) => ({
        label: `${metricLabel(metric)}, ${MODE_LABELS[mode]}`,
        style: seriesStyle(hue, dash),
        points: curveOf(key, diagonal, capacityOf(mode, metric)),
      })),
    ),
  });
}

const WIDE = 'with spacings of 4λ at the base station and λ/2 at the mobile.';

const suburban = (id: string, metric: Metric): Exhibit => ({
  id,
  title: `Suburban ${metricLabel(metric).toLowerCase()} capacity by antenna counts`,
  caption: `SCM, ${WIDE}`,
  needs: ['suburban-counts'],
  panels: grids([metric]),
});

export const COUNT_EXHIBITS: Exhibit[] = [
  {
    id: '5.11',
    title: 'Capacity by antenna counts, at wide spacings',
    caption: `Urban SCM, ${WIDE}`,
    needs: ['counts-wide'],
    panels: grids(ALL_THREE),
  },
  {
    id: '5.12',
    title: 'Capacity by antenna counts, at tight spacings',
    caption: 'Urban SCM, with spacings of λ/2 at the base station and λ/8 at the mobile.',
    needs: ['counts-tight'],
    panels: grids(ALL_THREE),
  },
  {
    id: '5.13',
    title: 'Capacity with as many antennas at each end',
    caption: 'Urban SCM. The spacings are the base station’s and the mobile’s.',
    needs: ['counts-wide', 'counts-tight'],
    panels: (wide, tight) => [diagonalPanel('Wide: 4λ and λ/2', wide), diagonalPanel('Tight: λ/2 and λ/8', tight)],
  },
  suburban('5.17', 'ergodic'),
  suburban('C.1', '0.01'),
  suburban('C.2', '0.1'),
];
