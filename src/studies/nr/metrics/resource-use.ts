// The share of the direction's PRBs that carry anything, and the layers on those.
import { sum } from 'd3-array';
import { withoutInterval } from '../../../math/estimate.js';
import { layersFrom } from '../cooperation/members.js';
import { totalPrbs, type SystemSetup } from '../system-setup.js';
import { unlessNone, type DropRecord } from './drop-set.js';
import type { Meter } from './meter.js';

export const offeredPrbs = (system: SystemSetup, drop: DropRecord): number => drop.dataSlots[0] * totalPrbs(system);

export const resourceUse: Meter<'usedPrbs' | 'layerPrbs'> = {
  counters: { usedPrbs: 'sector', layerPrbs: 'sector' },
  listen({ usedPrbs, layerPrbs }, parts) {
    const { system } = parts;
    const { rbgPrbs } = system.grid;
    // PUCCH's PRBs count neither as used nor as free.
    const scale = totalPrbs(system) / sum(rbgPrbs);
    return {
      layersReceived(sector, beam) {
        usedPrbs[sector] += scale * sum(rbgPrbs, (prbs, rbg) => prbs * Math.sign(layersFrom(parts, sector, beam, rbg)));
        layerPrbs[sector] += scale * sum(rbgPrbs, (prbs, rbg) => prbs * layersFrom(parts, sector, beam, rbg));
      },
    };
  },
  metrics: [
    {
      ...{ field: 'resourceUse', name: 'resource_use_percent', label: 'Resource use', unit: '%' },
      ...{ group: 'sector', place: 2 },
      estimate(set) {
        const used = set.overSectors((drop, sector) => drop.usedPrbs[sector]);
        const offered = set.overSectors((drop) => offeredPrbs(set.system, drop));
        return unlessNone(set.ratio(used, offered) ?? withoutInterval(0));
      },
    },
    {
      ...{ field: 'layers', name: 'layers', label: 'Layers on a used sub-band', group: 'sector', place: 3 },
      estimate: (set) => set.sectorRatio('layerPrbs', 'usedPrbs'),
    },
  ],
};
