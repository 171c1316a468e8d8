// From a run's drops to its figures: every meter's metrics, and each sector's own.
import { sum } from 'd3-array';
import { estimateMean, withoutInterval, type SystemEstimate } from '../../../math/estimate.js';
import { sectorNames } from '../../../radio/model/sectors.js';
import type { Tally } from '../../../runtime/summary/tally.js';
import { withKey, type Tree } from '../../../scenario/tree.js';
import { timeShare } from '../frame.js';
import { peakRate } from '../mac/transport-block.js';
import { luckyBits } from '../metrics/controls.js';
import { RECORDED } from '../metrics/counters.js';
import { DropSet, unlessNone, type DropRecord } from '../metrics/drop-set.js';
import type { Meter } from '../metrics/meter.js';
import { counterLengths, METERS, type CounterName } from '../metrics/registry.js';
import { offeredPrbs } from '../metrics/resource-use.js';
import { systemPresetNamed } from '../presets/registry.js';
import type { SystemPoint } from '../setup.js';
import { totalPrbs } from '../system-setup.js';
import { MCS_TABLES } from '../tables.js';
import { isOverloaded } from './overload.js';
import type { SectorFigures, SystemFigures } from './result.js';

type Drop = DropRecord<CounterName>;
export type Drops = DropSet<CounterName>;

export const finishedDrops = (tally: Tally): number => sum(tally.lists('isComplete'), (flag) => flag?.[0]);

/** A run's drops in the order of their numbers, with those that are still under way. Undefined until there is one. */
export function dropSetOf({ parsed, system }: SystemPoint, tally: Tally): Drops | undefined {
  const lists = RECORDED.map((name) => [name, tally.lists(name)] as const);
  const drops = lists[0][1].flatMap((_, drop) => [
    Object.fromEntries(lists.map(([name, byDrop]) => [name, byDrop[drop]])) as Drop,
  ]);
  if (drops.length === 0) return undefined;
  const { radio, nr } = parsed;
  return new DropSet(system, drops, 1e6 / (radio.bandwidthHz * timeShare(nr.duplex, nr.direction)));
}

/** Each sector's mean over the drops. One drop gives no interval. */
function bySector({ drops }: Drops, valuesOf: (drop: Drop) => number[]): SystemEstimate[] {
  const values = drops.map(valuesOf);
  if (drops.length === 1) return values[0].map(withoutInterval);
  return values[0].map((_, sector) => unlessNone(estimateMean(values.map((ofDrop) => ofDrop[sector]))));
}

function sectorFigures(set: Drops): SectorFigures[] {
  const overUsers = (drop: Drop, value: (user: number) => number): number[] => {
    const totals = new Array<number>(set.sectorCount).fill(0);
    drop.userSectors.forEach((sector, user) => (totals[sector] += value(user)));
    return totals;
  };
  const users = bySector(set, (drop) => overUsers(drop, () => 1));
  // The control variates correct every sector alike, so that the sectors' mean is the sector average.
  const correction = 1 - sum(luckyBits(set)) / (sum(set.drops, ({ userBits }) => sum(userBits)) || 1);
  const mbps = bySector(set, (drop) =>
    overUsers(drop, (user) => (correction * drop.userBits[user]) / set.secondsOf(drop) / 1e6),
  );
  const use = bySector(set, (drop) => Array.from(drop.usedPrbs, (prbs) => prbs / (offeredPrbs(set.system, drop) || 1)));
  return sectorNames(set.system.setup.network)
    .filter((_, beam) => beam % set.system.beamsPerSector === 0)
    .map((name, sector) => ({ name, users: users[sector].mean, mbps: mbps[sector], resourceUse: use[sector] }));
}

/** A drop that was stored before a meter existed has empty lists for its counters. */
const wasCounted = ({ system, drops }: DropSet<string>, meter: Meter<string>): boolean =>
  counterLengths(meter, system).every(([name, length]) => length === 0 || drops.every((drop) => drop[name].length > 0));

function withMetrics(figures: Tree, set: DropSet<string>, overloaded: boolean): Tree {
  return METERS.filter((meter) => wasCounted(set, meter))
    .flatMap(({ metrics }) => metrics)
    .filter(({ needsSteadyState }) => !(overloaded && needsSteadyState))
    .reduce((tree, { field, estimate }) => {
      const value = estimate(set);
      return value ? withKey(tree, field, value) : tree;
    }, figures);
}

export function systemFigures({ scenario, parsed }: SystemPoint, set: Drops): SystemFigures {
  const { system } = set;
  const { radio, bs, nr } = parsed;
  const carrier = { ...system, carrierHz: radio.carrierHz, prbs: totalPrbs(system) };
  const peakWith = (layers: number): number =>
    timeShare(nr.duplex, nr.direction) * peakRate(carrier, layers, MCS_TABLES[nr.mcsTable ?? 2].at(-1)!.qm);
  const overloaded = isOverloaded(set, nr.mcsTable ? peakWith(Math.min(nr.maxLayers, bs.antennas)) : Infinity);
  // ITU-R's requirements are for full buffers, on its own channel model.
  const requirement =
    system.traffic || scenario.channel.file
      ? undefined
      : systemPresetNamed(scenario.preset)?.requirements?.[nr.direction];
  const traffic = system.traffic && {
    files: sum(set.drops, (drop) => sum(drop.userFinishedFiles)),
    ...(nr.targetRateBitsPerSecond && { targetMbps: nr.targetRateBitsPerSecond / 1e6 }),
  };
  return {
    ...withMetrics(traffic ? { traffic } : {}, set, overloaded),
    overloaded,
    sectors: sectorFigures(set),
    peakMbps: peakWith(nr.maxRank) / 1e6,
    ...(requirement && { requirement: { ...requirement } }),
  } as SystemFigures;
}
