// From a run's drops to its figures, each with its interval.
import { sum } from 'd3-array';
import { timeShare } from '../frame.js';
import { MCS_TABLES } from '../tables.js';
import { peakRate } from '../mac/transport-block.js';
import { toDecibels } from '../../../math/portable-math.js';
import { sectorNames } from '../../../radio/model/sectors.js';
import { toParsed } from '../../../scenario/parsed.js';
import { systemPresetNamed } from '../presets/imt2020.js';
import type { ResolvedSystemScenario } from '../../../scenario/schema.js';
import { blockQuantile } from '../../../math/blocks.js';
import { estimateMean, scaleEstimate, withoutInterval, type SystemEstimate } from '../../../math/estimate.js';
import { totalPrbs } from '../drop.js';
import type { DropRecord } from '../record.js';
import { unlessNone, type DropSet } from './drops.js';
import { isOverloaded, queueGrowthBits } from './overload.js';
import type { SectorFigures, SystemFigures, TrafficFigures, UplinkFigures } from './result.js';

function meanUserMbps(set: DropSet, sectorMbps: SystemEstimate): SystemEstimate {
  const { system, overUsers, ratio } = set;
  // The number of users in a drop is fixed, though that in a block is not.
  if (!system.traffic) return scaleEstimate(sectorMbps, set.sectorCount / system.userCount);
  const filesInOne = (drop: DropRecord, user: number): number =>
    system.traffic!.model === 'ftp1' ? 1 : drop.userRatedFiles[user] || 1;
  return ratio(
    overUsers((drop, user) => drop.userRateSums[user] / 1e6 / filesInOne(drop, user)),
    overUsers((drop, user) => drop.userRatedFiles[user] / filesInOne(drop, user)),
  )!;
}

/** There are none where no user got any bits, or with files where none was finished. */
function userMbps(set: DropSet, sectorMbps: SystemEstimate): SystemFigures['userMbps'] {
  const rates = set.userRates();
  const hasFinishedNoFile = set.system.traffic && !set.drops.some((drop) => drop.userFinishedFiles.some(Boolean));
  if (rates.length === 0 || sectorMbps.mean === 0 || hasFinishedNoFile) return undefined;
  const [fifthPercentile, median, ninetyFifthPercentile] = [0.05, 0.5, 0.95].map((share) =>
    blockQuantile(set.blocks, rates, share),
  );
  return { mean: meanUserMbps(set, sectorMbps), fifthPercentile, median, ninetyFifthPercentile };
}

/** Each sector's mean over the drops. One drop gives no interval. */
function bySector({ drops }: DropSet, valuesOf: (drop: DropRecord) => number[]): SystemEstimate[] {
  const values = drops.map(valuesOf);
  if (drops.length === 1) return values[0].map(withoutInterval);
  return values[0].map((_, sector) => unlessNone(estimateMean(values.map((own) => own[sector]))));
}

const offeredPrbs = ({ system }: DropSet, drop: DropRecord): number => drop.dataSlots[0] * totalPrbs(system);

function sectorFigures(set: DropSet): SectorFigures[] {
  const overUsers = (drop: DropRecord, value: (user: number) => number): number[] => {
    const totals = new Array<number>(set.sectorCount).fill(0);
    drop.userSectors.forEach((sector, user) => (totals[sector] += value(user)));
    return totals;
  };
  const users = bySector(set, (drop) => overUsers(drop, () => 1));
  const mbps = bySector(set, (drop) => overUsers(drop, (user) => drop.userBits[user] / set.secondsOf(drop) / 1e6));
  const use = bySector(set, (drop) => Array.from(drop.usedPrbs, (prbs) => prbs / (offeredPrbs(set, drop) || 1)));
  return sectorNames(set.system.setup.network)
    .filter((_, beam) => beam % set.system.beams === 0)
    .map((name, sector) => ({ name, users: users[sector].mean, mbps: mbps[sector], resourceUse: use[sector] }));
}

