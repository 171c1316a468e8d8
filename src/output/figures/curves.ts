import * as Plot from '@observablehq/plot';
import { labelled, MARGINS } from './axes.js';
import type { Panel, ReferenceLine } from './figure.js';
import { extent, seriesStyle, type SeriesStyle } from './palette.js';
import { lineMarks, valuesOn } from './reference-lines.js';
import { SECTOR_MARGIN, sectorAxis } from './sector-scale.js';
import { printable, textWidth } from './svg.js';

export interface CurvePoint {
  x: number;
  mean: number;
  halfWidth?: number;
  /** Where it is `x` that is estimated, as in a distribution. */
  xHalfWidth?: number;
}

export interface Series {
  /** For the legend, which leaves out a series without one. */
  label?: string;
  style?: SeriesStyle;
  points: CurvePoint[];
  /** Whether the points have markers and no line, as values do that are too few to join. */
  isScatter?: boolean;
}

export interface XAxis {
  label: string;
  /** On a `category` axis, points are not joined, and their x are 0, 1, 2, … */
  scale?: 'linear' | 'log' | 'category';
  ticks?: { value: number; label: string }[];
}

export interface Curves {
  title?: string;
  x: XAxis;
  /** With `zero`, the quantity is never negative: the axis starts at 0, and so do the bands. The bands end at `most`. With `sectors`, it is a site's, and an axis on the right gives one sector's. */
  y: { label: string; domain?: [number, number]; zero?: boolean; most?: number; sectors?: number };
  series: Series[];
  /** By default, where no series has over 24 points. */
  markers?: boolean;
}

/** Every tick keeps its mark, but loses its label where that would touch another. Octaves go first. */
function tickOptions({ ticks, scale }: XAxis, [least, most]: [number, number], pixels: number): Plot.ScaleOptions {
  if (!ticks) return { ticks: Math.max(3, Math.floor(pixels / 60)) };
  const warp = scale === 'log' ? Math.log : (value: number) => value;
  const labels = new Map<number, string>();
  const taken: { centre: number; half: number }[] = [];
  const rank = (value: number): number => Number(!Number.isInteger(Math.log2(value)));
  for (const { value, label } of ticks.toSorted(
    (a, b) => (scale === 'log' && rank(a.value) - rank(b.value)) || a.value - b.value,
  )) {
    const centre = ((warp(value) - warp(least)) / (warp(most) - warp(least))) * pixels;
    const half = textWidth(label) / 2;
    if (scale !== 'category' && taken.some((other) => Math.abs(centre - other.centre) < half + other.half + 2))
      continue;
    labels.set(value, printable(label));
    taken.push({ centre, half });
  }
  return { ticks: ticks.map(({ value }) => value), tickFormat: (value: number) => labels.get(value) ?? '' };
}

const SLANT_DEG = 40;

/** The further room that a category axis needs below, where its labels would touch and are slanted. */
function slantPixels({ ticks = [], scale }: XAxis, pixels: number): number {
  const widths = ticks.map(({ label }) => textWidth(label));
  const isTight = widths.some((own, at) => (own + widths[at + 1]) / 2 + 4 > pixels / ticks.length);
  return scale === 'category' && isTight ? Math.max(...widths) * Math.sin((SLANT_DEG * Math.PI) / 180) : 0;
}

