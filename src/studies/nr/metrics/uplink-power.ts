// In the uplink: the interference over thermal noise (IoT) at the sectors, and how often mobiles send at their limit.
import { mean } from 'd3-array';
import { toDecibels } from '../../../math/portable-math.js';
import type { Meter } from './meter.js';

export const uplinkPower: Meter<'noiseRiseSums' | 'receivingSlots' | 'userGrants' | 'userFullPowerGrants'> = {
  counters: { noiseRiseSums: 'sector', receivingSlots: 'sector', userGrants: 'user', userFullPowerGrants: 'user' },
  listen(counts, { system, shape: { rbgs }, layers, powerControl, grants }) {
    if (system.direction !== 'uplink') return {};
    return {
      layersReceived(sector, beam) {
        counts.noiseRiseSums[sector] += mean(layers.noiseRises.subarray(beam * rbgs, (beam + 1) * rbgs))!;
        counts.receivingSlots[sector]++;
      },
      userReceived(user) {
        counts.userGrants[user]++;
        counts.userFullPowerGrants[user] += Number(grants.densities[user] < powerControl.targetDensities[user]);
      },
    };
  },
  metrics: [
    {
      ...{ field: 'uplink.interferenceOverThermalDb', name: 'interference_over_thermal_db' },
      ...{ label: 'Interference over thermal', unit: 'dB', group: 'uplink', place: 1 },
      estimate: (set) =>
        set.ratio(
          set.overSectors(({ noiseRiseSums, receivingSlots }, sector) =>
            receivingSlots[sector] > 0 ? toDecibels(noiseRiseSums[sector] / receivingSlots[sector]) : 0,
          ),
          set.overSectors((drop, sector) => Math.sign(drop.receivingSlots[sector])),
        ),
    },
    {
      ...{ field: 'uplink.fullPowerShare', name: 'full_power_percent', label: 'Users at full power', unit: '%' },
      ...{ group: 'uplink', place: 2 },
      estimate: (set) =>
        set.ratio(
          set.overUsers((drop, user) => drop.userFullPowerGrants[user] / (drop.userGrants[user] || 1)),
          set.overUsers((drop, user) => Math.sign(drop.userGrants[user])),
        ),
    },
  ],
};
