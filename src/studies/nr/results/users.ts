// A result's table of users.
import { USER_CLASSES } from '../population.js';
import type { Drops } from './figures.js';
import type { UserColumns } from './result.js';

type Drop = Drops['drops'][number];

/** A result has a row for each user of each drop, so they are kept short. */
const short = (value: number): number => Number(value.toPrecision(7));

/** There is none of drops that an earlier release stored, which lack some of the counters. */
export function userColumns(set: Drops): UserColumns | undefined {
  if (set.drops.some(({ userHeights }) => userHeights.length === 0)) return undefined;
  const column = <Value>(valueOf: (drop: Drop, user: number, number: number) => Value): Value[] =>
    set.drops.flatMap((drop, number) => Array.from(drop.userSectors, (_, user) => valueOf(drop, user, number)));
  const bitsPerSecond = (drop: Drop, user: number): number =>
    set.system.traffic
      ? drop.userRateSums[user] / (drop.userRatedFiles[user] || 1)
      : drop.userBits[user] / set.secondsOf(drop);
  return {
    drop: column((_, __, number) => number),
    user: column((_, user) => user),
    x: column(({ userPlaces }, user) => short(userPlaces[3 * user])),
    y: column(({ userPlaces }, user) => short(userPlaces[3 * user + 1])),
    height: column(({ userHeights }, user) => short(userHeights[user])),
    class: column(({ userClasses }, user) => USER_CLASSES[userClasses[user]]),
    sector: column(({ userSectors }, user) => userSectors[user]),
    couplingLossDb: column(({ couplingLossesDb }, user) => short(couplingLossesDb[user])),
    geometryDb: column(({ geometriesDb }, user) => short(geometriesDb[user])),
    mbps: column((drop, user) => short(bitsPerSecond(drop, user) / 1e6)),
    ...(set.system.traffic && { files: column(({ userRatedFiles }, user) => userRatedFiles[user]) }),
    blocks: column(({ userFirstAttempts }, user) => userFirstAttempts[user]),
    failedBlocks: column(({ userFirstFailures }, user) => userFirstFailures[user]),
  };
}
