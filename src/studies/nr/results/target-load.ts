// Where, in a sweep over the offered load, the 5th percentile of users falls under `nr.targetRate`.
import { groups } from 'd3-array';
import { toParsed } from '../../../scenario/parsed.js';
import type { SystemSweepPoint, TargetLoad } from './result.js';

export const LOAD_KEY = 'nr.offeredLoad';

const loadMbpsOf = ({ scenario }: SystemSweepPoint): number => toParsed(scenario).nr.offeredLoadBitsPerSecond! / 1e6;

const otherKeys = ({ at }: SystemSweepPoint) =>
  Object.fromEntries(Object.entries(at).filter(([key]) => key !== LOAD_KEY));

/** An overloaded point has none. */
const fifthOf = ({ system }: SystemSweepPoint): number | undefined => system.userMbps?.fifthPercentile.mean;

function targetLoadOf(curve: SystemSweepPoint[]): TargetLoad {
  const targetMbps = curve[0].system.traffic!.targetMbps!;
  const sorted = curve.toSorted((one, other) => loadMbpsOf(one) - loadMbpsOf(other));
  const first = sorted.findIndex((point) => (fifthOf(point) ?? 0) < targetMbps);
  const [met, missed] = first < 0 ? [sorted.at(-1), undefined] : [sorted[first - 1], sorted[first]];
  const found: TargetLoad = {
    at: otherKeys(curve[0]),
    targetMbps,
    ...(met && { metAtMbps: loadMbpsOf(met) }),
    ...(missed && { missedAtMbps: loadMbpsOf(missed) }),
  };
  if (!met || !missed || missed.system.overloaded) return found;
  const share = (fifthOf(met)! - targetMbps) / (fifthOf(met)! - fifthOf(missed)!);
  return { ...found, loadMbps: loadMbpsOf(met) + share * (loadMbpsOf(missed) - loadMbpsOf(met)) };
}

/** One for each curve over the load that has a target. A point at which no file was finished says nothing of it. */
export function targetLoads(points: SystemSweepPoint[]): TargetLoad[] {
  const telling = points.filter(
    ({ at, system: { traffic, overloaded, userMbps } }) =>
      LOAD_KEY in at && traffic?.targetMbps && (overloaded || userMbps),
  );
  return groups(telling, (point) => JSON.stringify(otherKeys(point))).map(([, curve]) => targetLoadOf(curve));
}
