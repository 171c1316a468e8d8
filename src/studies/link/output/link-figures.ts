// The figures of single links against SNR.
import { groups } from 'd3-array';
import { curvePanel, type Series } from '../../../output/figures/curves.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import { MAX_SERIES, seriesStyle, type SeriesStyle } from '../../../output/figures/palette.js';
import type { Mode } from '../../../radio/model/setup.js';
import { metricLabel, MODE_LABELS, type Metric } from '../../capacity/output/metrics.js';
import { MODELS } from '../models.js';
import { strategyOf, type SingleLinkPoint, type SingleLinkResult } from '../result.js';
import { snrEstimate, snrMetrics, snrModes, type SnrPoint } from './snr-table.js';

const SNR_AXIS = { label: 'SNR (dB)' };
const CAPACITY_AXIS = { label: 'Link capacity (b/s/Hz)', zero: true };
const CLOSED_FORM: SeriesStyle = { color: 'currentColor', dash: 'none', symbol: 'cross' };

const curveOf = (points: SnrPoint[], mode: Mode, metric: Metric): Series['points'] =>
  points.map((point) => ({ x: point.snrDb, ...snrEstimate(point, mode, metric) }));

/** The curve of `mimocell capacity`. @param isSnr Whether the factor on the stored power is the SNR. */
export function storedLinkFigure(file: string, points: SnrPoint[], isSnr: boolean): Figure {
  const panels = snrMetrics(points[0]).map((metric) =>
    curvePanel({
      title: metricLabel(metric),
      x: isSnr ? SNR_AXIS : { label: 'Gain on the stored power (dB)' },
      y: CAPACITY_AXIS,
      series: snrModes(points[0]).map((mode) => ({ label: MODE_LABELS[mode], points: curveOf(points, mode, metric) })),
    }),
  );
  return { name: 'capacity', title: `Capacity of ${file}`, panels };
}

const modelLabel = ({ model }: SingleLinkPoint): string => MODELS[model].label;
const sizeLabel = ({ tx, rx }: SingleLinkPoint): string => `${tx} × ${rx}`;
const joined = (separator: string, ...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

/** What tells a link from the others. */
const ownLabel = (point: SingleLinkPoint): string =>
  joined(' ', point.at.model && modelLabel(point), point.at.size && sizeLabel(point));

/** What all the links share. */
const sharedLabel = (point: SingleLinkPoint): string =>
  joined(' ', !point.at.model && modelLabel(point), !point.at.size && sizeLabel(point));

/** Modes that give the same curve are drawn once. */
const drawnModes = (point: SnrPoint): Mode[] => groups(snrModes(point), strategyOf).map(([, [mode]]) => mode);

/** Links differ in colour, and modes in their dashes. So that links differ in greyscale too, they get the dashes or markers. */
function capacityPanel(points: SingleLinkPoint[], labelOf: typeof ownLabel, metric: Metric, heading?: string): Panel {
  const [modes, links] = [drawnModes(points[0]), groups(points, labelOf)];
  const series = links.flatMap(([label, own], link) =>
    modes.map((mode, dash): Series => ({
      label: joined(', ', label, (modes.length > 1 || !label) && MODE_LABELS[mode]),
      style: seriesStyle(
        links.length > 1 ? link : dash,
        modes.length > 1 ? dash + modes.length * Math.floor(link / MAX_SERIES) : link,
      ),
      points: curveOf(own, mode, metric),
    })),
  );
  const exact = points.flatMap(({ snrDb, closedForm }) =>
    modes.flatMap((mode) => (closedForm?.[mode] === undefined ? [] : [{ x: snrDb, mean: closedForm[mode] }])),
  );
  if (metric === 'ergodic' && exact.length > 0)
    series.push({ label: 'Closed form', style: CLOSED_FORM, points: exact, isScatter: true });
  const markers = links[0][1].length === 1 || (links.length > 1 && modes.length > 1);
  return curvePanel({
    title: joined(': ', heading, metricLabel(metric)),
    x: SNR_AXIS,
    y: CAPACITY_AXIS,
    series,
    markers,
  });
}

function capacityFigure(points: SingleLinkPoint[]): Figure {
  const [metrics, modes, { at }] = [snrMetrics(points[0]), drawnModes(points[0]), points[0]];
  const isCrowded = at.model && at.size && new Set(points.map(ownLabel)).size > MAX_SERIES;
  const panels = isCrowded
    ? groups(points, modelLabel).flatMap(([model, own]) =>
        metrics.map((metric) => capacityPanel(own, sizeLabel, metric, model)),
      )
    : metrics.map((metric) => capacityPanel(points, ownLabel, metric));
  return {
    name: 'capacity',
    title: joined(
      ': ',
      'Capacity of one link',
      joined(', ', sharedLabel(points[0]), modes.length === 1 && MODE_LABELS[modes[0]]),
    ),
    caption: 'A size is transmit × receive ports. Bands are 95 % intervals.',
    panels,
    ...(isCrowded && metrics.length > 1 && { columns: metrics.length }),
  };
}

function powersFigure(points: SingleLinkPoint[]): Figure {
  const panels = groups(points, ownLabel).map(([title, own]) =>
    curvePanel({
      title,
      x: SNR_AXIS,
      y: { label: 'Mean share of the power', domain: [0, 1], zero: true, most: 1 },
      series: own[0].powers!.map((_, mode) => ({
        // The later ones repeat the colours, and lie in order under the first.
        label: mode < MAX_SERIES ? `Eigenmode ${mode + 1}` : undefined,
        points: own.map(({ snrDb, powers }) => ({ x: snrDb, ...powers![mode] })),
      })),
    }),
  );
  return {
    name: 'powers',
    title: joined(': ', "Waterfilling's powers", sharedLabel(points[0])),
    caption: 'The first eigenmode is the strongest. Bands are 95 % intervals.',
    panels,
  };
}

export const linkFigures = ({ points }: SingleLinkResult): Figure[] => [
  capacityFigure(points),
  ...(points[0].powers ? [powersFigure(points)] : []),
];
