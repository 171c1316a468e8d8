// The quantities that tables and figures show of a system-level result.
import { byDrop } from '../../../math/blocks.js';
import { canBePaired, scaleEstimate, type SystemEstimate } from '../../../math/estimate.js';
import { pointsOf } from '../../../output/swept-keys.js';
import { getKey } from '../../../scenario/tree.js';
import { percentGain } from '../../capacity/output/metrics.js';
import { METRIC_GROUPS, type Metric } from '../metrics/meter.js';
import { METERS } from '../metrics/registry.js';
import type { SystemFigures, SystemOutcome, SystemResult } from '../results/result.js';

/** A meter's metric, and how to read it in the unit that is shown. */
export interface SystemMetric extends Omit<Metric, 'estimate'> {
  of(system: SystemFigures): SystemEstimate | undefined;
}

const METRICS = METERS.flatMap(({ metrics }) => metrics)
  .toSorted((one, other) => one.place - other.place)
  .map((metric): SystemMetric => ({
    ...metric,
    of(system) {
      // An earlier release stored rates of 0 where no file was finished.
      if (metric.needsSteadyState && system.traffic?.files === 0) return undefined;
      const value = getKey(system, metric.field) as SystemEstimate | undefined;
      return value && metric.unit === '%' ? scaleEstimate(value, 100) : value;
    },
  }));

const metricsIn = (name: Metric['group']): SystemMetric[] => METRICS.filter(({ group }) => group === name);

export const EFFICIENCIES = metricsIn('efficiency');
export const USER_RATES = metricsIn('user-rates');
export const metricAt = (wanted: string): SystemMetric => METRICS.find(({ field }) => field === wanted)!;
export const RESOURCE_USE = metricAt('resourceUse');

/** With files, a user's rate is counted only while it has one. */
export const userRateName = (points: SystemResult[]): string =>
  points.every(({ system }) => system.traffic) ? 'User-perceived throughput' : 'User rate';

export interface MetricGroup {
  /** For files' names. */
  name: string;
  title: string;
  metrics: SystemMetric[];
}

/** The groups that any point has. Users' rates are always there, to say why they are missing. */
export function metricGroups(result: SystemOutcome): MetricGroup[] {
  const points = pointsOf(result);
  const titles: Record<Metric['group'], string> = {
    efficiency: 'Spectral efficiency',
    'user-rates': userRateName(points),
    sector: 'Mean sector',
    reports: 'Channel reports',
    network: 'Whole network',
    traffic: 'Traffic',
    xr: 'XR',
    'packet-delay': 'Packet delay',
    energy: 'Energy of a sector',
    states: 'Time in each state',
    uplink: 'Uplink',
  };
  const hasFrames = points.every(({ system }) => system.xr);
  const labelled = (metric: SystemMetric): SystemMetric =>
    hasFrames && metric.frameLabel ? { ...metric, label: metric.frameLabel } : metric;
  return METRIC_GROUPS.map((name) => ({ name, title: titles[name], metrics: metricsIn(name).map(labelled) })).filter(
    ({ name, metrics }) => name === 'user-rates' || metrics.some(({ of }) => points.some(({ system }) => of(system))),
  );
}

export const labelWithUnit = ({ label, unit }: SystemMetric): string => (unit ? `${label} (${unit})` : label);

const overDrops = ({ drops, scenario }: SystemResult, estimate: SystemEstimate): SystemEstimate =>
  byDrop({ drops, areUnlike: !scenario.network.wrapAround }, estimate);

/** In per cent, paired site by site, or else drop by drop. Points with unequal drops cannot be paired. */
export function gainOverFirst(
  { of }: SystemMetric,
  point: SystemResult,
  first: SystemResult,
): SystemEstimate | undefined {
  const [value, baseline] = [of(point.system), of(first.system)];
  if (point === first || !value || !baseline || !(baseline.mean > 0)) return undefined;
  if (canBePaired(value, baseline)) return percentGain(value, baseline);
  const shareDrops = point.drops === first.drops && point.drops > 1;
  return shareDrops ? percentGain(overDrops(point, value), overDrops(first, baseline)) : undefined;
}
