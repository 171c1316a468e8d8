// The uplink's SINR before the receiver (TR 37.910, annex B.1): a user's mean power at one of its sector's ports, over the noise and
// interference there on the same PRBs. It checks power control and interference apart from the receiver.
import { mean } from 'd3-array';
import { blockQuantile } from '../../../math/blocks.js';
import { toDecibels } from '../../../math/portable-math.js';
import type { Meter } from './meter.js';

export const portSinr: Meter<'userPortSinrSumsDb', 'userGrants'> = {
  counters: { userPortSinrSumsDb: 'user' },
  listen({ userPortSinrSumsDb }, { system, shape, topology, linkBudget, layers, grants }) {
    if (system.direction !== 'uplink') return {};
    return {
      userReceived(user) {
        const beam = topology.servingBeam(user);
        const power =
          grants.densities[user] * linkBudget.sectorGains[topology.homeBeam(user)] * topology.servingPower(user);
        const levels = layers.noiseRises.subarray(
          beam * shape.rbgs + grants.starts[user],
          beam * shape.rbgs + grants.ends[user],
        );
        userPortSinrSumsDb[user] += toDecibels(power / mean(levels)!);
      },
    };
  },
  metrics: [
    {
      ...{ field: 'uplink.medianPortSinrDb', name: 'median_port_sinr_db', label: 'Median SINR at a port', unit: 'dB' },
      ...{ group: 'uplink', place: 3 },
      estimate(set) {
        const samples = set.drops.flatMap((drop, number) =>
          Array.from(drop.userSectors, (sector, user) => ({
            value: drop.userPortSinrSumsDb[user] / drop.userGrants[user],
            weight: 1,
            block: set.blockOf(number, sector),
          })).filter((_, user) => drop.userGrants[user] > 0),
        );
        return samples.length > 0 ? blockQuantile(set.blocks, samples, 0.5) : undefined;
      },
    },
  ],
};
