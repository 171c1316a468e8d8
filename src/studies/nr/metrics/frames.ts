// How many frames are in time, and how many users that satisfies (TR 38.838, 7.2).
import { sum } from 'd3-array';
import type { SystemEstimate } from '../../../math/estimate.js';
import type { SystemSetup } from '../system-setup.js';
import type { Packet } from '../traffic/queue.js';
import { CAPACITY_SHARE, SATISFYING_SHARE } from '../traffic/xr.js';
import type { DropSet } from './drop-set.js';
import type { Meter } from './meter.js';

type Counter = 'userFrames' | 'userFramesInTime';

/** A frame is judged if its whole budget lies in the counted time. Of any other, only a quick end would be seen. */
export const isJudged = (
  { warmUpSlots, slots }: SystemSetup,
  countedFrom: number,
  { arrivalSlot, deadlineSlot }: Packet,
): boolean => arrivalSlot >= countedFrom && (deadlineSlot <= warmUpSlots + slots || deadlineSlot === Infinity);

/** Where all n samples agree, the blocks have no spread. The share of the others is then under 3 / n, at 95 %. */
function shareOf(set: DropSet<Counter>, some: number[], all: number[]): SystemEstimate | undefined {
  const share = set.ratio(some, all);
  return share?.halfWidth === 0 ? { ...share, halfWidth: Math.min(3 / sum(all), 1) } : share;
}

const byUser = (system: SystemSetup): number => (system.traffic?.frames ? system.userCount : 0);

export const frames: Meter<Counter> = {
  counters: { userFrames: byUser, userFramesInTime: byUser },

  listen({ userFrames, userFramesInTime }, { system }, countedFrom) {
    function judge(user: number, packet: Packet, isInTime: boolean): void {
      if (!isJudged(system, countedFrom(), packet)) return;
      userFrames[user]++;
      userFramesInTime[user] += Number(isInTime);
    }
    if (!system.traffic?.frames) return {};
    return {
      packetFinished: (user, packet) => judge(user, packet, true),
      packetLost: (user, packet) => judge(user, packet, false),
    };
  },

  metrics: [
    {
      ...{
        field: 'xr.satisfied',
        name: 'satisfied_percent',
        label: 'Satisfied users',
        unit: '%',
        group: 'xr',
        place: 1,
      },
      estimate: (set) =>
        set.system.traffic?.frames &&
        shareOf(
          set,
          set.overUsers((drop, user) => Number(drop.userFramesInTime[user] > SATISFYING_SHARE * drop.userFrames[user])),
          set.overUsers((drop, user) => Math.sign(drop.userFrames[user])),
        ),
      required: ({ xr }) => xr && 100 * CAPACITY_SHARE,
    },
    {
      ...{
        field: 'xr.framesInTime',
        name: 'frames_in_time_percent',
        label: 'Frames in time',
        unit: '%',
        group: 'xr',
        place: 2,
      },
      estimate: (set) =>
        set.system.traffic?.frames &&
        shareOf(
          set,
          set.overUsers((drop, user) => drop.userFramesInTime[user]),
          set.overUsers((drop, user) => drop.userFrames[user]),
        ),
    },
  ],
};
