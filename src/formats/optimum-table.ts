// What `optimize` found, in words and tables.
import type { Design, Optimum } from '../optimize/optimum.js';
import type { TextTable } from './capacity-table.js';
import { metricLabel, MODE_LABELS } from './metrics.js';
import { formatSpacing, plusMinus } from './numbers.js';
import { valueText } from './swept-keys.js';

const ARRAY_KEY = /^[bm]s\.(antennas|spacing)$/;

function arrayName({ at }: Design, end: string): string {
  const spacing = at[`${end}.spacing`];
  const count = String(at[`${end}.antennas`]);
  return spacing === undefined
    ? count
    : `${count} at ${typeof spacing === 'number' ? formatSpacing(spacing) : spacing}`;
}

/** Such as `4 at 2λ × 2 at λ/2`: the mast's array, the handset's, and any other keys. */
export function designName(design: Design): string {
  const others = Object.entries(design.at).filter(([key]) => !ARRAY_KEY.test(key));
  const arrays = `${arrayName(design, 'bs')} × ${arrayName(design, 'ms')}`;
  return [arrays, ...others.map(([key, value]) => `${key} ${valueText(value)}`)].join(', ');
}

export function objectiveLabel({ metric: { name, outage, csit, unit } }: Optimum): string {
  const metric = name === 'fifth-percentile' ? '5th percentile of users’ rates' : metricLabel(String(outage ?? name));
  return `${metric}, ${MODE_LABELS[csit]} (${unit})`;
}

const MOST_RIVALS = 3;

function rivalsText(rivals: Design[]): string {
  const more = rivals.length > MOST_RIVALS ? [`${rivals.length - MOST_RIVALS} more`] : [];
  return [...rivals.slice(0, MOST_RIVALS).map(designName), ...more].join('; ');
}

export const frontTable = (optimum: Optimum): TextTable => ({
  head: ['Cost', 'Mast × handset', objectiveLabel(optimum), 'Cannot be told from'],
  rows: optimum.front.map((own) => [String(own.cost), designName(own), own.estimate, rivalsText(own.rivals)]),
});

/** The answer, in a sentence or two. */
export function verdictText({ best, front, target, scenario, metric: { unit } }: Optimum): string {
  const found = `${designName(best)}, which costs ${best.cost} and gives ${plusMinus(best.estimate)} ${unit}`;
  const ties = best.rivals.length > 0 ? ` It cannot be told from ${rivalsText(best.rivals)}.` : '';
  if (!target && front.every(({ estimate }) => estimate.mean === 0))
    return 'The metric is zero for every candidate, so none is best. Choose another metric or scheduler.';
  if (!target) return `The best is ${found}.${ties}`;
  const [given, value] = [scenario.optimize.target, Number(target.value.toPrecision(6))];
  const wanted = `${value} ${unit}${parseFloat(String(given)) === value ? '' : ` (${given})`}`;
  return {
    met: `The cheapest that reaches ${wanted} is ${found}.${ties}`,
    undecided: `The cheapest that may reach ${wanted} is ${found}. Raise sampling.positions to be sure.${ties}`,
    missed: `No array was found to reach ${wanted}. The nearest miss is ${found}.`,
  }[target.verdict];
}
