// From the drops of one system-level scenario to its result.
import { range, sum } from 'd3-array';
import { layoutOf } from '../../../radio/geometry/area.js';
import { MCS_TABLES } from '../tables.js';
import { toGround } from '../../../scenario/network.js';
import type { ResolvedSystemScenario } from '../../../scenario/schema.js';
import type { PolicyStamp } from '../../../scenario/sweep.js';
import { toSystemSetup } from '../setup.js';
import { quantileFunction } from '../../../math/blocks.js';
import type { Tally } from '../../../runtime/summary/tally.js';
import { PICTURED_SLOTS, SINR_BINS } from '../arrays.js';
import type { DropRecord } from '../record.js';
import { DropSet, dropsOf } from './drops.js';
import { PROBABILITIES, type Provenance } from '../../capacity/result.js';
import { precisionOutcome } from '../../../runtime/stopping.js';
import { systemFigures } from './figures.js';
import type { SchedulePicture, SystemDistributions, SystemResult, SystemUsage } from './result.js';

const pooledCounts = ({ drops }: DropSet, name: keyof DropRecord): number[] =>
  Array.from(drops[0][name], (_, bin) => sum(drops, (drop) => drop[name][bin]));

function distributionsOf(set: DropSet, hasRates: boolean): SystemDistributions {
  const quantiles = (samples: { value: number; weight: number }[]): number[] =>
    PROBABILITIES.map(quantileFunction(samples));
  const ofUsers = (name: keyof DropRecord) =>
    quantiles(set.drops.flatMap((drop) => Array.from(drop[name], (value) => ({ value, weight: 1 }))));
  const bins = pooledCounts(set, 'sinrCounts').map((weight, bin) => ({
    value: SINR_BINS.firstDb + (bin + 0.5) * SINR_BINS.stepDb,
    weight,
  }));
  return {
    probabilities: [...PROBABILITIES],
    userMbps: hasRates ? quantiles(set.userRates()) : [],
    sinrDb: quantiles(bins.filter(({ weight }) => weight > 0)),
    geometryDb: ofUsers('geometriesDb'),
    couplingLossDb: ofUsers('couplingLossesDb'),
  };
}

function usageOf(set: DropSet): SystemUsage {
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

function scheduleOf({ system: { subbandPrbs, maxLayers }, drops: [drop] }: DropSet, names: string[]): SchedulePicture {
  const users = range(Math.min(drop.slots[0], PICTURED_SLOTS)).map((slot) =>
    subbandPrbs.map((_, subband) => {
      const first = (slot * subbandPrbs.length + subband) * maxLayers;
      return [...drop.schedule.subarray(first, first + maxLayers)].filter((user) => user > 0);
    }),
  );
  return { sector: names[drop.picturedSector[0]], users };
}

/** Undefined until a drop has given any figures. */
export function assembleSystem(
  scenario: ResolvedSystemScenario,
  policy: PolicyStamp | undefined,
  tally: Tally,
  made: Provenance,
  complete: boolean,
) {
  const drops = dropsOf(tally);
  if (drops.length === 0) return undefined;
  const [set, { network, area, hall }] = [new DropSet(toSystemSetup(scenario), drops), toGround(scenario)];
  const [system, precision] = [systemFigures(scenario, set), precisionOutcome(scenario, tally, made)];
  const { format, version, kernel, timing } = made;
  return {
    kind: 'nr',
    format,
    scenario: structuredClone(scenario),
    ...(policy && { policy }),
    complete,
    drops: drops.length,
    userSlots: set.system.userCount * sum(drops, ({ slots }) => slots[0]),
    system,
    ...(precision && { precision }),
    distributions: distributionsOf(set, system.userMbps !== undefined),
    usage: usageOf(set),
    schedule: scheduleOf(
      set,
      system.sectors.map(({ name }) => name),
    ),
    layout: layoutOf(network.sites, area, hall),
    version,
    kernel,
    timing,
  } satisfies SystemResult;
}
