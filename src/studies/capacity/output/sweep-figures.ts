// The figures that fit a sweep: curves along its longest axis, or grids over the antenna counts.
import { cdfPanel, curvePanel } from '../../../output/figures/curves.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import { gridPanel } from '../../../output/figures/grid.js';
import { MAX_SERIES } from '../../../output/figures/palette.js';
import { keyAxis } from '../../../output/figures/sweep-series.js';
import { rankedKeys, slicedFigures, spreadOut } from '../../../output/figures/sweep-slices.js';
import { describePoint, inSentence, sweptKeys, type SweptKey } from '../../../output/swept-keys.js';
import type { Mode } from '../../../radio/model/setup.js';
import type { Distributions, Result, SweepPoint, SweepResult } from '../result.js';
import type { Reading } from './curves.js';
import { cellsOf, curveRows } from './curves.js';
import { estimateOf, metricLabel, metricsOf, MODE_LABELS, modesOf, percentGain, type Metric } from './metrics.js';
import { layoutFigure, pooledName } from './run-figures.js';
import { capacityScales } from './scope.js';
import { userCdfPanel, userCurveFigures } from './user-figures.js';

export const GAIN_LABEL = 'Gain over no CSIT (%)';

export const capacityOf =
  (mode: Mode, metric: Metric): Reading =>
  ({ capacity }) =>
    estimateOf(capacity, mode, metric);

export const gainOf =
  (mode: Mode, metric: Metric): Reading =>
  ({ capacity }) =>
    percentGain(estimateOf(capacity, mode, metric), estimateOf(capacity, 'none', metric));

/** Capacity, and the gain of CSIT where the points have it. */
function views(points: SweepPoint[]) {
  const modes = modesOf(points);
  const informed = modes.includes('none') ? modes.filter((mode) => mode !== 'none') : [];
  return [
    { name: 'capacity', title: 'Capacity', ...capacityScales(points), modes, read: capacityOf },
    {
      name: 'gain',
      title: 'Gain of CSIT',
      axis: { label: GAIN_LABEL },
      ramp: { label: GAIN_LABEL },
      modes: informed,
      read: gainOf,
    },
  ].filter((view) => view.modes.length > 0);
}

/** A column for each metric. With a second key its values are the curves, and each mode has a row. */
function curveFigures([x, hue]: SweptKey[], points: SweepPoint[]): Figure[] {
  const metrics = metricsOf(points);
  return views(points).map(({ name, title, axis, modes, read }) => {
    const panels = curveRows(modes, points, hue).flatMap(({ modeLabel, series }) =>
      metrics.map((metric) =>
        curvePanel({
          x: keyAxis(x),
          y: axis,
          title: [metricLabel(metric), modeLabel].filter(Boolean).join(', '),
          series: series(x, (mode) => read(mode, metric)),
        }),
      ),
    );
    return {
      name,
      title: `${title} against ${inSentence(x)}`,
      caption: `Bands and bars are 95 % intervals${name === 'gain' ? ', paired on the same snapshots' : ''}.`,
      panels,
      columns: Math.min(metrics.length, 4),
    };
  });
}

function gridFigures(keys: SweptKey[], points: SweepPoint[]): Figure[] {
  const metrics = metricsOf(points);
  return views(points).map(({ name, title, ramp, modes, read }) => ({
    name: `${name}-grid`,
    title: `${title} by antenna counts`,
    caption: 'Each cell has its mean and, where there is room, the half-width of its 95 % interval.',
    columns: Math.min(metrics.length, 4),
    panels: modes.flatMap((mode) =>
      metrics.map((metric) =>
        gridPanel({
          title: `${metricLabel(metric)}, ${MODE_LABELS[mode]}`,
          xLabel: keys[0].name,
          yLabel: keys[1].name,
          ...ramp,
          cells: cellsOf(keys, points, read(mode, metric)),
        }),
      ),
    ),
  }));
}

/**
 * Several results' distributions of capacity, of SINR and of coupling loss. Capacity is in the first mode that all have.
 * If there is none, each has its own first mode, which its label then names.
 */
export function distributionPanels(given: { label: string; result: Result }[]): Panel[] {
  const common = modesOf([given[0].result]).find((mode) => given.every(({ result }) => result.capacity[mode]));
  const shown = given.map(({ label, result }) => {
    const mode = common ?? modesOf([result])[0];
    return { result, mode, label: common ? label : `${label} (${MODE_LABELS[mode]})` };
  });
  const panel = (quantity: string, pick: (all: Distributions, mode: Mode) => number[] | undefined) =>
    cdfPanel({
      label: quantity,
      series: shown.map(({ label, mode, result: { distributions } }) => ({
        label,
        probabilities: distributions.probabilities,
        quantiles: pick(distributions, mode) ?? [],
      })),
    });
  const quantity = `${pooledName(shown[0].result)} capacity${common ? `, ${MODE_LABELS[common]}` : ''} (b/s/Hz)`;
  return [
    panel(quantity, ({ capacity }, mode) => capacity[mode]),
    ...(shown.some(({ result }) => result.users) ? [userCdfPanel(shown)] : []),
    panel('Wideband SINR (dB)', ({ sinrDb }) => sinrDb),
    panel('Coupling loss (dB)', ({ couplingLossDb }) => couplingLossDb),
  ];
}

function distributionFigure(keys: SweptKey[], points: SweepPoint[]): Figure {
  const { shown, title } = spreadOut(keys, points);
  return { name: 'distributions', title, caption: 'All snapshots pooled.', panels: distributionPanels(shown) };
}

export function sweepFigures(result: SweepResult): Figure[] {
  const { points } = result;
  if (points.length === 0) return [];
  const all = sweptKeys(result);
  const keys = rankedKeys(all);
  const sliced = (shown: SweptKey[], draw: typeof curveFigures): Figure[] =>
    slicedFigures(keys, shown, points, (slice) => draw(shown, slice));
  const counts = ['bs.antennas', 'ms.antennas'].flatMap((name) => keys.filter(({ key }) => key === name));
  const hue = keys.slice(1).find(({ values }) => values.length <= MAX_SERIES);
  const curveKeys = hue ? [keys[0], hue] : [keys[0]];
  const layout = layoutFigure(points[0]);
  return [
    ...(counts.length === 2 ? sliced(counts, gridFigures) : []),
    ...(keys.length > 0 ? [curveFigures, userCurveFigures].flatMap((draw) => sliced(curveKeys, draw)) : []),
    distributionFigure(keys, points),
    { ...layout, caption: `${layout.caption} At the first point: ${describePoint(all, points[0])}.` },
  ];
}
