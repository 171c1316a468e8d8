// Which point of a system-level sweep another's gain is over, and a policy's gain.
import { canBePaired, compare, type SystemEstimate } from '../../../math/estimate.js';
import { POLICY } from '../policy/choices.js';
import type { PolicyGain, SystemFigures, SystemSweepPoint } from './result.js';

/** The first point, or where policies are compared, the first policy's at the same values of the other keys. */
export function baselinesOf(points: readonly SystemSweepPoint[]): (point: SystemSweepPoint) => SystemSweepPoint {
  const placeOf = ({ at }: SystemSweepPoint): string => (POLICY in at ? JSON.stringify({ ...at, [POLICY]: '' }) : '');
  const firsts = new Map(points.toReversed().map((point) => [placeOf(point), point]));
  return (point) => firsts.get(placeOf(point))!;
}

const COMPARED: Record<keyof PolicyGain, (system: SystemFigures) => SystemEstimate | undefined> = {
  averageEfficiency: (system) => system.averageEfficiency,
  fifthPercentileEfficiency: (system) => system.fifthPercentileEfficiency,
  meanUserMbps: (system) => system.userMbps?.mean,
};

export function policyGainOf(system: SystemFigures, baselines: SystemFigures): PolicyGain {
  const gains = Object.entries(COMPARED).flatMap(([name, of]) => {
    const value = of(system);
    const baseline = of(baselines);
    if (!value || !baseline?.mean || !canBePaired(value, baseline)) return [];
    const { mean, halfWidth } = compare(value, baseline).gain;
    return [[name, { mean, halfWidth }]];
  });
  return Object.fromEntries(gains);
}

export function withPolicyGains(points: SystemSweepPoint[]): SystemSweepPoint[] {
  const baselineOf = baselinesOf(points);
  return points.map((point) =>
    POLICY in point.at && baselineOf(point) !== point
      ? { ...point, policyGain: policyGainOf(point.system, baselineOf(point).system) }
      : point,
  );
}
