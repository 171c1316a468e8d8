// In the downlink users take the RBGs in turn, and in the uplink they take equal runs of them.
import { proportionalFairWeight } from './proportional-fair.js';
import { weightedScheduler } from './scheduler.js';

export const roundRobin = weightedScheduler({
  name: 'round-robin',
  // It decides who joins the user whose turn it is. Equal weights would let the strongest drown that user.
  weight: proportionalFairWeight,
  firstUser: (users, { dataSlot }) => users[dataSlot % users.length],
  reserve(users, { dataSlot, requests }) {
    const { rbgs } = requests.limits;
    for (let start = 0, place = 0; start < rbgs; place++) {
      const user = users[(dataSlot + place) % users.length];
      const { longestRun } = user;
      // A mobile has only one run.
      if (longestRun !== undefined && place === users.length) return;
      const share = Math.ceil((rbgs - start) / (users.length - place));
      const end = start + (longestRun === undefined ? 1 : Math.min(share, longestRun, requests.neededRbgs(user)));
      const isAllowed = longestRun !== undefined || requests.isAllowed(user.id, start);
      if (isAllowed) requests.reserve(user.id, new Float64Array(rbgs).fill(1, start, end));
      start = end;
    }
  },
});
