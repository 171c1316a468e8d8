// The block error rate (BLER) of first attempts.
import type { Meter } from './meter.js';

export const bler: Meter<'firstAttempts' | 'firstFailures'> = {
  counters: { firstAttempts: 'sector', firstFailures: 'sector' },
  listen: ({ firstAttempts, firstFailures }) => ({
    userReceived(_user, sector, _allocation, { block }) {
      if (block?.attempt !== 1) return;
      firstAttempts[sector]++;
      firstFailures[sector] += Number(!block.isDecoded);
    },
  }),
  metrics: [
    {
      ...{ field: 'bler', name: 'bler_percent', label: 'First-attempt BLER', unit: '%', group: 'sector', place: 4 },
      estimate: (set) => set.sectorRatio('firstFailures', 'firstAttempts'),
    },
  ],
};
