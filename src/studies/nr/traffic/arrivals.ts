// Brings the packets of a traffic model to the users' queues. Each user has a source of its own, so a sector's share of the
// load follows its share of the users.
import type { Stream } from '../../../math/random.js';
import type { ArraySource } from '../shared-arrays.js';
import type { PacketProcess, PacketSource } from './model.js';
import { PacketStore, type PacketListener, type Queues } from './queue.js';

const LEAST_QUEUED_PACKETS = 64;
const QUEUED_SECONDS = 4;
const MOST_QUEUED_PACKETS_IN_DROP = 1 << 23;

/** A user's queue holds some seconds of its packets, however small they are. `packetsPerSecond` is the whole network's. */
export function queueCapacity(packetsPerSecond: number, users: number): number {
  const packets = Math.min(packetsPerSecond * QUEUED_SECONDS, MOST_QUEUED_PACKETS_IN_DROP);
  return Math.max(LEAST_QUEUED_PACKETS, Math.ceil(packets / users));
}

export interface ArrivalSettings extends Pick<
  PacketSource,
  'packetsPerSlot' | 'packetBits' | 'slotSeconds' | 'frames'
> {
  process: PacketProcess;
  streamOf(user: number): Stream;
}

export class Arrivals {
  /** By user: its source's next packet, and that packet's number. */
  private readonly upcoming: PacketStore;
  private readonly numbers: Float64Array;

  constructor(
    users: number,
    private readonly settings: ArrivalSettings,
    private readonly queues: Queues,
    arrays: ArraySource,
  ) {
    this.upcoming = new PacketStore(users, 1, arrays);
    this.numbers = arrays.take(users);
  }

  /** Draws the next packet of a user's source. It must be called once for each user at the start. */
  draw(user: number): void {
    const { process, streamOf, packetsPerSlot, packetBits, slotSeconds, frames } = this.settings;
    const packet = process.nextPacket({
      ...{ packetsPerSlot, packetBits, slotSeconds, frames },
      number: this.numbers[user]++,
      previousSlot: this.upcoming.arrivalSlot(user, 0),
      random: streamOf(user),
    });
    this.upcoming.set(user, 0, packet);
  }

  /** Where every packet belongs to a new user, it goes to the next idle user of the sector, who stands in for that one. */
  private ownerOf(users: ArrayLike<number>, place: number): number {
    for (let step = 0; this.settings.process.isEachAUser && step < users.length; step++) {
      const user = users[(place + step) % users.length];
      if (!this.queues.isBooked(user)) return user;
    }
    return users[place];
  }

  /** Books the packets of one sector's users that arrive by `lastSlot`. */
  book(users: ArrayLike<number>, lastSlot: number, listener: PacketListener): void {
    for (let place = 0; place < users.length; place++) {
      for (const origin = users[place]; this.upcoming.arrivalSlot(origin, 0) <= lastSlot; this.draw(origin))
        this.queues.book(this.ownerOf(users, place), this.upcoming.get(origin, 0), listener);
    }
  }
}
