// What `optimize` found, in words and tables.
import { formatSpacing, plusMinus } from '../../../math/numbers.js';
import { csvText } from '../../../output/csv.js';
import { valueText } from '../../../output/swept-keys.js';
import { tableText, workText, type TextTable } from '../../../output/text-table.js';
import { SECTOR_FIELDS, sectorCells } from '../output/csv.js';
import { metricLabel, MODE_LABELS } from '../output/metrics.js';
import { commonCount, designSectors, optimumScopeText, perSector, siteUnit } from '../output/scope.js';
import type { Design, Optimum } from './optimum.js';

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

/** Of all the front's designs, unless they differ or the metric is a user's rate. */
export const frontSectors = (optimum: Optimum): number | undefined =>
  commonCount(optimum.front.map((design) => designSectors(optimum, design)));

export function objectiveLabel(optimum: Optimum): string {
  const { name, outage, csit } = optimum.metric;
  const unit = name === 'fifth-percentile' ? optimum.metric.unit : siteUnit(frontSectors(optimum));
  const metric = name === 'fifth-percentile' ? '5th percentile of users’ rates' : metricLabel(String(outage ?? name));
  return `${metric}, ${MODE_LABELS[csit]} (${unit})`;
}

const MOST_RIVALS = 3;

function rivalsText(rivals: Design[]): string {
  const more = rivals.length > MOST_RIVALS ? [`${rivals.length - MOST_RIVALS} more`] : [];
  return [...rivals.slice(0, MOST_RIVALS).map(designName), ...more].join('; ');
}

export function frontTable(optimum: Optimum): TextTable {
  const sectors = optimum.front.map((own) => designSectors(optimum, own));
  const ifSectors = <Cell>(cell: Cell): Cell[] => (sectors.every(Boolean) ? [cell] : []);
  return {
    head: ['Cost', 'Mast × handset', objectiveLabel(optimum), ...ifSectors('Per sector'), 'Cannot be told from'],
    rows: optimum.front.map((own, row) => [
      String(own.cost),
      designName(own),
      own.estimate,
      ...ifSectors(perSector(own.estimate, sectors[row] ?? 1)),
      rivalsText(own.rivals),
    ]),
  };
}

/** The answer, in a sentence or two. */
export function verdictText(optimum: Optimum): string {
  const { best, front, candidates, target, scenario } = optimum;
  const [{ unit }, sectors, scope] = [optimum.metric, designSectors(optimum, best), optimumScopeText(optimum)];
  const sector = sectors ? `, or ${plusMinus(perSector(best.estimate, sectors))} per sector` : '';
  const found = `${designName(best)}, which costs ${best.cost} and gives ${plusMinus(best.estimate)} ${unit}${sector}${scope && ` (${scope})`}`;
  const ties = best.rivals.length > 0 ? ` It cannot be told from ${rivalsText(best.rivals)}.` : '';
  if (!target && [...front, ...candidates].every(({ estimate }) => estimate.mean === 0))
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

/** A row for each candidate. Those on the front have their fresh estimates, and the others those of the race. */
export function optimumCsv(optimum: Optimum): string {
  const { candidates, front, best } = optimum;
  const keys = [...new Set(candidates.flatMap(({ at }) => Object.keys(at)))];
  const rows = candidates.map((candidate) => {
    const isSame = (other: Design): boolean => designName(other) === designName(candidate);
    const finalist = front.find(isSame);
    const { mean, halfWidth } = (finalist ?? candidate).estimate;
    const isTied = front.some(({ rivals }) => rivals.some(isSame));
    const place = isSame(best) ? 'best' : finalist ? 'front' : isTied ? 'tied' : 'beaten';
    return [
      ...keys.map((key) => candidate.at[key]),
      candidate.cost,
      place,
      mean,
      halfWidth,
      ...sectorCells({ mean, halfWidth }, designSectors(optimum, candidate)),
    ];
  });
  const head = [...keys, 'cost', 'place', 'mean', 'half_width', ...SECTOR_FIELDS];
  return csvText([head, ...rows]);
}

export function optimumText(optimum: Optimum): string {
  const { scenario, candidates, snapshots, target } = optimum;
  const { bsWidth, msWidth } = scenario.optimize;
  const [mast, handset] = [bsWidth, msWidth].map((width) => (typeof width === 'number' ? `${width} λ` : width));
  const spent = snapshots.race + snapshots.final;
  return [
    ...(scenario.title ? [scenario.title] : []),
    `Candidates within ${mast} at the mast and ${handset} in the handset: ${candidates.length}`,
    'Each row beat everything cheaper in the race; the 95 % intervals are from fresh random numbers\n',
    tableText(frontTable(optimum)),
    ...(target?.verdict === 'missed' ? [] : [`\n${verdictText(optimum)}`]),
    `\n${workText(spent, optimum)}: ${((100 * spent) / snapshots.fullSweep).toFixed(1)} % of a full sweep's\n`,
  ].join('\n');
}
