// When users report their channels, against which interference, and which report their sector has.
import { carriesData, Frame, type SlotFormat } from '../frame.js';
import type { ArraySource } from '../shared-arrays.js';
import type { Feedback } from './feedback.js';

interface Timing {
  feedback: Feedback;
  formats: SlotFormat[];
}

/** A user who starts to report this many slots ahead has the same report in force as one who never stopped. */
export const leadSlots = ({ feedback: { hops, periodSlots, delaySlots }, formats }: Timing): number =>
  hops * (periodSlots + formats.length - 1) + delaySlots + 2 * formats.length + 1;

/** A mobile's report goes in the last slot of its delay, or in TDD in the first from there on that has uplink symbols. */
function reportArrivalSlot({ feedback: { delaySlots } }: Timing, frame: Frame, measuredSlot: number): number {
  if (frame.formats.length === 1 && delaySlots === 0) return measuredSlot;
  return frame.firstSlotThat(measuredSlot + Math.max(delaySlots - 1, 0), ({ hasUplink }) => hasUplink) + 1;
}

/** For a user's report in force, and those that are on their way. */
export function reportPlaces(system: Timing): number {
  const frame = new Frame(system.formats);
  const longest = Math.max(...system.formats.map((_, slot) => reportArrivalSlot(system, frame, slot) - slot));
  return Math.ceil(longest / system.feedback.periodSlots) + 1;
}

/**
 * The highest rank that a sector lets a user report (the RI restriction of TS 38.214, 5.2.2.2), which is the user's share of its
 * layers. All of a report's layers share one CQI, so a weak one looks as good as another user's best, and above rank 2 they also
 * share the codebook's bits. Rank 2 is allowed whenever there are too few users to fill the layers.
 */
export const restrictedRank = (sectorLayers: number, pairedUsers: number): number =>
  pairedUsers >= sectorLayers ? 1 : Math.max(2, Math.floor(sectorLayers / pairedUsers));

/** A user has a few places for reports: for the one in force, and for those that are on their way. */
export class Reports {
  /** By user: 1 while it reports. One without data sleeps, since nothing would read its reports. */
  readonly isAwake: Float64Array;
  /** By user: the place of the newest report that has arrived, or −1. */
  readonly inForce: Float64Array;
  /** By user: 1 if its sector measures its channel itself, and the highest rank of its next report from a codebook. */
  readonly isSounded: Float64Array;
  readonly rankLimits: Float64Array;
  /** By user. While it is positive, reports take noise and interference as white and of this power, and not as last met. */
  readonly whiteLevels: Float64Array;
  /** By user: how many places it has, and 1 if it keeps this slot's interference for its next report. */
  readonly placeCounts: Float64Array;
  readonly remembers: Float64Array;
  /** By user: the size of its newest report. Sounding in the uplink has none. */
  readonly bits: Float64Array;
  private readonly nextSlots: Float64Array;
  /** By user: how often a report has been due. */
  private readonly occasions: Float64Array;
  /** By user and place: the slot in which the report was measured, or −1. */
  private readonly measuredSlots: Float64Array;
  private readonly places: number;

  constructor(
    private readonly system: Timing,
    private readonly frame: Frame,
    { users, reports }: { users: number; reports: number },
    arrays: ArraySource,
  ) {
    this.places = reports;
    this.isAwake = arrays.take(users);
    this.inForce = arrays.take(users);
    this.isSounded = arrays.take(users);
    this.rankLimits = arrays.take(users);
    this.whiteLevels = arrays.take(users);
    this.placeCounts = arrays.take(users);
    this.remembers = arrays.take(users);
    this.bits = arrays.take(users);
    this.occasions = arrays.take(users);
    this.nextSlots = arrays.take(users);
    this.measuredSlots = arrays.take(users * reports);
  }

  /** Sounding needs symbols in the uplink, and a mobile's own measurement needs them in the downlink. */
  private measuringSlotFrom(user: number, slot: number): number {
    return this.frame.firstSlotThat(slot, (format: SlotFormat) =>
      this.isSounded[user] ? format.hasUplink : format.hasDownlink,
    );
  }

