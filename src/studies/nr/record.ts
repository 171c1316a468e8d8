// What a run keeps of a drop: named lists of numbers, which become the columns of its summary.
import type { SystemSetup } from './system-setup.js';
import { shapeOf } from './system-setup.js';
import { counterLengths } from './arrays.js';
import { carriesData } from './frame.js';
import { formatOf, sectorCount, serverOf, type Drop } from './drop.js';
import { backlogBits, fileRatesAt } from './traffic.js';

/** Checkpoints hold these names. src/studies/nr/arrays.ts says what those that are counters count. */
// prettier-ignore
export const RECORDED = [
  'isComplete', 'slots', 'dataSlots', 'picturedSector',
  'userSectors', 'userPlaces', 'couplingLossesDb', 'geometriesDb',
  'userBits', 'userGrants', 'userFullPowerGrants', 'userRatedFiles', 'userRateSums', 'userFileRates', 'userFinishedFiles',
  'userDelaySums',
  'usedPrbs', 'layerPrbs', 'firstAttempts', 'firstFailures', 'offeredBits', 'droppedBits', 'startBacklogBits',
  'endBacklogBits', 'noiseRiseSums', 'receivingSlots',
  'mcsCounts', 'rankCounts', 'layerCounts', 'sinrCounts', 'schedule',
] as const;

export type DropRecord = Record<(typeof RECORDED)[number], Float64Array>;

/** The most numbers that a record's lists hold together. */
export function recordLength(system: SystemSetup): number {
  const { users, sectors } = shapeOf(system);
  return Object.values(counterLengths(system)).reduce((total, length) => total + length, 4 + 6 * users + sectors);
}

/** The record of a drop whose slots before `endSlot` are over. Most of its lists are the drop's own arrays. */
export function recordOf(drop: Drop, endSlot: number): DropRecord {
  const { arrays, shape, system } = drop;
  const sectors = sectorCount(drop);
  const overSectors = (counts: Float64Array): Float64Array => {
    const totals = new Float64Array(counts.length / sectors);
    counts.forEach((count, index) => (totals[index % totals.length] += count));
    return totals;
  };
  let dataSlots = 0;
  for (let slot = arrays.countedFrom[0]; slot < endSlot; slot++)
    dataSlots += Number(carriesData(formatOf(system, slot)));
  return {
    ...arrays,
    ...fileRatesAt(drop, endSlot),
    isComplete: Float64Array.of(Number(endSlot === system.warmUpSlots + system.slots)),
    slots: Float64Array.of(endSlot - arrays.countedFrom[0]),
    dataSlots: Float64Array.of(dataSlots),
    userSectors: new Float64Array(shape.users).map((_, user) => Math.floor(serverOf(drop, user) / system.beams)),
    userPlaces: arrays.places,
    endBacklogBits: new Float64Array(sectors).map((_, sector) => backlogBits(drop, sector)),
    mcsCounts: overSectors(arrays.mcsCounts),
    rankCounts: overSectors(arrays.rankCounts),
    layerCounts: overSectors(arrays.layerCounts),
    sinrCounts: overSectors(arrays.sinrCounts),
  };
}
