// In the downlink users take the sub-bands in turn, and in the uplink they take runs of them.
import { proportionalFairWeight } from './proportional-fair.js';
import { weightedScheduler } from './scheduler.js';

export const roundRobin = weightedScheduler({
  name: 'round-robin',
  // It decides who joins the user whose turn it is. Equal weights would let the strongest drown that user.
  weight: proportionalFairWeight,
  firstUser: (users, { dataSlot }) => users[dataSlot % users.length],
  reserve(users, { dataSlot, requests }) {
    const { subbands } = requests.limits;
    for (let start = 0, place = 0; start < subbands; place++) {
      const user = users[(dataSlot + place) % users.length];
      // A mobile has only one run.
      if (user.longestRun !== undefined && place === users.length) return;
      const end = start + Math.min(user.longestRun ?? 1, requests.neededSubbands(user));
      if (requests.isAllowed(user.id, start)) requests.reserve(user.id, new Float64Array(subbands).fill(1, start, end));
      start = end;
    }
  },
});