  /** Whether any user's report is due in a slot. */
  isAnyDue(slot: number): boolean {
    return this.nextSlots.includes(slot);
  }

  private hasArrived(user: number, measuredSlot: number, slot: number): boolean {
    const { kind, delaySlots } = this.system.feedback;
    if (kind === 'none' && measuredSlot === 0) return true;
    return (
      slot >=
      (this.isSounded[user] ? measuredSlot + delaySlots : reportArrivalSlot(this.system, this.frame, measuredSlot))
    );
  }

  private slotsOf(user: number): Float64Array {
    return this.measuredSlots.subarray(user * this.places, user * this.places + this.placeCounts[user]);
  }

  /** Users take turns through the period, by their `key`. In the open loop the sector needs no report, so all have one at once. */
  begin(user: number, key: number, isSounded: boolean): void {
    const { kind, periodSlots, delaySlots } = this.system.feedback;
    // A sector's own measurement waits for no uplink symbols, so fewer are on their way.
    this.placeCounts[user] = isSounded ? Math.ceil(delaySlots / periodSlots) + 1 : this.places;
    this.slotsOf(user).fill(-1);
    this.isSounded[user] = Number(isSounded);
    this.nextSlots[user] = this.measuringSlotFrom(user, kind === 'none' ? 0 : key % periodSlots);
  }

  restrictRank(user: number, rank: number): void {
    this.rankLimits[user] = rank;
  }

  setBits(user: number, bits: number): void {
    this.bits[user] = bits;
  }

  /** A user's last report, which need not have arrived. Its place is −1 if there is none. */
  newestOf(user: number): { place: number; slot: number } {
    const slot = Math.max(...this.slotsOf(user));
    return { place: slot < 0 ? -1 : this.placeMadeIn(user, slot), slot };
  }

  /** The place of the report that a user made in a slot, or −1. */
  placeMadeIn(user: number, slot: number): number {
    for (let place = 0; place < this.placeCounts[user]; place++)
      if (this.measuredSlots[user * this.places + place] === slot) return place;
    return -1;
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
    return this.inForce[user] < 0 ? -1 : this.measuredSlots[user * this.places + this.inForce[user]];
  }

  /** Has `report` make a user's report if one is due, and puts the newest that has arrived in force. */
  update(user: number, slot: number, report: (user: number, place: number, occasion: number) => void): void {
    if (this.nextSlots[user] === slot) {
      this.nextSlots[user] = this.measuringSlotFrom(user, slot + this.system.feedback.periodSlots);
      if (this.isAwake[user]) {
        const slots = this.slotsOf(user);
        const oldest = slots.indexOf(Math.min(...slots));
        report(user, oldest, this.occasions[user]);
        slots[oldest] = slot;
      }
      this.occasions[user]++;
    }
    let newestSlot = -1;
    this.inForce[user] = -1;
    for (let place = 0; place < this.placeCounts[user]; place++) {
      const measuredSlot = this.measuredSlots[user * this.places + place];
      if (measuredSlot <= newestSlot || !this.hasArrived(user, measuredSlot, slot)) continue;
      newestSlot = measuredSlot;
      this.inForce[user] = place;
    }
  }

  /** Whether this slot's interference is the last that a user meets before it reports. While a drop starts up, none is typical. */
  private isLastBeforeReport(user: number, slot: number): boolean {
    if (!this.isAwake[user] || slot < leadSlots(this.system)) return false;
    return this.nextSlots[user] <= this.frame.firstSlotThat(slot + 1, carriesData);
  }

  assumeWhiteInterference(user: number, level: number): void {
    this.whiteLevels[user] = level;
  }

  /** Has a user keep the interference that it meets in this slot, if that is the last before it reports. Returns whether it does. */
  planMeasurement(user: number, slot: number): boolean {
    const remembers = this.isLastBeforeReport(user, slot);
    this.remembers[user] = Number(remembers);
    if (remembers) this.whiteLevels[user] = 0;
    return remembers;
  }
}
