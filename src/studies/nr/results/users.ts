// A result's table of users.
import { USER_CLASSES } from '../population.js';
import type { Drops } from './figures.js';
import type { UserColumns } from './result.js';

type Drop = Drops['drops'][number];

/** A result has a row for each user of each drop, so they are kept short. */
const short = (value: number): number => Number(value.toPrecision(7));

/** With traffic it is the mean of the user's files' rates. */
function userMbps(set: Drops, drop: Drop, user: number): number | null {
  if (!set.system.traffic) return short(drop.userBits[user] / set.secondsOf(drop) / 1e6);
  return drop.userRatedFiles[user] > 0 ? short(drop.userRateSums[user] / drop.userRatedFiles[user] / 1e6) : null;
}

/** A drop that an earlier release stored lacks some counters, and their columns are null. */
export function userColumns(set: Drops): UserColumns {
  const column = <Value>(valueOf: (drop: Drop, user: number, number: number) => Value): Value[] =>
    set.drops.flatMap((drop, number) => Array.from(drop.userSectors, (_, user) => valueOf(drop, user, number)));
  return {
    drop: column((_, __, number) => number),
    user: column((_, user) => user),
    x: column(({ userPlaces }, user) => short(userPlaces[3 * user])),
    y: column(({ userPlaces }, user) => short(userPlaces[3 * user + 1])),
    height: column(({ userHeights }, user) => (userHeights.length > 0 ? short(userHeights[user]) : null)),
    class: column(({ userClasses }, user) => USER_CLASSES[userClasses[user]] ?? null),
    sector: column(({ userSectors }, user) => userSectors[user]),
    couplingLossDb: column(({ couplingLossesDb }, user) => short(couplingLossesDb[user])),
    geometryDb: column(({ geometriesDb }, user) => short(geometriesDb[user])),
    mbps: column((drop, user) => userMbps(set, drop, user)),
    bler: column(({ userFirstAttempts, userFirstFailures }, user) =>
      userFirstAttempts[user] > 0 ? short(userFirstFailures[user] / userFirstAttempts[user]) : null,
    ),
  };
}
