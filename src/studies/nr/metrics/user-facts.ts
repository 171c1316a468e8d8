// What the table of users needs, beyond what other meters count.
import type { Meter } from './meter.js';

export const userFacts: Meter<'userClasses' | 'userHeights' | 'userFirstAttempts' | 'userFirstFailures'> = {
  counters: { userClasses: 'user', userHeights: 'user', userFirstAttempts: 'user', userFirstFailures: 'user' },
  listen: ({ userFirstAttempts, userFirstFailures }, { population }) => ({
    userReceived(user, _sector, _allocation, { block }) {
      if (block?.attempt !== 1) return;
      userFirstAttempts[user]++;
      userFirstFailures[user] += Number(!block.isDecoded);
    },
    recorded: () => ({ userClasses: population.classes, userHeights: population.heights }),
  }),
  metrics: [],
};
