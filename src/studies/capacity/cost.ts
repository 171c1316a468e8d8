// A rough model of what snapshots cost.
import { sum } from 'd3-array';
import { portCount } from '../../radio/model/antenna.js';
import { raysByTap } from '../../radio/model/propagation.js';
import { keptInterferers, type Setup } from '../../radio/model/setup.js';
import { terrainCost } from '../../radio/terrain/cost.js';
import type { Shortcut } from '../../runtime/study.js';
import { keptShare } from './local-network.js';

/** A rough count of one snapshot's multiplications. */
function snapshotCost(setup: Setup): number {
  const { network, bs, ms, radio, users, modes } = setup;
  const tx = portCount(bs);
  const rx = portCount(ms);
  const share = keptShare(setup);
  const taps = share * network.sites.length * raysByTap(setup).length;
  const ratings = modes.includes('codebook') ? 20 * tx : 1;
  // Every link's rays are drawn, but only those of the server and the kept interferers become matrices.
  const sectors = share * sum(network.sites, (site) => site.sectors.length);
  const keptTaps = taps * Math.min((1 + (keptInterferers(setup) ?? Infinity)) / sectors, 1);
  const link = 60 * (8 * taps + keptTaps * tx * rx) + radio.subbands * rx * rx * (keptTaps + 10 * (tx + rx) * ratings);
  return (users?.count ?? 1) * (link * (users?.slots ?? 1) + terrainCost(setup.land));
}

/** Of one snapshot of each. */
export const setupsCost = (setups: readonly Setup[]): number => sum(setups, snapshotCost);

/** So many keep the mean capacity of a 57-sector network within about 0.2 %. */
const SUGGESTED_INTERFERERS = 8;
/** The cost model overstates this gain, most of all for small arrays. So it is rounded down, and a small one is not offered. */
const LEAST_SPEEDUP = 2.5;

/** There is none where the user has already chosen a count, or sweeps over counts. */
export function fewerInterferers(setups: Setup[]): Shortcut | undefined {
  if (setups.some((setup) => keptInterferers(setup) !== undefined)) return undefined;
  const strongest = SUGGESTED_INTERFERERS;
  const fewer = setups.map((setup) => ({ ...setup, interferers: { ...setup.interferers!, strongest } }));
  const speedup = setupsCost(setups) / setupsCost(fewer);
  if (!(speedup >= LEAST_SPEEDUP)) return undefined;
  return {
    change: `--set network.strongestInterferers=${strongest}`,
    speedup: Math.floor(speedup),
    price: 'The weaker interferers then count as white noise, which lowers capacity slightly.',
  };
}
