// The capacity of single links against SNR, as `capacity` and `link` tabulate it.
import type { SampleEstimate } from '../../../math/rate-sample.js';
import { csvText } from '../../../output/csv.js';
import type { TextTable } from '../../../output/text-table.js';
import { columns } from '../../../output/text-table.js';
import { MODES, type Mode } from '../../../radio/model/setup.js';
import { metricLabel, MODE_LABELS, type Metric } from '../../capacity/output/metrics.js';
import type { SingleLinkPoint, SingleLinkResult } from '../result.js';

export type SnrPoint = Pick<SingleLinkPoint, 'at' | 'snrDb' | 'capacity' | 'closedForm'>;

export const snrModes = ({ capacity }: SnrPoint): Mode[] => MODES.filter((mode) => capacity[mode]);

export const snrMetrics = ({ capacity }: SnrPoint): Metric[] => [
  'ergodic',
  ...Object.keys(Object.values(capacity)[0].outage),
];

export const snrEstimate = ({ capacity }: SnrPoint, mode: Mode, metric: Metric): SampleEstimate =>
  capacity[mode]!.outage[metric] ?? capacity[mode]!.ergodic;

/** A row for each point and mode. */
export function snrTable(points: SnrPoint[]): TextTable {
  const [metrics, names] = [
    snrMetrics(points[0]),
    { model: 'Model', size: 'Size', snr: 'SNR' } as Record<string, string>,
  ];
  const cellOf = ({ mean, halfWidth }: SampleEstimate) =>
    halfWidth === undefined ? mean.toFixed(4) : { mean, halfWidth };
  return {
    head: [
      ...Object.keys(points[0].at).map((key) => names[key]),
      'CSIT',
      ...metrics.map((metric) => metricLabel(metric)),
    ],
    rows: points.flatMap((point) =>
      snrModes(point).map((mode) => [
        ...Object.values(point.at),
        MODE_LABELS[mode],
        ...metrics.map((metric) => cellOf(snrEstimate(point, mode, metric))),
      ]),
    ),
  };
}

const HEAD = ['snr_db', 'csit', 'metric', 'outage', 'mean', 'half_width'];

const rowsOf = (point: SnrPoint, mode: Mode) =>
  snrMetrics(point).map((metric) => {
    const { mean, halfWidth } = snrEstimate(point, mode, metric);
    return [point.snrDb, mode, ...(metric === 'ergodic' ? [metric, ''] : ['outage', metric]), mean, halfWidth];
  });

export function capacityCsv(points: SnrPoint[]): string {
  const rows = points.flatMap((point) => snrModes(point).flatMap((mode) => rowsOf(point, mode)));
  return csvText([HEAD, ...rows]);
}

/** Waterfilling's powers are rows of the metric `power`, with their eigenmodes counted from 1. */
export function linkCsv({ points }: SingleLinkResult): string {
  const rows = points.flatMap((point) => {
    const { model, tx, rx, snrDb, closedForm, powers = [] } = point;
    const own = [
      ...snrModes(point).flatMap((mode) =>
        rowsOf(point, mode).map((row, metric) => [...row, metric === 0 ? closedForm?.[mode] : '', '']),
      ),
      ...powers.map(({ mean, halfWidth }, mode) => [snrDb, 'full', 'power', '', mean, halfWidth, '', mode + 1]),
    ];
    return own.map((row) => [model, tx, rx, ...row]);
  });
  return csvText([['model', 'tx', 'rx', ...HEAD, 'closed_form', 'eigenmode'], ...rows]);
}

export const estimateText = ({ mean, halfWidth }: SampleEstimate): string =>
  mean.toFixed(4) + (halfWidth === undefined ? '' : ` ± ${halfWidth.toFixed(4)}`);

export function curveTable(points: SnrPoint[]): string {
  const [labels, metrics] = [[...Object.keys(points[0].at), 'csit'], snrMetrics(points[0])];
  const hasClosedForm = points.some(({ closedForm }) => closedForm);
  const head = [...labels, ...metrics.map((metric) => metricLabel(metric).toLowerCase())];
  const rows = points.flatMap((point) =>
    snrModes(point).map((mode) => [
      ...Object.values(point.at),
      mode,
      ...metrics.map((metric) => estimateText(snrEstimate(point, mode, metric))),
      ...(hasClosedForm ? [point.closedForm?.[mode]?.toFixed(4) ?? ''] : []),
    ]),
  );
  const table = columns([hasClosedForm ? [...head, 'closed form'] : head, ...rows], labels.length);
  return `Capacity in b/s/Hz per link, with 95 % intervals for independent snapshots\n\n${table}\n`;
}
