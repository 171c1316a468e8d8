// A result's table of packets.
import { range, sum } from 'd3-array';
import { Logged, LOST, MOST_LOGGED_PACKETS } from '../metrics/packet-log.js';
import type { Drops } from './figures.js';
import type { PacketColumns } from './result.js';

/** To a tenth of a microsecond. */
const STEPS_PER_MS = 10_000;

/** It has the first drop, and as many more as fit. There is none without traffic, or of drops that an earlier release stored. */
export function packetColumns({ system, drops }: Drops): PacketColumns | undefined {
  if (drops.some(({ userPackets }) => userPackets.length === 0)) return undefined;
  const msOf = (slots: number): number => Math.round(1000 * slots * system.slotSeconds * STEPS_PER_MS) / STEPS_PER_MS;
  const table: PacketColumns = { drop: [], user: [], arrivalMs: [], bits: [], outcome: [], delayMs: [], leftOut: 0 };
  for (const [number, { packetRows: rows }] of drops.entries()) {
    if (number > 0 && table.drop.length + rows.length / Logged.Count > MOST_LOGGED_PACKETS) break;
    const byArrival = (one: number, other: number): number =>
      rows[one + Logged.ArrivalSlot] - rows[other + Logged.ArrivalSlot];
    for (const row of range(0, rows.length, Logged.Count).sort(byArrival)) {
      const delay = rows[row + Logged.Delay];
      table.drop.push(number);
      table.user.push(rows[row + Logged.User]);
      table.arrivalMs.push(msOf(rows[row + Logged.ArrivalSlot]));
      table.bits.push(rows[row + Logged.Bits]);
      table.outcome.push(delay > 0 ? 'delivered' : delay === LOST ? 'lost' : 'unfinished');
      table.delayMs.push(msOf(Math.max(delay, 0)));
    }
  }
  return { ...table, leftOut: sum(drops, ({ userPackets }) => sum(userPackets)) - table.drop.length };
}
