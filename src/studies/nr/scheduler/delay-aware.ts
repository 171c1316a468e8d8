// Modified largest weighted delay first (M-LWDF; Andrews and others, IEEE Commun. Mag. 39, 2001): proportional fairness, times the
// wait of the oldest packet over its budget.
import { proportionalFairWeight } from './proportional-fair.js';
import type { Candidate } from './requests.js';
import { weightedScheduler, type Turn } from './scheduler.js';

/** The wait is counted to the end of the slot, so it is never 0. All users have one budget, which therefore drops out. */
const waitSlots = ({ oldestPacket }: Candidate, { slot }: Turn): number =>
  slot + 1 - (oldestPacket?.arrivalSlot ?? slot);

export const delayAware = weightedScheduler({
  name: 'delay-aware',
  weight: (user, turn) => waitSlots(user, turn) * proportionalFairWeight(user),
});
