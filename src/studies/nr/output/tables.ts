// A system-level result in tables and sentences, which the terminal, the report and LaTeX all show.
import { scaleEstimate } from '../../../math/estimate.js';
import { plusMinus, rounded } from '../../../math/numbers.js';
import { describePoint, pointsOf, sweptKeys } from '../../../output/swept-keys.js';
import type { TextTable } from '../../../output/text-table.js';
import { isSweepResult } from '../../../runtime/result.js';
import { POLICY } from '../policy/choices.js';
import { baselinesOf } from '../results/policy-gain.js';
import type {
  PolicyGain,
  SystemOutcome,
  SystemResult,
  SystemSweepPoint,
  SystemSweepResult,
  TargetLoad,
  XrCapacity,
} from '../results/result.js';
import { verdictOn } from '../results/verdict.js';
import { gainOverFirst, labelWithUnit, metricGroups, type SystemMetric } from './metrics.js';

export interface TitledTable extends TextTable {
  title: string;
}

export const PER_SECTOR = 'Everything is per sector (TRxP) or per user, not per site, with 95 % intervals';

const valueCell = ({ of, needsSteadyState }: SystemMetric, { system }: SystemResult) =>
  of(system) ?? (needsSteadyState ? (system.overloaded ? 'overloaded' : 'no estimate') : undefined);

function requiredCell(metric: SystemMetric, { system }: SystemResult): string | undefined {
  const [required, value] = [metric.required?.(system), metric.of(system)];
  if (required === undefined) return undefined;
  const verdict = value ? verdictOn(value, required) : system.overloaded ? 'missed' : 'undecided';
  return `${rounded(required)} (${verdict})`;
}

const requiredHeading = ({ system }: SystemResult): string => (system.traffic ? 'Target' : 'ITU requirement');

/** Without the columns that no row fills. */
function filled({ head, rows }: TextTable): TextTable {
  const isKept = (_: unknown, column: number): boolean => rows.some((row) => row[column] !== undefined);
  return { head: head.filter(isKept), rows: rows.map((row) => row.filter(isKept)) };
}

function runTable(result: SystemResult): TextTable {
  const rows = metricGroups(result).flatMap(({ title, metrics }) =>
    metrics
      .filter((metric) => valueCell(metric, result))
      .map((metric, row) => [
        row === 0 ? title : '',
        labelWithUnit(metric),
        valueCell(metric, result),
        requiredCell(metric, result),
      ]),
  );
  return filled({ head: ['', '', 'Result', requiredHeading(result)], rows });
}

function sweepTable(result: SystemSweepResult, metrics: SystemMetric[]): TextTable {
  const [keys, { points }] = [sweptKeys(result), result];
  const baselineOf = baselinesOf(points);
  const headOf = (metric: SystemMetric): string[] => [
    labelWithUnit(metric),
    `Over ${points[0].at[POLICY] ?? 'first point'} (%)`,
    requiredHeading(points.find(({ system }) => metric.required?.(system)) ?? points[0]),
  ];
  return filled({
    head: [...keys.map(({ name }) => name), ...metrics.flatMap(headOf)],
    rows: points.map((point) => [
      ...keys.map((key) => key.valueAt(point).label),
      ...metrics.flatMap((metric) => [
        valueCell(metric, point),
        metric.showsGain?.(point.system) ? gainOverFirst(metric, point, baselineOf(point)) : undefined,
        requiredCell(metric, point),
      ]),
    ]),
  });
}

/** One table for a run, and for a sweep one for each group of figures. */
export function systemTables(result: SystemOutcome): TitledTable[] {
  if (!isSweepResult(result)) return [{ title: 'Results', ...runTable(result) }];
  return metricGroups(result).map(({ title, metrics }) => ({ title, ...sweepTable(result, metrics) }));
}

export const sectorTable = ({ system }: SystemResult): TextTable => ({
  head: ['Sector', 'Users', 'Throughput (Mb/s)', 'Resource use (%)'],
  rows: system.sectors.map(({ name, users, mbps, resourceUse }) => [
    name,
    users.toFixed(1),
    mbps,
    scaleEstimate(resourceUse, 100),
  ]),
});

