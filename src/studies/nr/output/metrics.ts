// The quantities that tables and figures show of a system-level result.
import type { SystemFigures, SystemOutcome, SystemResult } from '../results/result.js';
import { byDrop } from '../../../math/blocks.js';
import { canBePaired, scaleEstimate, type SystemEstimate } from '../../../math/estimate.js';
import { percentGain, pointsOf } from '../../capacity/output/metrics.js';

export interface SystemMetric {
  /** For CSV. */
  name: string;
  label: string;
  unit?: string;
  of(system: SystemFigures): SystemEstimate | undefined;
  /** What the ITU or `nr.targetRate` asks of it. */
  required?(system: SystemFigures): number | undefined;
  /** Whether a sweep's table gives its gain over the first point. */
  showsGain?(system: SystemFigures): boolean;
  /** Whether an overloaded network lacks it. */
  needsSteadyState?: boolean;
}

const inPercent = (share?: SystemEstimate): SystemEstimate | undefined => share && scaleEstimate(share, 100);

/** Where no file was finished, nothing is known of the users' rates. */
const ratesOf = ({ userMbps, traffic }: SystemFigures) => (traffic?.files === 0 ? undefined : userMbps);

const userRate = (name: string, label: string, part: keyof NonNullable<SystemFigures['userMbps']>): SystemMetric => ({
  name: `user_${name}_mbps`,
  label,
  unit: 'Mb/s',
  of: (system) => ratesOf(system)?.[part],
  needsSteadyState: true,
});

export const EFFICIENCIES: SystemMetric[] = [
  {
    name: 'average_efficiency',
    label: 'Sector average',
    unit: 'b/s/Hz',
    of: (system) => system.averageEfficiency,
    required: (system) => system.requirement?.average,
    showsGain: (system) => !system.traffic,
  },
  {
    name: 'fifth_percentile_efficiency',
    label: '5th-percentile user',
    unit: 'b/s/Hz',
    of: (system) => ratesOf(system) && system.fifthPercentileEfficiency,
    required: (system) => system.requirement?.fifthPercentile,
    showsGain: (system) => !system.traffic,
    needsSteadyState: true,
  },
];

export const USER_RATES: SystemMetric[] = [
  { ...userRate('mean', 'Mean', 'mean'), showsGain: (system) => Boolean(system.traffic) },
  {
    ...userRate('fifth_percentile', '5th percentile', 'fifthPercentile'),
    required: (system) => system.traffic?.targetMbps,
  },
  userRate('median', 'Median', 'median'),
  userRate('ninety_fifth_percentile', '95th percentile', 'ninetyFifthPercentile'),
];

export const RESOURCE_USE: SystemMetric = {
  name: 'resource_use_percent',
  label: 'Resource use',
  unit: '%',
  of: (system) => inPercent(system.resourceUse),
};

const SECTOR: SystemMetric[] = [
  { name: 'sector_mbps', label: 'Throughput', unit: 'Mb/s', of: (system) => system.sectorMbps },
  RESOURCE_USE,
  { name: 'layers', label: 'Layers on a used sub-band', of: (system) => system.layers },
  { name: 'bler_percent', label: 'First-attempt BLER', unit: '%', of: (system) => inPercent(system.bler) },
];

const TRAFFIC: SystemMetric[] = [
  { name: 'offered_mbps', label: 'Offered', unit: 'Mb/s', of: ({ traffic }) => traffic?.offeredMbps },
  { name: 'dropped_mbps', label: 'Dropped', unit: 'Mb/s', of: ({ traffic }) => traffic?.droppedMbps },
  { name: 'queue_growth_mbps', label: 'Queue growth', unit: 'Mb/s', of: ({ traffic }) => traffic?.queueGrowthMbps },
  {
    name: 'file_delay_seconds',
    label: 'File delay',
    unit: 's',
    of: ({ traffic }) => traffic?.fileDelaySeconds,
    needsSteadyState: true,
  },
];

const UPLINK: SystemMetric[] = [
  {
    name: 'interference_over_thermal_db',
    label: 'Interference over thermal',
    unit: 'dB',
    of: ({ uplink }) => uplink?.interferenceOverThermalDb,
  },
  {
    name: 'full_power_percent',
    label: 'Users at full power',
    unit: '%',
    of: ({ uplink }) => inPercent(uplink?.fullPowerShare),
  },
];

/** With files, a user's rate is counted only while it has one. */
export const userRateName = (points: SystemResult[]): string =>
  points.every(({ system }) => system.traffic) ? 'User-perceived throughput' : 'User rate';

export interface MetricGroup {
  /** For files' names. */
  name: string;
  title: string;
  metrics: SystemMetric[];
}

/** The groups that any point has. */
export function metricGroups(result: SystemOutcome): MetricGroup[] {
  const points = pointsOf(result);
  const has = (part: 'traffic' | 'uplink'): boolean => points.some(({ system }) => system[part]);
  return [
    { name: 'efficiency', title: 'Spectral efficiency', metrics: EFFICIENCIES },
    { name: 'user-rates', title: userRateName(points), metrics: USER_RATES },
    { name: 'sector', title: 'Mean sector', metrics: SECTOR },
    ...(has('traffic') ? [{ name: 'traffic', title: 'Traffic', metrics: TRAFFIC }] : []),
    ...(has('uplink') ? [{ name: 'uplink', title: 'Uplink', metrics: UPLINK }] : []),
  ];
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
