// The figures of a system-level sweep: each group of figures along one axis, and the usual curve over the offered load.
import * as Plot from '@observablehq/plot';
import { rounded } from '../../../math/numbers.js';
import { curvePanel, type Series } from '../../../output/figures/curves.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import { extent, MAX_SERIES, seriesStyle, type SeriesStyle } from '../../../output/figures/palette.js';
import { curveOf, groupPoints, keyAxis } from '../../../output/figures/sweep-series.js';
import { rankedKeys, slicedFigures, spreadOut } from '../../../output/figures/sweep-slices.js';
import { describePoint, inSentence, sweptKeys, type SweptKey } from '../../../output/swept-keys.js';
import { POLICY } from '../policy/choices.js';
import type { PolicyGain, SystemSweepPoint, SystemSweepResult, TargetLoad } from '../results/result.js';
import { LOAD_KEY } from '../results/target-load.js';
import { energySavingFigures } from './energy-figure.js';
import { labelWithUnit, metricGroups, RESOURCE_USE, USER_RATES, type SystemMetric } from './metrics.js';
import { systemDistributionFigure, systemLayoutFigure } from './run-figures.js';

const OVERLOADED: SeriesStyle = { color: '#777777', dash: 'none', symbol: 'cross' };
const REQUIRED = { stroke: '#777777', strokeDasharray: '3 3', strokeWidth: 1.4 };

const POLICY_GAINS: Record<keyof PolicyGain, string> = {
  averageEfficiency: 'Sector average',
  fifthPercentileEfficiency: '5th-percentile user',
  meanUserMbps: 'Mean user rate',
};

/** On the axis, so that the points are not just missing. */
function overloadedSeries(x: SweptKey, points: SystemSweepPoint[]): Series[] {
  const marks = curveOf(x, points, ({ system }) => (system.overloaded ? { mean: 0, halfWidth: 0 } : undefined));
  return marks.length > 0 ? [{ label: 'Overloaded', style: OVERLOADED, isScatter: true, points: marks }] : [];
}

/** With a dashed line at each required value. */
function withRequired(panel: Panel, label: string, values: number[], more: Plot.Markish[] = []): Panel {
  if (values.length === 0) return panel;
  const entry = { ...OVERLOADED, label, dash: REQUIRED.strokeDasharray, line: true, marker: false };
  return {
    ...panel,
    legend: [...(panel.legend ?? []), entry],
    plot(size, theme) {
      const options = panel.plot(size, theme);
      return { ...options, marks: [...options.marks!, Plot.ruleY(values, REQUIRED), ...more] };
    },
  };
}

function metricPanel(metric: SystemMetric, [x, hue]: SweptKey[], points: SystemSweepPoint[]): Panel {
  const series = groupPoints(hue ? [hue] : [], points).map((own) => ({
    label: hue && describePoint([hue], own[0]),
    points: curveOf(x, own, ({ system }) => metric.of(system)),
  }));
  const isNeverNegative = series.every((own) => own.points.every(({ mean }) => mean >= 0));
  const panel = curvePanel({
    x: keyAxis(x),
    y: { label: labelWithUnit(metric), zero: isNeverNegative, ...(metric.unit === '%' && { most: 100 }) },
    series: [...series, ...(metric.needsSteadyState ? overloadedSeries(x, points) : [])],
  });
  const required = new Set(points.flatMap(({ system }) => metric.required?.(system) ?? []));
  return withRequired(panel, points[0].system.traffic ? 'Target' : 'ITU requirement', [...required]);
}

function targetMarks({ targetMbps, loadMbps, metAtMbps, missedAtMbps }: TargetLoad): Plot.Markish[] {
  if (metAtMbps === undefined || missedAtMbps === undefined) return [];
  const note = { frameAnchor: 'top-right', dx: -6, dy: 6 } as const;
  const start = `5th percentile under ${rounded(targetMbps)} Mb/s`;
  if (loadMbps === undefined) {
    const text = `${start}\nbetween ${rounded(metAtMbps)} and ${rounded(missedAtMbps)} Mb/s`;
    return [Plot.rectX([0], { x1: metAtMbps, x2: missedAtMbps, fillOpacity: 0.08 }), Plot.text([text], note)];
  }
  return [
    Plot.ruleX([loadMbps], REQUIRED),
    Plot.dot([[loadMbps, targetMbps]], { r: 5, strokeWidth: 1.5 }),
    Plot.text([`${start}\nfrom ${rounded(loadMbps, 3)} Mb/s`], note),
  ];
}