/** Curves with their 95 % intervals as bands; on a category axis, dots with bars. */
export function curvePanel({ title, x, y, series, markers }: Curves): Panel {
  const line = x.scale !== 'category';
  const low = ({ mean, halfWidth = 0 }: CurvePoint): number => Math.max(mean - halfWidth, y.zero ? 0 : -Infinity);
  const high = ({ mean, halfWidth = 0 }: CurvePoint): number => Math.min(mean + halfWidth, y.most ?? Infinity);
  const marker = !line || (markers ?? series.every(({ points }) => points.length <= 24));
  const styled = series.map(({ label, style, points, isScatter }, index) => {
    const dodge = line ? 0 : ((index - (series.length - 1) / 2) * 0.5) / series.length;
    const placed = points.map((point) => ({ ...point, x: point.x + dodge })).sort((a, b) => a.x - b.x);
    const marks = { line: line && !isScatter, marker: marker || Boolean(isScatter) };
    return { label, ...(style ?? seriesStyle(index)), ...marks, points: placed };
  });
  const xs = series.flatMap(({ points }) => points.map((point) => point.x));
  const marginRight = y.sectors ? SECTOR_MARGIN : MARGINS.marginRight;
  function domainsWith(lines: ReferenceLine[]): { domain: [number, number]; reach: [number, number] } {
    const [least, most] = extent([...xs, ...valuesOn('x', lines)]);
    const ys = y.domain ?? [
      ...(y.zero ? [0] : []),
      ...series.flatMap(({ points }) => [...points.map(low), ...points.map(high)]),
    ];
    return {
      domain: line ? [least, most] : [-0.5, (x.ticks?.length ?? most + 1) - 0.5],
      reach: extent([...ys, ...valuesOn('y', lines)]),
    };
  }
  return {
    title,
    aspect: 0.78,
    legend: styled.flatMap(({ label, color, dash, symbol, line, marker }) =>
      label === undefined ? [] : [{ label, color, dash, symbol, line, marker }],
    ),
    takesLine: ({ axis, value }) => axis === 'y' || (line && (x.scale !== 'log' || value > 0)),
    plot({ width, height }, _, lines = []) {
      const { domain, reach } = domainsWith(lines);
      const pixels = width - MARGINS.marginLeft - marginRight - 16;
      const slant = Math.min(slantPixels(x, pixels), height / 3);
      return {
        ...MARGINS,
        marginRight,
        marginBottom: MARGINS.marginBottom + slant,
        x: {
          ...labelled(x.label, 'x', slant),
          ...tickOptions(x, domain, pixels),
          ...(slant > 0 && { tickRotate: -SLANT_DEG }),
          // Plot's log scale blanks labels by a rule of its own. With so small a constant, symlog is the same scale.
          ...(x.scale !== 'log'
            ? { type: 'linear' }
            : x.ticks
              ? { type: 'symlog', constant: domain[0] * 1e-6 }
              : { type: 'log' }),
          domain,
          inset: 8,
          grid: line,
        },
        y: {
          ...labelled(y.label, 'y'),
          axis: 'left',
          domain: y.domain && (valuesOn('y', lines).length > 0 ? reach : y.domain),
          zero: y.zero,
          nice: true,
          grid: true,
          ticks: height / 50,
        },
        marks: [
          Plot.frame({ strokeOpacity: 0.5 }),
          y.sectors ? sectorAxis(y.sectors, reach, height / 50) : null,
          styled.map(({ points, color }) => {
            if (points.some(({ xHalfWidth }) => xHalfWidth)) {
              const edge = (side: number) => (point: CurvePoint) => point.x + side * point.xHalfWidth!;
              return Plot.areaX(points, {
                y: 'mean',
                x1: edge(-1),
                x2: edge(1),
                fill: color,
                fillOpacity: 0.16,
                clip: 'frame',
              });
            }
            if (!points.some(({ halfWidth }) => halfWidth)) return null;
            const interval = { x: 'x', y1: low, y2: high, ariaDescription: '95 % interval' };
            return line && points.length > 1
              ? Plot.areaY(points, { ...interval, fill: color, fillOpacity: 0.16 })
              : Plot.ruleX(points, { ...interval, stroke: color, strokeWidth: 1.6 });
          }),
          styled.map(({ points, color, dash, symbol, line, marker }) => [
            line
              ? Plot.line(points, { x: 'x', y: 'mean', stroke: color, strokeDasharray: dash, strokeWidth: 1.6 })
              : null,
            marker ? Plot.dot(points, { x: 'x', y: 'mean', fill: color, symbol, r: 3.2 }) : null,
          ]),
          lineMarks(lines, { x: (domain[0] + domain[1]) / 2, y: (reach[0] + reach[1]) / 2 }),
        ],
      };
    },
  };
}

export interface Cdfs {
  title?: string;
  /** The quantity and its unit. */
  label: string;
  series: {
    label?: string;
    style?: SeriesStyle;
    probabilities: number[];
    quantiles: number[];
    halfWidths?: number[];
  }[];
}

/** Cumulative distributions, from their quantiles. */
export function cdfPanel({ title, label, series }: Cdfs): Panel {
  return curvePanel({
    title,
    x: { label },
    y: { label: 'Cumulative probability', domain: [0, 1] },
    markers: false,
    series: series.map(({ label, style, probabilities, quantiles, halfWidths }) => ({
      label,
      style,
      points: quantiles.map((x, index) => ({ x, mean: probabilities[index], xHalfWidth: halfWidths?.[index] })),
    })),
  });
}
