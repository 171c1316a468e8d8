// Histograms: first attempts by their MCS, and PRBs by a user's rank, by their layers, and by a layer's SINR.
import { roughDecibels } from '../../../math/portable-math.js';
import type { Meter } from './meter.js';

/** The first and the last take all beyond them. */
export const SINR_BINS = { firstDb: -30, stepDb: 0.5, count: 200 };

const MCS_BINS = 29;

type UsageCounter = 'mcsCounts' | 'rankCounts' | 'layerCounts' | 'sinrCounts';

function sinrBinOf(sinr: number): number {
  const bin = Math.floor((roughDecibels(sinr) - SINR_BINS.firstDb) / SINR_BINS.stepDb);
  return Math.min(Math.max(bin, 0), SINR_BINS.count - 1);
}

/** Each sector counts in bins of its own, and a record has their sums. */
export const usage: Meter<UsageCounter> = {
  counters: {
    mcsCounts: (_, sectors) => sectors * MCS_BINS,
    rankCounts: ({ maxLayers }, sectors) => sectors * (maxLayers + 1),
    layerCounts: ({ maxLayers }, sectors) => sectors * (maxLayers + 1),
    sinrCounts: (_, sectors) => sectors * SINR_BINS.count,
  },
  listen({ mcsCounts, rankCounts, layerCounts, sinrCounts }, { system: { grid, maxLayers }, layers, topology }) {
    const { rbgPrbs, pointsPerRbg } = grid;
    function overSectors(counts: Float64Array): Float64Array {
      const totals = new Float64Array(counts.length / topology.sectorCount);
      counts.forEach((count, index) => (totals[index % totals.length] += count));
      return totals;
    }
    return {
      layersReceived(sector, beam) {
        rbgPrbs.forEach((prbs, rbg) => {
          const count = layers.countOn(beam, rbg);
          if (count > 0) layerCounts[sector * (maxLayers + 1) + count] += prbs;
          const first = layers.indexOf(beam, rbg) * pointsPerRbg;
          for (let index = first; index < first + count * pointsPerRbg; index++)
            sinrCounts[sector * SINR_BINS.count + sinrBinOf(layers.sinrs[index])] += prbs;
        });
      },
      userReceived(_user, sector, { ranks }, { block }) {
        for (let rbg = 0; rbg < ranks.length; rbg++)
          if (ranks[rbg] > 0) rankCounts[sector * (maxLayers + 1) + ranks[rbg]] += rbgPrbs[rbg];
        if (block?.attempt === 1) mcsCounts[sector * MCS_BINS + block.mcs]++;
      },
      recorded: () => ({
        mcsCounts: overSectors(mcsCounts),
        rankCounts: overSectors(rankCounts),
        layerCounts: overSectors(layerCounts),
        sinrCounts: overSectors(sinrCounts),
      }),
    };
  },
  metrics: [],
};
