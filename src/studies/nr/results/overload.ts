// Whether a network carries the files that it is offered.
import { sum } from 'd3-array';
import { exp } from '../../../math/portable-math.js';
import type { DropRecord, DropSet } from '../metrics/drop-set.js';
import { queueGrowthBits } from '../metrics/offered-load.js';
import type { CounterName } from '../metrics/registry.js';
import { totalPrbs } from '../system-setup.js';

type Drop = DropRecord<CounterName>;
type Drops = DropSet<CounterName>;

/** A network that leaves more than this share of the offered bits for good is overloaded. */
const MOST_UNCARRIED_SHARE = 0.05;

const uncarriedBits = (drop: Drop, sector: number): number => queueGrowthBits(drop, sector) + drop.droppedBits[sector];

/** The share of the time in which a sector had data. A mobile at its power limit fills few PRBs, so the uplink counts slots. */
const busyShare = ({ system }: Drops, drop: Drop, sector: number): number =>
  (system.direction === 'uplink' ? drop.receivingSlots[sector] : drop.usedPrbs[sector] / totalPrbs(system)) /
  Math.max(drop.dataSlots[0], 1);

/**
 * Whether the sectors, while they have data, deliver it more slowly than the offered load brings more. It takes the load's
 * mean and not the files that happened to arrive, so it can judge a run that is too short to finish one large file.
 */
function fallsBehindWhenBusy(set: Drops): boolean {
  const { traffic, userCount } = set.system;
  const userBitsPerSecond = (traffic!.filesPerSecond * traffic!.fileBits) / userCount;
  const arriving = set.overUsers(
    (drop, user) => userBitsPerSecond * set.secondsOf(drop) * busyShare(set, drop, drop.userSectors[user]),
  );
  const delivered = set.overUsers((drop, user) => drop.userBits[user]);
  const files =
    sum(set.overSectors((drop, sector) => drop.offeredBits[sector] + drop.startBacklogBits[sector])) /
    traffic!.fileBits;
  // A few files may all be those of weak users. Users' rates spread by a factor of about e, and this is three standard errors.
  const mostDelivered = sum(delivered) * exp(3 / Math.sqrt(Math.max(files, 1)));
  return mostDelivered < (1 - MOST_UNCARRIED_SHARE) * sum(arriving);
}

/** The bits left by the sectors that left over five files, and over twice the standard deviation of the number that arrived. */
function swampedBits(set: Drops): number {
  const { fileBits } = set.system.traffic!;
  const ofSector = (drop: Drop, sector: number): number => {
    const byChanceBits = fileBits * Math.max(5, 2 * Math.sqrt(drop.offeredBits[sector] / fileBits));
    return uncarriedBits(drop, sector) > byChanceBits ? uncarriedBits(drop, sector) : 0;
  };
  return sum(set.overSectors(ofSector));
}

/**
 * The network leaves too many of the offered bits, and not just because files were still under way when the run ended.
 * @param peakBitsPerSecond A sector's, on its best channel.
 */
export function isOverloaded(set: Drops, peakBitsPerSecond: number): boolean {
  const { traffic } = set.system;
  // Late frames are lost, so their queues never grow.
  if (!traffic || traffic.frames) return false;
  const allowedBits = MOST_UNCARRIED_SHARE * sum(set.overSectors((drop, sector) => drop.offeredBits[sector]));
  if (sum(set.overSectors(uncarriedBits)) <= allowedBits) return swampedBits(set) > allowedBits;
  const exceedsPeak = traffic.filesPerSecond * traffic.fileBits > set.sectorCount * peakBitsPerSecond;
  return exceedsPeak || fallsBehindWhenBusy(set) || swampedBits(set) > allowedBits;
}
