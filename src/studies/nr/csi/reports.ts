// When users report their channels, against which interference, and which report their sector has.
import { carriesData, type Frame, type SlotFormat } from '../frame.js';
import type { ArraySource } from '../shared-arrays.js';
import type { DropShape, SystemSetup } from '../system-setup.js';

/** A user who starts to report this many slots ahead has the same report in force as one who never stopped. */
export const leadSlots = ({ feedback, formats }: Pick<SystemSetup, 'feedback' | 'formats'>): number =>
  feedback.periodSlots + feedback.delaySlots + 2 * formats.length + 1;

/** A user has a few places for reports: for the one in force, and for those that are on their way. */
export class Reports {
  /** By user: 1 while it reports. One without data sleeps, since nothing would read its reports. */
  readonly isAwake: Float64Array;
  /** By user: the place of the newest report that has arrived, or −1. */
  readonly inForce: Float64Array;
  /** By receiver. While it is positive, reports take noise and interference as white and of this power, and not as last met. */
  readonly whiteLevels: Float64Array;
  private readonly nextSlots: Float64Array;
  /** By user and place: the slot in which the report was measured, or −1. */
  private readonly measuredSlots: Float64Array;
  private readonly places: number;

  constructor(
    private readonly system: Pick<SystemSetup, 'feedback' | 'formats'>,
    private readonly frame: Frame,
    { users, beams, reports }: Pick<DropShape, 'users' | 'beams' | 'reports'>,
    arrays: ArraySource,
  ) {
    this.places = reports;
    this.isAwake = arrays.take(users);
    this.inForce = arrays.take(users);
    this.whiteLevels = arrays.take(Math.max(users, beams));
    this.nextSlots = arrays.take(users);
    this.measuredSlots = arrays.take(users * reports);
  }

  /** Sounding needs symbols in the uplink, and a mobile's own measurement needs them in the downlink. */
  readonly canMeasure = (format: SlotFormat): boolean =>
    this.system.feedback.kind === 'srs' ? format.hasUplink : format.hasDownlink;

  private slotsOf(user: number): Float64Array {
    return this.measuredSlots.subarray(user * this.places, (user + 1) * this.places);
  }

  /** Users take turns through the period, by their `key`. In the open loop the sector needs no report, so all have one at once. */
  begin(user: number, key: number): void {
    const { kind, periodSlots } = this.system.feedback;
    this.slotsOf(user).fill(-1);
    this.nextSlots[user] = this.frame.firstSlotThat(kind === 'none' ? 0 : key % periodSlots, this.canMeasure);
  }

  wake(user: number): void {
    this.isAwake[user] = 1;
  }

  /** The user's sector forgets its reports. */
  sleep(user: number): void {
    this.isAwake[user] = 0;
    this.slotsOf(user).fill(-1);
  }

  /** The slot in which the report in force was measured, or −1. */
  measuredSlot(user: number): number {
    return this.inForce[user] < 0 ? -1 : this.slotsOf(user)[this.inForce[user]];
  }

  /** Has `reporter` make a user's report if one is due, and puts the newest that has arrived in force. */
  update(user: number, slot: number, reporter: { report(user: number, place: number, slot: number): void }): void {
    const { periodSlots, delaySlots, kind } = this.system.feedback;
    const slots = this.slotsOf(user);
    if (this.nextSlots[user] === slot) {
      this.nextSlots[user] = this.frame.firstSlotThat(slot + periodSlots, this.canMeasure);
      if (this.isAwake[user]) {
        const oldest = slots.indexOf(Math.min(...slots));
        reporter.report(user, oldest, slot);
        slots[oldest] = slot;
      }
    }
    let newest = -1;
    for (let place = 0; place < this.places; place++) {
      const hasArrived =
        slots[place] >= 0 && (slots[place] + delaySlots <= slot || (kind === 'none' && slots[place] === 0));
      if (hasArrived && (newest < 0 || slots[place] > slots[newest])) newest = place;
    }
    this.inForce[user] = newest;
  }

  /** Whether this slot's interference is the last that a user meets before it reports. While a drop starts up, none is typical. */
  isLastBeforeReport(user: number, slot: number): boolean {
    if (!this.isAwake[user] || slot < leadSlots(this.system)) return false;
    return this.nextSlots[user] <= this.frame.firstSlotThat(slot + 1, carriesData);
  }

  assumeWhiteInterference(receiver: number, level: number): void {
    this.whiteLevels[receiver] = level;
  }

  useMeasuredInterference(receiver: number): void {
    this.whiteLevels[receiver] = 0;
  }
}
