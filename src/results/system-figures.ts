// From a run's drops to its figures, each with its interval.
import { sum } from 'd3-array';
import { timeShare } from '../model/nr/frame.js';
import { MCS_TABLES } from '../model/nr/tables.js';
import { peakRate } from '../model/nr/transport-block.js';
import { toDecibels } from '../model/portable-math.js';
import { sectorNames } from '../model/sectors.js';
import { toParsed } from '../scenario/parsed.js';
import { systemPresetNamed } from '../scenario/presets.js';
import type { ResolvedSystemScenario } from '../scenario/schema.js';
import { blockQuantile } from '../statistics/blocks.js';
import { estimateMean, scaleEstimate, type Estimate } from '../statistics/estimate.js';
import { totalPrbs } from '../system/drop.js';
import type { DropRecord } from '../system/record.js';
import type { DropSet } from './drops.js';
import type { SectorFigures, SystemFigures, TrafficFigures, UplinkFigures } from './system-result.js';

const growthBits = (drop: DropRecord, sector: number): number =>
  drop.endBacklogBits[sector] - drop.startBacklogBits[sector];

/**
 * A network is overloaded if it dropped a file, if its queues took up over a tenth of the offered bits and hold more than
 * two files a sector, or if one sector's queue grew by three times what chance arrivals could explain, and by ten files.
 */
function isOverloaded({ system: { traffic }, drops, overSectors, sectorCount }: DropSet): boolean {
  if (!traffic) return false;
  const total = (value: Parameters<typeof overSectors>[0]): number => sum(overSectors(value)) / traffic.fileBits;
  const backlog = total((drop, sector) => drop.endBacklogBits[sector]) / (drops.length * sectorCount);
  const isSwamped = (drop: DropRecord, sector: number): number =>
    Number(
      growthBits(drop, sector) / traffic.fileBits >
        Math.max(10, 3 * Math.sqrt(drop.offeredBits[sector] / traffic.fileBits)),
    );
  return (
    total((drop, sector) => drop.droppedBits[sector] + isSwamped(drop, sector)) > 0 ||
    (total(growthBits) > 0.1 * total((drop, sector) => drop.offeredBits[sector]) && backlog > 2)
  );
}

function meanUserMbps(set: DropSet, sectorMbps: Estimate): Estimate {
  const { system, overUsers, ratio } = set;
  // The number of users in a drop is fixed, though that in a block is not.
  if (!system.traffic) return scaleEstimate(sectorMbps, set.sectorCount / system.userCount);
  const filesInOne = (drop: DropRecord, user: number): number =>
    system.traffic!.model === 'ftp1' ? 1 : drop.userRatedFiles[user] || 1;
  return ratio(
    overUsers((drop, user) => drop.userRateSums[user] / 1e6 / filesInOne(drop, user)),
    overUsers((drop, user) => drop.userRatedFiles[user] / filesInOne(drop, user)),
  );
}

function userMbps(set: DropSet, sectorMbps: Estimate): SystemFigures['userMbps'] {
  const rates = set.userRates();
  const [fifthPercentile, median, ninetyFifthPercentile] = [0.05, 0.5, 0.95].map((share) =>
    blockQuantile(set.blocks, rates, share),
  );
  return { mean: meanUserMbps(set, sectorMbps), fifthPercentile, median, ninetyFifthPercentile };
}

/** Each sector's mean over the drops. With one drop, the spread among sectors stands for the spread among drops. */
function bySector({ drops, sectorCount }: DropSet, valuesOf: (drop: DropRecord) => number[]): Estimate[] {
  const values = drops.map(valuesOf);
  if (drops.length > 1) return values[0].map((_, sector) => estimateMean(values.map((own) => own[sector])));
  const halfWidth = sectorCount > 1 ? estimateMean(values[0]).halfWidth * Math.sqrt(sectorCount) : values[0][0];
  return values[0].map((mean) => ({ mean, halfWidth, replicates: [mean, mean] }));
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
  return {
    offeredMbps: mbps(overSectors((drop, sector) => drop.offeredBits[sector])),
    droppedMbps: mbps(overSectors((drop, sector) => drop.droppedBits[sector])),
    queueGrowthMbps: mbps(overSectors(growthBits)),
    files: sum(files),
    ...(!overloaded && sum(files) > 0 && { fileDelaySeconds: ratio(delays, files) }),
  };
}

function uplinkFigures({ overSectors, overUsers, ratio }: DropSet): UplinkFigures {
  return {
    interferenceOverThermalDb: ratio(
      overSectors(({ noiseRiseSums, receivingSlots }, sector) =>
        receivingSlots[sector] > 0 ? toDecibels(noiseRiseSums[sector] / receivingSlots[sector]) : 0,
      ),
      overSectors((drop, sector) => Math.sign(drop.receivingSlots[sector])),
    ),
    fullPowerShare: ratio(
      overUsers((drop, user) => drop.userFullPowerGrants[user] / (drop.userGrants[user] || 1)),
      overUsers((drop, user) => Math.sign(drop.userGrants[user])),
    ),
  };
}

export function systemFigures(scenario: ResolvedSystemScenario, set: DropSet): SystemFigures {
  const [{ system, overSectors, ratio }, { radio, nr }] = [set, toParsed(scenario)];
  const [share, overloaded] = [timeShare(nr.duplex, nr.direction), isOverloaded(set)];
  const efficiency = (mbps: Estimate): Estimate => scaleEstimate(mbps, 1e6 / (radio.bandwidthHz * share));
  const total = (name: keyof DropRecord): number[] => overSectors((drop, sector) => drop[name][sector]);
  const sectorMbps = set.mbps(set.overUsers((drop, user) => drop.userBits[user]));
  const users = overloaded ? undefined : userMbps(set, sectorMbps);
  const carrier = { ...system, carrierHz: radio.carrierHz, prbs: totalPrbs(system) };
  const requirement = system.traffic ? undefined : systemPresetNamed(scenario.preset)?.requirements[nr.direction];
  const target = nr.targetRateBitsPerSecond ? { targetMbps: nr.targetRateBitsPerSecond / 1e6 } : {};
  return {
    averageEfficiency: efficiency(sectorMbps),
    ...(users && { fifthPercentileEfficiency: efficiency(users.fifthPercentile) }),
    sectorMbps,
    ...(users && { userMbps: users }),
    bler: ratio(total('firstFailures'), total('firstAttempts')),
    resourceUse: ratio(
      total('usedPrbs'),
      overSectors((drop) => offeredPrbs(set, drop)),
    ),
    layers: ratio(total('layerPrbs'), total('usedPrbs')),
    overloaded,
    sectors: sectorFigures(set),
    peakMbps: (share * peakRate(carrier, nr.maxRank, MCS_TABLES[nr.mcsTable ?? 2].at(-1)!.qm)) / 1e6,
    ...(requirement && { requirement: { ...requirement } }),
    ...(system.traffic && { traffic: { ...trafficFigures(set, overloaded), ...target } }),
    ...(nr.direction === 'uplink' && { uplink: uplinkFigures(set) }),
  };
}
