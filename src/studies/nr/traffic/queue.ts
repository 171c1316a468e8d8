// Each user's queue of packets, first in and first out. A packet is booked some slots before it arrives, so that its user
// can start to report in time.
import type { ArraySource } from '../shared-arrays.js';

/** Times are in slots from the start of the drop, and need not be whole. */
export interface Packet {
  arrivalSlot: number;
  /** A whole number. */
  bits: number;
  /** Infinity for a packet that is never late. */
  deadlineSlot: number;
}

const PACKET_FIELDS = 3;

/** A ring of packets for each user. */
export class PacketStore {
  private readonly fields: Float64Array;

  constructor(
    users: number,
    private readonly capacity: number,
    arrays: ArraySource,
  ) {
    this.fields = arrays.take(users * capacity * PACKET_FIELDS);
  }

  private indexOf(user: number, number: number): number {
    return (user * this.capacity + (number % this.capacity)) * PACKET_FIELDS;
  }

  arrivalSlot(user: number, number: number): number {
    return this.fields[this.indexOf(user, number)];
  }

  get(user: number, number: number): Packet {
    const index = this.indexOf(user, number);
    return { arrivalSlot: this.fields[index], bits: this.fields[index + 1], deadlineSlot: this.fields[index + 2] };
  }

  set(user: number, number: number, { arrivalSlot, bits, deadlineSlot }: Packet): void {
    this.fields.set([arrivalSlot, bits, deadlineSlot], this.indexOf(user, number));
  }
}

/** Bits that were received correctly, with the `nextBit` at which they were taken. */
export interface Delivery {
  bits: number;
  firstBit?: number;
}

/** Told what becomes of packets. */
export interface PacketListener {
  packetOffered(user: number, packet: Packet, isDropped: boolean): void;
  packetFinished(user: number, packet: Packet, slot: number): void;
  /** It can no longer be in time. */
  packetLost(user: number, packet: Packet, deliveredBits: number): void;
}

export class Queues {
  protected readonly packets: PacketStore;
  /** By user, how many packets have been booked, have arrived, and are finished. */
  private readonly booked: Float64Array;
  protected readonly arrived: Float64Array;
  protected readonly finished: Float64Array;
  /** By user, the bits that wait for a first attempt. */
  protected readonly unsentBits: Float64Array;
  /** Bits already delivered of the user's oldest unfinished packet. */
  private readonly headBits: Float64Array;
  protected readonly arrivedBits: Float64Array;
  /** By user, all that it has received correctly. */
  readonly deliveredBits: Float64Array;
  /** By user: those of its packets that will never be delivered. Only frames have any. */
  readonly discardedBits: Float64Array;

  /** @param capacity A packet that finds this many unfinished ones at its user is dropped. */
  constructor(
    users: number,
    protected readonly capacity: number,
    arrays: ArraySource,
  ) {
    this.packets = new PacketStore(users, capacity, arrays);
    this.booked = arrays.take(users);
    this.arrived = arrays.take(users);
    this.finished = arrays.take(users);
    this.unsentBits = arrays.take(users);
    this.headBits = arrays.take(users);
    this.arrivedBits = arrays.take(users);
    this.deliveredBits = arrays.take(users);
    this.discardedBits = arrays.take(users);
  }

  /** From then on, every user has data without end. */
  fillBuffers(): void {
    this.unsentBits.fill(Infinity);
  }

  /** Whether a user has any unfinished packet, or one that is booked. */
  isBooked(user: number): boolean {
    return this.unsentBits[user] === Infinity || this.booked[user] > this.finished[user];
  }

  /** Whether a user has data that its sector knows of. */
  hasData(user: number): boolean {
    return this.unsentBits[user] === Infinity || this.arrived[user] > this.finished[user];
  }

  book(user: number, packet: Packet, listener: PacketListener): void {
    if (this.booked[user] - this.finished[user] < this.capacity) this.packets.set(user, this.booked[user]++, packet);
    else listener.packetOffered(user, packet, true);
  }

  /** Lets in the booked packets that have arrived by the start of a slot. */
  admit(user: number, slot: number, listener: PacketListener): void {
    while (this.arrived[user] < this.booked[user] && this.packets.arrivalSlot(user, this.arrived[user]) <= slot) {
      const packet = this.packets.get(user, this.arrived[user]++);
      this.unsentBits[user] += packet.bits;
      this.arrivedBits[user] += packet.bits;
      listener.packetOffered(user, packet, false);
    }
  }

  queuedBits(user: number): number {
    return this.unsentBits[user];
  }

  /** The number of the bit that `take` would take first, counted through all of a user's packets. */
  nextBit(user: number): number {
    return this.arrivedBits[user] - this.unsentBits[user];
  }

  take(user: number, bits: number): number {
    const taken = Math.min(bits, this.unsentBits[user]);
    this.unsentBits[user] -= taken;
    return taken;
  }

  putBack(user: number, bits: number): void {
    this.unsentBits[user] += bits;
  }

  /** The oldest packet that has arrived and is not finished. */
  oldestPacket(user: number): Packet | undefined {
    return this.arrived[user] > this.finished[user] ? this.packets.get(user, this.finished[user]) : undefined;
  }

  /** Counts the bits that a user received correctly in a slot, and finishes the packets that they complete. */
  deliver(user: number, { bits }: Delivery, slot: number, listener: PacketListener): void {
    this.deliveredBits[user] += bits;
    this.headBits[user] += bits;
    for (let packet; (packet = this.oldestPacket(user)) && this.headBits[user] >= packet.bits; this.finished[user]++) {
      this.headBits[user] -= packet.bits;
      listener.packetFinished(user, packet, slot);
    }
  }

  /** The packets that have arrived and are not finished, oldest first, each with the bits that were delivered of it. */
  *unfinishedPackets(user: number): Generator<Packet & { deliveredBits: number }> {
    for (let number = this.finished[user]; number < this.arrived[user]; number++) {
      const deliveredBits = number === this.finished[user] ? this.headBits[user] : 0;
      yield { ...this.packets.get(user, number), deliveredBits };
    }
  }

  /** The bits of packets that have arrived and are not yet delivered. A full buffer has none. */
  backlogBits(user: number): number {
    return Math.max(this.arrivedBits[user] - this.deliveredBits[user] - this.discardedBits[user], 0);
  }
}
