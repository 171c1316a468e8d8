// A result as a table for the terminal.
import { compare, type Estimate } from '../math/estimate.js';
import { counted, percent, plusMinus } from '../math/numbers.js';
import type { Mode } from '../radio/model/setup.js';
import { isSweepResult, type Provenance } from '../runtime/result.js';
import { isNumericColumn, type TextTable } from '../studies/capacity/output/capacity-table.js';
import { pointsOf } from '../studies/capacity/output/metrics.js';
import { cellUnit, commonSectors, perSector, scopeText } from '../studies/capacity/output/scope.js';
import { userTable } from '../studies/capacity/output/user-metrics.js';
import { type Result, type SweepResult } from '../studies/capacity/result.js';
import { systemSubject } from '../studies/nr/output/subject.js';
import { PER_SECTOR, systemFindings, systemTables } from '../studies/nr/output/tables.js';
import { isSystemOutcome, type Outcome, type SystemOutcome } from '../studies/nr/results/result.js';
import { formatDuration } from './progress-bar.js';

/** The first `labels` columns, or those that it picks, are aligned left, and the rest right. */
export function columns(rows: string[][], labels: number | ((column: number) => boolean)): string {
  const isLabel = typeof labels === 'number' ? (column: number) => column < labels : labels;
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) => cell[isLabel(column) ? 'padEnd' : 'padStart'](widths[column]);
  return rows.map((row) => row.map(pad).join('   ').trimEnd()).join('\n');
}

function gainText(value: Estimate, baseline?: Estimate): string {
  if (!baseline?.mean || baseline === value || baseline.replicates.length !== value.replicates.length) return '';
  const { mean, halfWidth } = compare(value, baseline).gain;
  return `${mean < 0 ? '' : '+'}${(100 * mean).toFixed(2)} ± ${(100 * halfWidth).toFixed(2)} %`;
}

function table(result: Result | SweepResult): string {
  const points = pointsOf(result);
  const keys = Object.keys(points[0].at);
  const levels = [...new Set(points.flatMap(({ scenario }) => scenario.outage))];
  const firstMode = points[0].scenario.csit[0];
  const baseline = (mode: Mode) => points[0].capacity[isSweepResult(result) ? mode : firstMode]?.ergodic;
  const rows = points.flatMap(({ at, scenario, capacity, throughputMbps, feedbackBits }, point) =>
    scenario.csit.map((mode) => {
      const { ergodic, outage } = capacity[mode]!;
      return [
        ...Object.values(at).map(String),
        mode,
        plusMinus(ergodic),
        ...levels.map((level) => (outage[level] ? plusMinus(outage[level]) : '')),
        plusMinus(throughputMbps[mode]!.ergodic),
        plusMinus(perSector(ergodic, points[point].sectorsPerCell)),
        gainText(ergodic, baseline(mode)),
        mode === 'codebook' ? counted(feedbackBits!, 'bit') : '',
      ];
    }),
  );
  const gain = `over ${isSweepResult(result) ? 'first point' : firstMode}`;
  const outages = levels.map((level) => `${percent(level)} outage`);
  const optional = [gain, 'feedback'].map((name, index) => (rows.some((row) => row.at(index - 2)) ? name : ''));
  const heading = [...keys, 'csit', 'ergodic', ...outages, 'Mb/s', 'ergodic per sector', ...optional];
  return columns([heading, ...rows], keys.length + 1);
}

/** Text is aligned left, and numbers right. */
export function tableText(table: TextTable): string {
  const rows = table.rows.map((row) => row.map((cell = '') => (typeof cell === 'string' ? cell : plusMinus(cell))));
  return columns([table.head, ...rows], (column) => !isNumericColumn(table, column));
}

function usersText(result: Result | SweepResult): string[] {
  const table = userTable(result, {});
  if (!table) return [];
  const names = [...(isSweepResult(result) ? result.axes.map(({ key }) => key) : []), 'csit'];
  return ['\nUsers\n', tableText({ ...table, head: [...names, ...table.head.slice(names.length)] })];
}

export function workText(
  count: number,
  { timing: { seconds, threads }, kernel }: Provenance,
  unit = 'snapshot',
): string {
  const how = threads ? `in ${formatDuration(seconds)} on ${counted(threads, 'thread')}` : 'from the checkpoint';
  return `${counted(count, unit)} ${how} (${kernel.name} kernel)`;
}

function subject(result: Result | SweepResult): string {
  if (isSweepResult(result)) return counted(result.points.length, 'point');
  const { environment, channel, bs, ms, radio, link, users } = result.scenario;
  return [
    `${environment}, ${channel.model}, ${bs.antennas} × ${ms.antennas} antennas, ${radio.bandwidth}`,
    link.receiver !== 'optimal' && `${link.receiver} receiver`,
    link.rate === 'mogensen' && 'achievable rate',
    users && `${counted(users.perSector, 'user')} a sector, ${users.scheduler}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function systemText(result: SystemOutcome): string {
  const userSlots = pointsOf(result).reduce((total, point) => total + point.userSlots, 0);
  const tables = systemTables(result).map((own) => (isSweepResult(result) ? `${own.title}\n` : '') + tableText(own));
  return [
    `${result.scenario.title || systemSubject(result)}\n${PER_SECTOR}`,
    ...tables,
    ...systemFindings(result),
    `${workText(userSlots, result, 'counted user-slot')}\n`,
  ].join('\n\n');
}

export function resultText(result: Outcome): string {
  if (isSystemOutcome(result)) return systemText(result);
  const points = pointsOf(result);
  const [snapshots, scope] = [points.reduce((total, point) => total + point.snapshots, 0), scopeText(points)];
  return [
    result.scenario.title || subject(result),
    ...(scope ? [`Scope: ${scope}`] : []),
    `Capacity in ${cellUnit(commonSectors(points))}, with 95 % intervals\n`,
    table(result),
    ...usersText(result),
    `\n${workText(snapshots, result)}\n`,
  ].join('\n');
}
