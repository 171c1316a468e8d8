// Queues whose packets have deadlines, as under RLC's unacknowledged mode with PDCP's discard timer. A packet is finished by its own
// bits alone, in whatever order HARQ brings them. It is lost at its deadline, and what is left of it is not sent.
import type { ArraySource } from '../shared-arrays.js';
import { Queues, type Delivery, type Packet, type PacketListener } from './queue.js';

export class FrameQueues extends Queues {
  /** By user: the number of the first bit of its oldest unfinished packet. */
  private readonly firstBits: Float64Array;
  /** By user and place in its ring: what has been delivered of that packet. */
  private readonly receivedBits: Float64Array;

  constructor(users: number, capacity: number, arrays: ArraySource) {
    super(users, capacity, arrays);
    this.firstBits = arrays.take(users);
    this.receivedBits = arrays.take(users * capacity);
  }

  private placeOf(user: number, number: number): number {
    return user * this.capacity + (number % this.capacity);
  }

  /** Takes out the oldest packets, for as long as they are whole or cannot be so by the end of `slot`. */
  private retire(user: number, slot: number, listener: PacketListener): void {
    for (let packet; (packet = this.oldestPacket(user)); this.finished[user]++) {
      const place = this.placeOf(user, this.finished[user]);
      const isWhole = this.receivedBits[place] === packet.bits;
      if (!isWhole && packet.deadlineSlot >= slot + 1) return;
      if (!isWhole) listener.packetLost(user, packet, this.receivedBits[place]);
      this.firstBits[user] += packet.bits;
      this.receivedBits[place] = 0;
      this.discardedBits[user] += this.take(user, Math.max(this.firstBits[user] - this.nextBit(user), 0));
    }
  }

  override admit(user: number, slot: number, listener: PacketListener): void {
    super.admit(user, slot, listener);
    this.retire(user, slot, listener);
  }

  /** The bits of a block that HARQ gives up are not sent again. */
  override putBack(user: number, bits: number): void {
    this.discardedBits[user] += bits;
  }

  override deliver(user: number, { bits, firstBit = 0 }: Delivery, slot: number, listener: PacketListener): void {
    this.deliveredBits[user] += bits;
    let start = this.firstBits[user];
    for (let number = this.finished[user]; number < this.arrived[user] && start < firstBit + bits; number++) {
      const packet = this.packets.get(user, number);
      const overlap = Math.min(start + packet.bits, firstBit + bits) - Math.max(start, firstBit);
      start += packet.bits;
      if (overlap > 0 && (this.receivedBits[this.placeOf(user, number)] += overlap) === packet.bits)
        listener.packetFinished(user, packet, slot);
    }
    this.retire(user, slot, listener);
  }

  override *unfinishedPackets(user: number): Generator<Packet & { deliveredBits: number }> {
    for (let number = this.finished[user]; number < this.arrived[user]; number++) {
      const packet = {
        ...this.packets.get(user, number),
        deliveredBits: this.receivedBits[this.placeOf(user, number)],
      };
      if (packet.deliveredBits < packet.bits) yield packet;
    }
  }
}
