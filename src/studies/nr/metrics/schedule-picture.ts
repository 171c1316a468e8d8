// Who got each layer in one sector's first counted slots, for a picture.
import { least } from 'd3-array';
import type { Sector, Topology } from '../topology.js';
import type { Meter } from './meter.js';

export const PICTURED_SLOTS = 40;

/** The one whose number of users is nearest the mean. Where sectors cooperate it is a lead. */
export function typicalSector(topology: Topology): Sector {
  const mean = topology.usersBySector.length / topology.clusters.length;
  return least(
    topology.clusters.map(([lead]) => lead),
    (sector) => Math.abs(topology.usersOfSector(sector).length - mean),
  )!;
}

/** `schedule` is by slot, RBG and layer. It has the user, counted within its sector from 1, or 0. */
export const schedulePicture: Meter<'picturedSector' | 'schedule'> = {
  counters: {
    picturedSector: () => 1,
    schedule: ({ grid, maxLayers }) => PICTURED_SLOTS * grid.rbgPrbs.length * maxLayers,
  },
  listen: ({ picturedSector, schedule }, { topology, layers }, countedFrom) => ({
    countingBegan: () => void (picturedSector[0] = typicalSector(topology)),
    layersReceived(sector, beam, slot) {
      if (sector !== picturedSector[0] || slot - countedFrom() >= PICTURED_SLOTS) return;
      const numbers = layers.usersOf(beam).map((user) => 1 + topology.usersOfSector(sector).indexOf(user));
      schedule.set(numbers, (slot - countedFrom()) * numbers.length);
    },
  }),
  metrics: [],
};