function targetSentence({ targetMbps, loadMbps, metAtMbps, missedAtMbps }: TargetLoad): string {
  const [target, met, missed] = [targetMbps, metAtMbps, missedAtMbps].map((mbps = 0) => rounded(mbps, 6));
  if (missedAtMbps === undefined)
    return `The 5th percentile stays at or above ${target} Mb/s up to the highest load, ${met} Mb/s a sector.`;
  const start = `The 5th percentile falls under ${target} Mb/s`;
  if (metAtMbps === undefined) return `${start} already at the lowest load, ${missed} Mb/s a sector.`;
  return loadMbps === undefined
    ? `${start} between loads of ${met} and ${missed} Mb/s a sector, where the network is overloaded.`
    : `${start} at a load of about ${rounded(loadMbps, 3)} Mb/s a sector, interpolated between ${met} and ${missed}.`;
}

function capacitySentence({ users, metAtUsers, missedAtUsers }: XrCapacity): string {
  if (missedAtUsers === undefined)
    return `At least 90 % of users are satisfied up to the highest count, ${metAtUsers} a sector.`;
  if (metAtUsers === undefined)
    return `Under 90 % of users are satisfied already at the lowest count, ${missedAtUsers} a sector.`;
  return `The capacity, at which 90 % of users are satisfied, is about ${rounded(users!, 2)} users a sector, interpolated between ${metAtUsers} and ${missedAtUsers}.`;
}

const GAIN_NAMES: Record<keyof PolicyGain, string> = {
  averageEfficiency: 'the sector average',
  fifthPercentileEfficiency: 'the 5th-percentile user',
  meanUserMbps: 'the mean user',
};

/** Where policies are an axis, the tables have their gains. With full buffers the mean user's is the average's. */
function gainSentence({
  at = {},
  policy,
  policyGain,
  system,
}: SystemResult & Partial<SystemSweepPoint>): string | undefined {
  if (POLICY in at || !policy) return undefined;
  const gains = (Object.keys(GAIN_NAMES) as (keyof PolicyGain)[])
    .filter((name) => policyGain?.[name] && name !== (system.traffic ? 'averageEfficiency' : 'meanUserMbps'))
    .map(
      (name) => `${plusMinus(scaleEstimate({ ...policyGain![name]!, replicates: [] }, 100))} % for ${GAIN_NAMES[name]}`,
    );
  return gains.length > 0
    ? `On the same drops, ${policy.name} gains over the built-in rule: ${gains.join(', and ')}.`
    : undefined;
}

const EARLY =
  'An unfinished drop counts with its slots so far. Until its warm-up is over those are of the warm-up, and have not settled.';

/** What the tables' numbers do not say: where the network is overloaded, where a target is lost, and how far to trust them. */
export function systemFindings(result: SystemOutcome): string[] {
  const keys = sweptKeys(result);
  const overloaded = pointsOf(result).filter(({ system }) => system.overloaded);
  const where = keys.length > 0 ? ` (${overloaded.map((point) => describePoint(keys, point)).join('; ')})` : '';
  const { targetLoads = [], xrCapacities = [] } = isSweepResult(result) ? result : {};
  const ofCurve = (curve: TargetLoad | XrCapacity, sentence: string): string => {
    const others = keys.filter(({ key }) => key in curve.at);
    return (others.length > 0 ? `${describePoint(others, curve)}: ` : '') + sentence;
  };
  const targets = [
    ...targetLoads.map((own) => ofCurve(own, targetSentence(own))),
    ...xrCapacities.map((own) => ofCurve(own, capacitySentence(own))),
  ];
  const gains = pointsOf(result).flatMap((point) => {
    const sentence = gainSentence(point);
    return sentence ? [(keys.length > 0 ? `${describePoint(keys, point)}: ` : '') + sentence] : [];
  });
  return [
    ...gains,
    ...(overloaded.length > 0 ? [`The network is overloaded${where}: its queues grow without end.`] : []),
    ...targets,
    ...(result.complete ? [] : [EARLY]),
  ];
}
