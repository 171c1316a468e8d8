// From the drops of one system-level scenario to its result.
import { range, sum } from 'd3-array';
import { quantileFunction } from '../../../math/blocks.js';
import { layoutOf } from '../../../radio/geometry/area.js';
import { PROBABILITIES, type Provenance } from '../../../runtime/result.js';
import type { Standing } from '../../../runtime/sampled.js';
import type { Tally } from '../../../runtime/summary/tally.js';
import type { PolicyStamp } from '../../../scenario/sweep.js';
import type { DropRecord } from '../metrics/drop-set.js';
import { packetDelays } from '../metrics/packet-delay.js';
import type { CounterName } from '../metrics/registry.js';
import { PICTURED_SLOTS } from '../metrics/schedule-picture.js';
import { userRates } from '../metrics/throughput.js';
import { SINR_BINS } from '../metrics/usage.js';
import type { SystemPoint } from '../setup.js';
import { MCS_TABLES } from '../tables.js';
import { dropSetOf, systemFigures, type Drops } from './figures.js';
import { packetColumns } from './packets.js';
import type { SchedulePicture, SystemDistributions, SystemFigures, SystemResult, SystemUsage } from './result.js';
import { userColumns } from './users.js';

const pooledCounts = ({ drops }: Drops, name: keyof DropRecord<CounterName>): number[] =>
  Array.from(drops[0][name], (_, bin) => sum(drops, (drop) => drop[name][bin]));

function distributionsOf(set: Drops, { userMbps, packetDelayMs }: SystemFigures): SystemDistributions {
  const quantiles = (samples: { value: number; weight: number }[]): number[] =>
    PROBABILITIES.map(quantileFunction(samples));
  const ofUsers = (name: keyof DropRecord<CounterName>) =>
    quantiles(set.drops.flatMap((drop) => Array.from(drop[name], (value) => ({ value, weight: 1 }))));
  const bins = pooledCounts(set, 'sinrCounts').map((weight, bin) => ({
    value: SINR_BINS.firstDb + (bin + 0.5) * SINR_BINS.stepDb,
    weight,
  }));
  return {
    probabilities: [...PROBABILITIES],
    userMbps: userMbps ? quantiles(userRates(set)) : [],
    sinrDb: quantiles(bins.filter(({ weight }) => weight > 0)),
    geometryDb: ofUsers('geometriesDb'),
    couplingLossDb: ofUsers('couplingLossesDb'),
    ...(packetDelayMs && { packetDelayMs: quantiles(packetDelays(set)) }),
  };
}

function usageOf(set: Drops): SystemUsage {
  const { coding, feedback } = set.system;
  const shares = (counts: number[]): number[] => counts.map((count) => count / (sum(counts) || 1));
  // A policy may give a user more layers than it reports.
  const ranks = pooledCounts(set, 'rankCounts');
  const highestRank = Math.max(feedback.maxRank, ranks.findLastIndex(Boolean));
  return {
    mcs: shares(pooledCounts(set, 'mcsCounts').slice(0, coding ? MCS_TABLES[coding.mcsTable].length : 0)),
    ranks: shares(ranks.slice(1, 1 + highestRank)),
    layers: shares(pooledCounts(set, 'layerCounts').slice(1)),
  };
}

function scheduleOf(
  {
    system: {
      grid: { rbgPrbs },
      maxLayers,
    },
    drops: [drop],
  }: Drops,
  names: string[],
): SchedulePicture {
  const users = range(Math.min(drop.slots[0], PICTURED_SLOTS)).map((slot) =>
    rbgPrbs.map((_, rbg) => {
      const first = (slot * rbgPrbs.length + rbg) * maxLayers;
      return [...drop.schedule.subarray(first, first + maxLayers)].filter((user) => user > 0);
    }),
  );
  return { sector: names[drop.picturedSector[0]], users };
}

/** Undefined until a drop has given any figures. */
export function assembleSystem(
  point: SystemPoint,
  policy: PolicyStamp | undefined,
  tally: Tally,
  made: Provenance,
  { complete, precision }: Standing,
): SystemResult | undefined {
  const set = dropSetOf(point, tally);
  if (!set) return undefined;
  const { drops } = set;
  const { network, area, hall } = point.ground;
  const system = systemFigures(point, set);
  const users = userColumns(set);
  const packets = complete && packetColumns(set);
  const { format, version, kernel, timing } = made;
  return {
    kind: 'nr',
    format,
    scenario: structuredClone(point.scenario),
    ...(policy && { policy }),
    complete,
    drops: drops.length,
    userSlots: set.system.userCount * sum(drops, ({ slots }) => slots[0]),
    system,
    ...(precision && { precision }),
    distributions: distributionsOf(set, system),
    usage: usageOf(set),
    ...(users && { users }),
    ...(packets && { packets }),
    schedule: scheduleOf(
      set,
      system.sectors.map(({ name }) => name),
    ),
    ...(point.parsed.pathsFile && { places: { ...point.parsed.pathsFile.places } }),
    layout: layoutOf(network.sites, area, hall),
    version,
    kernel,
    timing,
  };
}
