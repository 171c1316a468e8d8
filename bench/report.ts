// The benchmark's table and chart.
import * as Plot from '@observablehq/plot';
import type { Figure as Chart } from '../src/output/figures/figure.js';
import type { Figure } from './figure.js';
import { STAGES, type Row } from './matrix.js';

export interface Report {
  format: 1;
  machine: string;
  rows: Row[];
  figures: Figure[];
}

const digits = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });
const percent = (share: number): string => `${(100 * share).toFixed(0)} %`;
const caseOf = ({ size, model, csit, kernel }: Row): string =>
  `${size.padEnd(5)}${model.padEnd(10)}${csit.padEnd(5)}${kernel.padEnd(10)}`;
const change = (now: number, before?: number): string => (before ? `  ${digits(now / before)} × saved` : '');

const COLUMNS = ['snapshots/s', 'spread', '× baseline', 'worst error', 'of peak', ...Object.keys(STAGES)];
const cells = (values: string[]): string =>
  values.map((value, column) => value.padStart(Math.max(COLUMNS[column].length, 7) + 2)).join('');

export const ROW_HEADING = `${'stage times are µs a snapshot'.padEnd(30)}${cells(COLUMNS)}`;

export function rowLine(row: Row, saved?: Report): string {
  const stages = Object.keys(STAGES).map((stage) => row.stageMicroseconds?.[stage].toFixed(1) ?? '');
  const values = [
    digits(row.snapshotsPerSecond),
    percent(row.spread),
    row.overBaseline ? digits(row.overBaseline) : '',
    row.worstError.toExponential(0),
    percent(row.shareOfPeak),
  ];
  const before = saved?.rows.find((other) => caseOf(other) === caseOf(row));
  return caseOf(row) + cells([...values, ...stages]) + change(row.snapshotsPerSecond, before?.snapshotsPerSecond);
}

export function figureLine({ name, value, unit, atLeast, atMost }: Figure, saved?: Report): string {
  const bound = [atLeast !== undefined && `at least ${atLeast}`, atMost !== undefined && `at most ${atMost}`]
    .filter(Boolean)
    .join(', ');
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const verdict = bound ? `  (${bound}: ${met ? 'met' : 'MISSED'})` : '';
  return `${name.padEnd(58)}${digits(value).padStart(9)} ${unit}${verdict}${change(value, saved?.figures.find((other) => other.name === name)?.value)}`;
}

export function chartOf({ rows, machine }: Report): Chart {
  const speeds = rows.map((row) => row.snapshotsPerSecond);
  const panels = [...new Set(rows.map(({ size }) => size))].map((size) => {
    const own = rows.filter((row) => row.size === size);
    const label = ({ model, csit, kernel }: Row): string => `${model}, ${csit}: ${kernel}`;
    const baseline = own
      .flatMap((row) => (row.overBaseline ? [row.snapshotsPerSecond / row.overBaseline] : []))
      .slice(0, 1);
    return {
      title: size.replace('x', ' × '),
      aspect: 0.25 + 0.05 * own.length,
      plot: () => ({
        marginLeft: 160,
        x: {
          type: 'log' as const,
          label: 'Snapshots a second',
          domain: [Math.min(...speeds) / 2, Math.max(...speeds, ...baseline) * 2],
          grid: true,
        },
        y: { label: null, domain: own.map(label) },
        marks: [
          Plot.ruleX(baseline, { strokeDasharray: '4 3' }),
          Plot.dot(own, { x: 'snapshotsPerSecond', y: label, fill: 'currentColor' }),
        ],
      }),
    };
  });
  return {
    name: 'bench',
    title: `Kernel variants on one thread of ${machine}; the dashed line is the C++ baseline`,
    panels,
  };
}
