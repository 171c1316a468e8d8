// The BLER of the first attempts that link adaptation can steer, which are those between the lowest and the highest MCS.
import { MCS_TABLES } from '../tables.js';
import type { Meter } from './meter.js';

export const adaptedBler: Meter<'adaptedAttempts' | 'adaptedFailures'> = {
  counters: { adaptedAttempts: 'sector', adaptedFailures: 'sector' },
  listen: ({ adaptedAttempts, adaptedFailures }, { system: { coding } }) => ({
    userReceived(_user, sector, _allocation, { block }) {
      if (block?.attempt !== 1 || block.mcs === 0 || block.mcs === MCS_TABLES[coding!.mcsTable].length - 1) return;
      adaptedAttempts[sector]++;
      adaptedFailures[sector] += Number(!block.isDecoded);
    },
  }),
  metrics: [
    {
      ...{
        field: 'adaptedBler',
        name: 'adapted_bler_percent',
        label: 'BLER, lowest and highest MCS left out',
        unit: '%',
      },
      ...{ group: 'sector', place: 5 },
      estimate: (set) => set.sectorRatio('adaptedFailures', 'adaptedAttempts'),
    },
  ],
};
