// What each point of a sweep saves in energy, against what its users lose, both over the first point.
import * as Plot from '@observablehq/plot';
import { labelled, MARGINS } from '../../../output/figures/axes.js';
import type { Figure } from '../../../output/figures/figure.js';
import { extent, MAX_SERIES, seriesStyle } from '../../../output/figures/palette.js';
import { groupPoints } from '../../../output/figures/sweep-series.js';
import { slicedFigures } from '../../../output/figures/sweep-slices.js';
import { describePoint, type SweptKey } from '../../../output/swept-keys.js';
import type { SystemSweepPoint } from '../results/result.js';
import { LOAD_KEY, USERS_KEY } from '../results/target-load.js';
import { gainOverFirst, metricAt } from './metrics.js';

/** In per cent, with the ends of its interval. */
function fallOf(field: string, point: SystemSweepPoint, first: SystemSweepPoint) {
  const metric = metricAt(field);
  const value = metric.of(point.system);
  const baseline = metric.of(first.system);
  if (!value || !baseline?.mean) return undefined;
  const mean = 100 * (1 - value.mean / baseline.mean);
  const halfWidth = gainOverFirst(metric, point, first)?.halfWidth ?? 0;
  return { mean, ends: [mean - halfWidth, mean + halfWidth] };
}

function savingFigure(keys: SweptKey[], points: SystemSweepPoint[]): Figure[] {
  const [first] = points;
  // Each point has its own entry in the legend if there is room, and else each value of the first key has.
  const named = points.length <= MAX_SERIES ? keys : keys.slice(0, 1);
  const series = groupPoints(named, points).map((own, index) => ({
    ...{ ...seriesStyle(index), label: describePoint(named, own[0]), line: false, marker: true },
    falls: own.flatMap((point) => {
      const lost = fallOf('userMbps.mean', point, first);
      const saved = fallOf('energy.networkRelativePower', point, first);
      return lost && saved ? [{ lost, saved }] : [];
    }),
  }));
  const falls = series.flatMap((own) => own.falls);
  if (falls.length < 2) return [];
  const axis = (name: 'lost' | 'saved') => ({
    domain: extent(falls.flatMap((own) => own[name].ends)),
    nice: true,
    grid: true,
    inset: 8,
  });
  const plot = () => ({
    ...MARGINS,
    x: { ...labelled('Mean user rate lost (%)', 'x'), ...axis('lost') },
    y: { ...labelled('Network’s energy saved (%)', 'y'), ...axis('saved') },
    marks: [
      Plot.frame({ strokeOpacity: 0.5 }),
      ...series.flatMap(({ falls: own, color, symbol }) =>
        own.flatMap(({ lost, saved }) => [
          Plot.ruleY([saved.mean], { x1: lost.ends[0], x2: lost.ends[1], stroke: color }),
          Plot.ruleX([lost.mean], { y1: saved.ends[0], y2: saved.ends[1], stroke: color }),
          Plot.dot([[lost.mean, saved.mean]], { fill: color, symbol, r: 4 }),
        ]),
      ),
    ],
  });
  return [
    {
      name: 'energy-saving',
      title: 'Energy saved against user rate lost',
      caption: `Both are over ${describePoint(keys, first)}, paired on the same drops. Bars are 95 % intervals.`,
      panels: [{ aspect: 0.78, legend: series.filter((own) => own.falls.length > 0), plot }],
    },
  ];
}

/** Where keys of `nr.energy` are swept, each value of the other keys has its own figure and its own first point. */
export function energySavingFigures(keys: SweptKey[], points: SystemSweepPoint[]): Figure[] {
  const own = keys.filter(({ key }) => key.startsWith('nr.energy.'));
  const shown = own.length > 0 ? own : keys.filter(({ key }) => key !== LOAD_KEY && key !== USERS_KEY);
  return shown.length > 0 ? slicedFigures(keys, shown, points, (slice) => savingFigure(shown, slice)) : [];
}
