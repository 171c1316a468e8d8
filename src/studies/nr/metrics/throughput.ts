// The bits that were received correctly: a sector's throughput, and its users' rates.
import { blockQuantile, type Sample } from '../../../math/blocks.js';
import { scaleEstimate, type SystemEstimate } from '../../../math/estimate.js';
import { luckyBits, type ControlCounter } from './controls.js';
import { unlessNone, type DropSet } from './drop-set.js';
import { meanFileMbps, userFileRates, type FileCounter } from './file-rates.js';
import type { Meter, Metric } from './meter.js';

type Counter = 'userBits' | FileCounter | ControlCounter;

/** By block, as the control variates correct them. */
export function carriedBits(set: DropSet<'userBits' | ControlCounter>): number[] {
  const lucky = luckyBits(set);
  return set.overUsers((drop, user) => drop.userBits[user]).map((bits, block) => bits - lucky[block]);
}

const sectorMbps = (set: DropSet<Counter>): SystemEstimate => unlessNone(set.mbps(carriedBits(set)));

/** In Mb/s. There are none where no user got any bits. */
export function userRates(set: DropSet<Counter>): Sample[] {
  if (set.system.traffic) return userFileRates(set);
  if (!set.drops.some(({ userBits }) => userBits.some(Boolean))) return [];
  return set.drops.flatMap((drop, number) =>
    Array.from(drop.userSectors, (sector, user) => ({
      value: drop.userBits[user] / set.secondsOf(drop) / 1e6,
      weight: 1,
      block: set.blockOf(number, sector),
    })),
  );
}

function meanUserMbps(set: DropSet<Counter>): SystemEstimate | undefined {
  if (userRates(set).length === 0) return undefined;
  // The number of users in a drop is fixed, though that in a block is not.
  return set.system.traffic
    ? meanFileMbps(set)
    : scaleEstimate(sectorMbps(set), set.sectorCount / set.system.userCount);
}

function percentileMbps(set: DropSet<Counter>, probability: number): SystemEstimate | undefined {
  const rates = userRates(set);
  return rates.length > 0 ? blockQuantile(set.blocks, rates, probability) : undefined;
}

const userRate = (field: string, name: string, label: string, place: number) =>
  ({
    ...{ field: `userMbps.${field}`, name: `user_${name}_mbps`, label, unit: 'Mb/s', place },
    group: 'user-rates',
    needsSteadyState: true,
  }) as const;

const metrics: Metric<Counter>[] = [
  {
    ...{ field: 'averageEfficiency', name: 'average_efficiency', label: 'Sector average', unit: 'b/s/Hz' },
    ...{ group: 'efficiency', place: 1 },
    estimate: (set) => scaleEstimate(sectorMbps(set), set.efficiencyPerMbps),
    required: (system) => system.requirement?.average,
    showsGain: (system) => !system.traffic,
  },
  {
    ...{ field: 'fifthPercentileEfficiency', name: 'fifth_percentile_efficiency', label: '5th-percentile user' },
    ...{ unit: 'b/s/Hz', group: 'efficiency', place: 2, needsSteadyState: true },
    estimate(set) {
      const mbps = percentileMbps(set, 0.05);
      return mbps && scaleEstimate(mbps, set.efficiencyPerMbps);
    },
    required: (system) => system.requirement?.fifthPercentile,
    showsGain: (system) => !system.traffic,
  },
  { ...userRate('mean', 'mean', 'Mean', 1), estimate: meanUserMbps, showsGain: (system) => Boolean(system.traffic) },
  {
    ...userRate('fifthPercentile', 'fifth_percentile', '5th percentile', 2),
    estimate: (set) => percentileMbps(set, 0.05),
    required: (system) => system.traffic?.targetMbps,
  },
  { ...userRate('median', 'median', 'Median', 3), estimate: (set) => percentileMbps(set, 0.5) },
  {
    ...userRate('ninetyFifthPercentile', 'ninety_fifth_percentile', '95th percentile', 4),
    estimate: (set) => percentileMbps(set, 0.95),
  },
  {
    ...{ field: 'sectorMbps', name: 'sector_mbps', label: 'Throughput', unit: 'Mb/s', group: 'sector', place: 1 },
    estimate: sectorMbps,
  },
  {
    ...{ field: 'networkMbps', name: 'network_mbps', label: 'Throughput', unit: 'Mb/s', group: 'network', place: 1 },
    estimate: (set) => scaleEstimate(sectorMbps(set), set.sectorCount),
  },
];

export const throughput: Meter<'userBits', FileCounter | ControlCounter> = {
  counters: { userBits: 'user' },
  listen: ({ userBits }) => ({
    userReceived: (user, _sector, _allocation, { bits }) => void (userBits[user] += bits),
  }),
  metrics,
};