function loadFigure(load: SweptKey, points: SystemSweepPoint[], targets: TargetLoad[]): Figure {
  const isOwn = ({ at }: TargetLoad): boolean =>
    Object.entries(at).every(([key, value]) => String(points[0].at[key]) === String(value));
  // The target's load is interpolated linearly, so only on a linear axis does its mark lie on the curve.
  const x = { ...keyAxis(load), label: 'Offered load (Mb/s a sector)', scale: 'linear' } as const;
  const target = targets.filter(isOwn);
  const curve = ({ of }: SystemMetric) => curveOf(load, points, ({ system }) => of(system));
  const rates = curvePanel({
    x,
    y: { label: 'User-perceived throughput (Mb/s)', zero: true },
    series: [
      ...USER_RATES.map((metric) => ({ label: metric.label, points: curve(metric) })),
      ...overloadedSeries(load, points),
    ],
  });
  const use = curvePanel({
    x,
    y: { label: labelWithUnit(RESOURCE_USE), zero: true, most: 100 },
    series: [{ label: RESOURCE_USE.label, style: seriesStyle(USER_RATES.length, 0), points: curve(RESOURCE_USE) }],
  });
  const targetRates = target.map(({ targetMbps }) => targetMbps);
  return {
    name: 'load',
    title: 'User-perceived throughput and resource use against offered load',
    caption: 'Bands are 95 % intervals. An overloaded network has no steady throughput for its users.',
    panels: [withRequired(rates, 'Target', targetRates, target.flatMap(targetMarks)), use],
  };
}

/** The policies' intervals overlap far more than their paired gains do, so the gains get a figure of their own. */
function policyGainFigures([x, hue]: SweptKey[], points: SystemSweepPoint[]): Figure[] {
  const panels = Object.entries(POLICY_GAINS).flatMap(([name, label]) => {
    const gainOf = ({ policyGain }: SystemSweepPoint) => {
      const gain = policyGain?.[name as keyof PolicyGain];
      return gain && { mean: 100 * gain.mean, halfWidth: gain.halfWidth && 100 * gain.halfWidth };
    };
    const series = groupPoints(hue ? [hue] : [], points)
      .map((own) => ({ label: hue && describePoint([hue], own[0]), points: curveOf(x, own, gainOf) }))
      .filter((own) => own.points.length > 0);
    const ends = series.flatMap((own) =>
      own.points.flatMap(({ mean, halfWidth = 0 }) => [mean - halfWidth, mean + halfWidth]),
    );
    const y = { label: `${label}: gain (%)`, domain: extent([0, ...ends]) };
    return series.length > 0 ? [curvePanel({ x: keyAxis(x), y, series })] : [];
  });
  const caption = `Gains are over the ${POLICY in points[0].at ? 'first policy' : 'built-in rule'}, paired on the same drops. Bands and bars are 95 % intervals.`;
  return panels.length > 0 ? [{ name: 'policy-gain', title: "Each policy's paired gain", caption, panels }] : [];
}

export function systemSweepFigures(result: SystemSweepResult): Figure[] {
  const [{ points, targetLoads = [] }, all] = [result, sweptKeys(result)];
  if (points.length === 0) return [];
  const load = all.find(({ key }) => key === LOAD_KEY);
  const keys = rankedKeys(all).toSorted((one, other) => Number(other === load) - Number(one === load));
  const hue = keys.slice(1).find(({ values }) => values.length < MAX_SERIES);
  const curveKeys = hue ? [keys[0], hue] : [keys[0]];
  // Frames on time are what a study of XR asks for.
  const groups = metricGroups(result).toSorted((one, other) => Number(other.name === 'xr') - Number(one.name === 'xr'));
  const groupFigures = (slice: SystemSweepPoint[]): Figure[] =>
    groups.flatMap(({ name, title, metrics }) => {
      const known = metrics.filter(({ of }) => slice.some(({ system }) => of(system)?.mean));
      const panels = known.map((metric) => metricPanel(metric, curveKeys, slice));
      const caption =
        'Per sector or per user. Bands and bars are 95 % intervals. A quantity that is always 0 is left out.';
      return panels.length > 0 ? [{ name, title: `${title} against ${inSentence(keys[0])}`, caption, panels }] : [];
    });
  const [{ shown, title }, layout] = [spreadOut(keys, points), systemLayoutFigure(points[0])];
  return [
    ...(load ? slicedFigures(keys, [load], points, (slice) => [loadFigure(load, slice, targetLoads)]) : []),
    ...energySavingFigures(keys, points),
    ...slicedFigures(keys, curveKeys, points, groupFigures),
    ...slicedFigures(keys, curveKeys, points, (slice) => policyGainFigures(curveKeys, slice)),
    systemDistributionFigure(shown, title),
    { ...layout, caption: `${layout.caption} At the first point: ${describePoint(all, points[0])}.` },
  ];
}
