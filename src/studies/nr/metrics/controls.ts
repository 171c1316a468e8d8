// Keeps a drop's control variates in its record, and corrects the sectors' bits by them. ../control-drops.ts says what they are.
import { controlCorrections } from '../../../math/control-variates.js';
import { remembering } from '../../../math/remembering.js';
import { CONTROLS, LEAST_REGRESSED_SECTORS } from '../system-setup.js';
import type { DropSet } from './drop-set.js';
import type { Meter } from './meter.js';

export type ControlCounter = 'sectorControls' | 'controlDeviations';

const length: Meter<ControlCounter>['counters']['sectorControls'] = ({ controlDrops }, sectors) =>
  controlDrops > 0 ? sectors * CONTROLS : 0;

export const controls: Meter<ControlCounter> = {
  counters: { sectorControls: length, controlDeviations: length },
  listen: (_, { controlDrops }) => ({
    recorded: () => ({ sectorControls: controlDrops.own, controlDeviations: controlDrops.deviations }),
  }),
  metrics: [],
};

/** By block: the bits that its sectors owe to a lucky draw of their users. A drop that is still under way has no controls yet. */
function regressedBits(set: DropSet<ControlCounter | 'userBits'>): number[] {
  const { drops, sectorCount, system } = set;
  const samples = drops.flatMap((drop, number) => {
    if (!drop.isComplete[0] || drop.sectorControls.length === 0) return [];
    const bits = new Array<number>(sectorCount).fill(0);
    drop.userSectors.forEach((sector, user) => (bits[sector] += drop.userBits[user]));
    return bits.map((value, sector) => ({
      value,
      controls: drop.sectorControls.subarray(sector * CONTROLS, (sector + 1) * CONTROLS),
      deviations: drop.controlDeviations.subarray(sector * CONTROLS, (sector + 1) * CONTROLS),
      block: set.blockOf(number, sector),
    }));
  });
  const lucky = set.overSectors(() => 0);
  if (samples.length < LEAST_REGRESSED_SECTORS) return lucky;
  // The control drops' mean has an error of its own, which makes this share of a correction the best.
  const share = system.controlDrops / (system.controlDrops + 1);
  controlCorrections(samples).forEach((bits, index) => (lucky[samples[index].block] += share * bits));
  return lucky;
}

export const luckyBits = remembering(regressedBits);
