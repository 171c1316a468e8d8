// What became of the bits that were offered to each sector: with those queued at the start, they are delivered, dropped or queued.
import { sum } from 'd3-array';
import { withoutInterval } from '../../../math/estimate.js';
import type { DropRecord, DropSet } from './drop-set.js';
import type { Meter, Metric } from './meter.js';

type LoadCounter = 'offeredBits' | 'droppedBits' | 'startBacklogBits' | 'endBacklogBits';

type SectorBits = (drop: DropRecord<LoadCounter>, sector: number) => number;

const offeredBits: SectorBits = (drop, sector) => drop.offeredBits[sector];

export const queueGrowthBits: SectorBits = (drop, sector) =>
  drop.endBacklogBits[sector] - drop.startBacklogBits[sector];

const loadMetric = (
  field: string,
  name: string,
  label: string,
  place: number,
  bits: SectorBits,
): Metric<LoadCounter> => ({
  ...{ field: `traffic.${field}`, name, label, unit: 'Mb/s', group: 'traffic', place },
  estimate(set: DropSet<LoadCounter>) {
    if (!set.system.traffic) return undefined;
    const mbps = set.mbps(set.overSectors(bits));
    // Files are counted in whole numbers, so a few samples can be equal by chance.
    const isTie = mbps.halfWidth === 0 && mbps.mean !== 0;
    return isTie || sum(set.overSectors(offeredBits)) === 0 ? withoutInterval(mbps.mean) : mbps;
  },
});

export const offeredLoad: Meter<LoadCounter> = {
  counters: { offeredBits: 'sector', droppedBits: 'sector', startBacklogBits: 'sector', endBacklogBits: 'sector' },
  listen(counts, { topology, queues }) {
    const bySector = (bitsOf: (user: number) => number) =>
      counts.endBacklogBits.map((_, sector) => sum(topology.homeUsersOf(sector), bitsOf));
    const backlogs = () => bySector((user) => queues.backlogBits(user));
    const discards = () => bySector((user) => queues.discardedBits[user]);
    return {
      countingBegan() {
        counts.startBacklogBits.set(backlogs());
        // The queues count their discards from the start of the drop.
        counts.droppedBits.set(discards().map((bits) => 0 - bits));
      },
      packetOffered(user, { bits }, isDropped) {
        counts.offeredBits[topology.homeSector(user)] += bits;
        if (isDropped) counts.droppedBits[topology.homeSector(user)] += bits;
      },
      recorded: () => ({
        endBacklogBits: backlogs(),
        droppedBits: discards().map((bits, sector) => bits + counts.droppedBits[sector]),
      }),
    };
  },
  metrics: [
    loadMetric('offeredMbps', 'offered_mbps', 'Offered', 1, offeredBits),
    loadMetric('droppedMbps', 'dropped_mbps', 'Dropped', 2, (drop, sector) => drop.droppedBits[sector]),
    loadMetric('queueGrowthMbps', 'queue_growth_mbps', 'Queue growth', 3, queueGrowthBits),
  ],
};
