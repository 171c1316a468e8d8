// Where a sweep's curves fall under their targets: the 5th percentile of users over the offered load, and XR's satisfied users
// over their number.
import { groups } from 'd3-array';
import { toParsed } from '../../../scenario/parsed.js';
import { CAPACITY_SHARE } from '../traffic/xr.js';
import type { SystemSweepPoint, TargetLoad, XrCapacity } from './result.js';

export const LOAD_KEY = 'nr.offeredLoad';
export const USERS_KEY = 'nr.usersPerSector';

type Reader<Value> = (point: SystemSweepPoint) => Value;

/** The points that have `key`, for each set of values of the other keys. */
function curvesOver(key: string, points: SystemSweepPoint[]) {
  const otherKeys = ({ at }: SystemSweepPoint) => Object.fromEntries(Object.entries(at).filter(([own]) => own !== key));
  return groups(
    points.filter(({ at }) => key in at),
    (point) => JSON.stringify(otherKeys(point)),
  ).map(([, curve]) => ({ at: otherKeys(curve[0]), curve }));
}

/** The least x at which y is under the target or missing, the x before that, and where the line between them meets the target. */
function crossingOf(curve: SystemSweepPoint[], xOf: Reader<number>, yOf: Reader<number | undefined>, target: number) {
  const sorted = curve.map((point) => ({ x: xOf(point), y: yOf(point) })).sort((one, other) => one.x - other.x);
  const first = sorted.findIndex(({ y = 0 }) => y < target);
  const [met, missed] = first < 0 ? [sorted.at(-1), undefined] : [sorted[first - 1], sorted[first]];
  const share = met && missed?.y !== undefined ? (met.y! - target) / (met.y! - missed.y) : undefined;
  return {
    met: met?.x,
    missed: missed?.x,
    between: share === undefined ? undefined : met!.x + share * (missed!.x - met!.x),
  };
}

const loadMbpsOf: Reader<number> = ({ scenario }) => toParsed(scenario).nr.offeredLoadBitsPerSecond! / 1e6;

/** One for each curve over the load that has a target. A point at which no file was finished says nothing of it. */
export function targetLoads(points: SystemSweepPoint[]): TargetLoad[] {
  const telling = points.filter(
    ({ system: { traffic, overloaded, userMbps } }) => traffic?.targetMbps && (overloaded || userMbps),
  );
  return curvesOver(LOAD_KEY, telling).map(({ at, curve }) => {
    const targetMbps = curve[0].system.traffic!.targetMbps!;
    // An overloaded point has no 5th percentile.
    const { met, missed, between } = crossingOf(
      curve,
      loadMbpsOf,
      ({ system }) => system.userMbps?.fifthPercentile.mean,
      targetMbps,
    );
    return {
      at,
      targetMbps,
      ...(met && { metAtMbps: met }),
      ...(missed && { missedAtMbps: missed }),
      ...(between && { loadMbps: between }),
    };
  });
}

export function xrCapacities(points: SystemSweepPoint[]): XrCapacity[] {
  return curvesOver(
    USERS_KEY,
    points.filter(({ system }) => system.xr),
  ).map(({ at, curve }) => {
    const usersOf: Reader<number> = ({ scenario }) => scenario.nr.usersPerSector;
    const { met, missed, between } = crossingOf(
      curve,
      usersOf,
      ({ system }) => system.xr!.satisfied.mean,
      CAPACITY_SHARE,
    );
    return {
      at,
      ...(met && { metAtUsers: met }),
      ...(missed && { missedAtUsers: missed }),
      ...(between && { users: between }),
    };
  });
}
