// What a channel report costs, and how near it comes: the squared generalised cosine similarity (SGCS) of TR 38.843, 6.2.1.
import type { DropSet } from './drop-set.js';
import type { Meter } from './meter.js';

type Counter = 'userReports' | 'userReportBits' | 'userSimilaritySums';

const perReport = (name: Counter) => (set: DropSet<Counter>) =>
  set.ratio(
    set.overUsers((drop, user) => drop[name][user]),
    set.overUsers((drop, user) => drop.userReports[user]),
  );

export const reportQuality: Meter<Counter> = {
  counters: { userReports: 'user', userReportBits: 'user', userSimilaritySums: 'user' },
  listen: ({ userReports, userReportBits, userSimilaritySums }) => ({
    reportMade(user, bits, similarity) {
      userReports[user]++;
      userReportBits[user] += bits;
      // Rounding can lift an exact report's a little above 1.
      userSimilaritySums[user] += Math.min(similarity, 1);
    },
  }),
  metrics: [
    {
      ...{ field: 'reports.bits', name: 'report_bits', label: 'Size', unit: 'bits', group: 'reports', place: 1 },
      estimate: perReport('userReportBits'),
    },
    {
      ...{ field: 'reports.similarity', name: 'report_sgcs', label: 'SGCS', group: 'reports', place: 2 },
      estimate: perReport('userSimilaritySums'),
    },
  ],
};
