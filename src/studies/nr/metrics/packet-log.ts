// What became of each packet, for the table of packets.
import type { SystemSetup } from '../system-setup.js';
import type { Packet } from '../traffic/queue.js';
import { isJudged } from './frames.js';
import type { Meter } from './meter.js';

/** A result's table has about so many rows at most. */
export const MOST_LOGGED_PACKETS = 200_000;

/** The numbers of a row. Its delay is in slots, or else `LOST` or `UNFINISHED`. */
export enum Logged {
  User,
  ArrivalSlot,
  Bits,
  Delay,
  Count,
}

export const LOST = -1;
const UNFINISHED = -2;

/** The rows that a user has room for. It is offered more than thrice its mean only if those are very few. */
function roomOf({ traffic, slots, slotSeconds, userCount }: SystemSetup): number {
  if (!traffic) return 0;
  const mean = (traffic.filesPerSecond * slots * slotSeconds) / userCount;
  return Math.ceil(Math.min(3 * mean + 16, MOST_LOGGED_PACKETS / userCount));
}

/** `userPackets` counts those that found no room too. A finished drop's log has only the rows that are in use. */
export const packetLog: Meter<'userPackets' | 'packetRows'> = {
  counters: {
    userPackets: (system) => (system.traffic ? system.userCount : 0),
    packetRows: (system) => system.userCount * roomOf(system) * Logged.Count,
  },

  listen({ userPackets, packetRows }, { system, queues }, countedFrom) {
    const room = roomOf(system);

    function log(user: number, packet: Packet, delay: number): void {
      if (!isJudged(system, countedFrom(), packet)) return;
      const row = userPackets[user]++;
      if (row < room)
        packetRows.set([user, packet.arrivalSlot, packet.bits, delay], (user * room + row) * Logged.Count);
    }

    return {
      packetOffered: (user, packet, isDropped) => void (isDropped && log(user, packet, LOST)),
      packetLost: (user, packet) => log(user, packet, LOST),
      packetFinished: (user, packet, slot) => log(user, packet, slot + 1 - packet.arrivalSlot),

      recorded(endSlot) {
        const rows: number[] = [];
        const counts = userPackets.slice();
        for (let user = 0; user < counts.length && endSlot === system.warmUpSlots + system.slots; user++) {
          const first = user * room * Logged.Count;
          for (const value of packetRows.subarray(first, first + Math.min(counts[user], room) * Logged.Count))
            rows.push(value);
          for (const packet of queues.unfinishedPackets(user)) {
            if (isJudged(system, countedFrom(), packet) && counts[user]++ < room)
              rows.push(user, packet.arrivalSlot, packet.bits, UNFINISHED);
          }
        }
        return { userPackets: counts, packetRows: Float64Array.from(rows) };
      },
    };
  },

  metrics: [],
};
