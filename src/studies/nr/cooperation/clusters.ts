// Sectors that cooperate. The physical layer takes a cluster as one sector with all its members' ports, under the number of its
// first member, the lead. docs/reference/system.md has the model.
import { range, sort } from 'd3-array';
import { fromDecibels } from '../../../math/portable-math.js';
import { offsetFrom, sectorSites, sectorsOf } from '../../../radio/model/sectors.js';
import type { Network } from '../../../radio/model/setup.js';
import type { Direction } from '../frame.js';

export const COOPERATION_MODES = ['none', 'beams', 'joint'] as const;

export interface Cooperation {
  mode: 'beams' | 'joint';
  /** Each one's sectors, in the order of their numbers. Not all have one sector alone. */
  clusters: number[][];
  /** Of the largest. A smaller one has ports without any channel. */
  members: number;
  /** The deviation of each sector's error of calibration. */
  phaseErrorDeg: number;
}

/** The first sector that is left takes those nearest to it, so whole sites go together where they can. */
function nearestGroups(network: Network, size: number): number[][] {
  const sites = sectorSites(network).map((site) => network.sites[site]);
  const groups: number[][] = [];
  for (let left = range(sites.length); left.length > 0;) {
    const squaredDistance = (sector: number): number => {
      const { x, y } = offsetFrom(sites[left[0]], network.wrapShifts, sites[sector]);
      // Rounding must not decide among a hexagon's equal distances.
      return Math.round(x * x + y * y);
    };
    const group = sort(sort(left, squaredDistance).slice(0, size));
    groups.push(group);
    left = left.filter((sector) => !group.includes(sector));
  }
  return groups;
}

export function clustersOf(network: Network, cluster: 'site' | 'all' | number): number[][] {
  if (typeof cluster === 'number') return nearestGroups(network, cluster);
  let count = 0;
  const bySite = network.sites.map(({ sectors }) => sectors.map(() => count++));
  return cluster === 'site' ? bySite.filter(({ length }) => length > 0) : [bySite.flat()];
}

/**
 * By sector: what its mean power at a user counts for in its cluster's, where that cluster is only white noise to the user. In
 * the downlink the sum meets the mean power of `members` sectors. In the uplink it meets the lead's gain, which goes with its power.
 */
export function memberWeights({ clusters, members }: Cooperation, network: Network, direction: Direction): number[] {
  const sectors = sectorsOf(network);
  const weights = new Array<number>(sectors.length);
  for (const cluster of clusters) {
    for (const sector of cluster) {
      const overLeadDb = sectors[sector].powerDbm - sectors[cluster[0]].powerDbm;
      weights[sector] = direction === 'uplink' ? fromDecibels(-overLeadDb) : members / cluster.length;
    }
  }
  return weights;
}