function trafficFigures({ overSectors, overUsers, mbps, ratio }: DropSet, overloaded: boolean): TrafficFigures {
  const files = overUsers((drop, user) => drop.userFinishedFiles[user]);
  const delays = overUsers((drop, user) => drop.userDelaySums[user]);
  const offeredMbps = unlessNone(mbps(overSectors((drop, sector) => drop.offeredBits[sector])));
  const leftMbps = (bits: number[]): SystemEstimate => (offeredMbps.mean === 0 ? unlessNone(mbps(bits)) : mbps(bits));
  return {
    offeredMbps,
    droppedMbps: leftMbps(overSectors((drop, sector) => drop.droppedBits[sector])),
    queueGrowthMbps: leftMbps(overSectors(queueGrowthBits)),
    files: sum(files),
    ...(!overloaded && sum(files) > 0 && { fileDelaySeconds: ratio(delays, files) }),
  };
}

/** There are none where no mobile sent. */
function uplinkFigures({ overSectors, overUsers, ratio }: DropSet): UplinkFigures | undefined {
  const interferenceOverThermalDb = ratio(
    overSectors(({ noiseRiseSums, receivingSlots }, sector) =>
      receivingSlots[sector] > 0 ? toDecibels(noiseRiseSums[sector] / receivingSlots[sector]) : 0,
    ),
    overSectors((drop, sector) => Math.sign(drop.receivingSlots[sector])),
  );
  const fullPowerShare = ratio(
    overUsers((drop, user) => drop.userFullPowerGrants[user] / (drop.userGrants[user] || 1)),
    overUsers((drop, user) => Math.sign(drop.userGrants[user])),
  );
  return interferenceOverThermalDb && fullPowerShare && { interferenceOverThermalDb, fullPowerShare };
}

export function systemFigures(scenario: ResolvedSystemScenario, set: DropSet): SystemFigures {
  const [{ system, overSectors, ratio }, { radio, nr }] = [set, toParsed(scenario)];
  const [share, overloaded] = [timeShare(nr.duplex, nr.direction), isOverloaded(set)];
  const efficiency = (mbps: SystemEstimate): SystemEstimate => scaleEstimate(mbps, 1e6 / (radio.bandwidthHz * share));
  const total = (name: keyof DropRecord): number[] => overSectors((drop, sector) => drop[name][sector]);
  const sectorMbps = unlessNone(set.mbps(set.overUsers((drop, user) => drop.userBits[user])));
  const users = overloaded ? undefined : userMbps(set, sectorMbps);
  const carrier = { ...system, carrierHz: radio.carrierHz, prbs: totalPrbs(system) };
  const requirement = system.traffic ? undefined : systemPresetNamed(scenario.preset)?.requirements[nr.direction];
  const target = nr.targetRateBitsPerSecond ? { targetMbps: nr.targetRateBitsPerSecond / 1e6 } : {};
  const bler = ratio(total('firstFailures'), total('firstAttempts'));
  const layers = ratio(total('layerPrbs'), total('usedPrbs'));
  const resourceUse = ratio(
    total('usedPrbs'),
    overSectors((drop) => offeredPrbs(set, drop)),
  );
  const uplink = nr.direction === 'uplink' && uplinkFigures(set);
  return {
    averageEfficiency: efficiency(sectorMbps),
    ...(users && { fifthPercentileEfficiency: efficiency(users.fifthPercentile) }),
    sectorMbps,
    ...(users && { userMbps: users }),
    ...(bler && { bler }),
    resourceUse: unlessNone(resourceUse ?? withoutInterval(0)),
    ...(layers && { layers }),
    overloaded,
    sectors: sectorFigures(set),
    peakMbps: (share * peakRate(carrier, nr.maxRank, MCS_TABLES[nr.mcsTable ?? 2].at(-1)!.qm)) / 1e6,
    ...(requirement && { requirement: { ...requirement } }),
    ...(system.traffic && { traffic: { ...trafficFigures(set, overloaded), ...target } }),
    ...(uplink && { uplink }),
  };
}
