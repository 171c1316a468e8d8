// When users report, and which report their sector has.
import { carriesData, type SlotFormat } from './frame.js';
import { firstSlotThat, formatOf, keyOf, serverOf, type Drop } from './drop.js';
import type { SystemSetup } from './system-setup.js';

/** Sounding needs symbols in the uplink, and a mobile's own measurement needs them in the downlink. */
export const canMeasure = ({ feedback }: SystemSetup, format: SlotFormat): boolean =>
  feedback.kind === 'srs' ? format.hasUplink : format.hasDownlink;

/** A user who starts to report this many slots ahead has the same report in force as one who never stopped. */
export const leadSlots = ({ feedback, formats }: SystemSetup): number =>
  feedback.periodSlots + feedback.delaySlots + 2 * formats.length + 1;

const receiverOf = (drop: Drop, user: number): number =>
  drop.system.direction === 'uplink' ? serverOf(drop, user) : user;

export function forgetReports(drop: Drop, user: number): void {
  const { arrays, shape } = drop;
  arrays.reportSlots.fill(-1, user * shape.reports, (user + 1) * shape.reports);
  if (drop.system.direction === 'downlink') arrays.whiteLevels[user] = arrays.longTermLevels[user];
}

/** Users take turns through the period. In the open loop the sector needs no report to send, so all have one at once. */
export function beginReports(drop: Drop): void {
  const { arrays, shape, system } = drop;
  arrays.whiteLevels.set(arrays.longTermLevels);
  for (let user = 0; user < shape.users; user++) {
    forgetReports(drop, user);
    const turn = system.feedback.kind === 'none' ? 0 : keyOf(drop, user) % system.feedback.periodSlots;
    arrays.nextReportSlots[user] = firstSlotThat(system, turn, (format) => canMeasure(system, format));
  }
}

/** Makes a user's report if one is due, and puts the newest that has arrived in force. */
export function updateReports(drop: Drop, user: number, slot: number): void {
  const { arrays, shape, system } = drop;
  const { periodSlots, delaySlots, kind } = system.feedback;
  const slots = arrays.reportSlots.subarray(user * shape.reports, (user + 1) * shape.reports);
  if (arrays.nextReportSlots[user] === slot) {
    arrays.nextReportSlots[user] = firstSlotThat(system, slot + periodSlots, (format) => canMeasure(system, format));
    if (arrays.isAwake[user]) {
      const oldest = slots.indexOf(Math.min(...slots));
      drop.engine.report(user, oldest, slot);
      slots[oldest] = slot;
    }
  }
  let inForce = -1;
  for (let place = 0; place < shape.reports; place++) {
    const hasArrived =
      slots[place] >= 0 && (slots[place] + delaySlots <= slot || (kind === 'none' && slots[place] === 0));
    if (hasArrived && (inForce < 0 || slots[place] > slots[inForce])) inForce = place;
  }
  arrays.reportsInForce[user] = inForce;
}

/** Whether this slot's interference is the last that a user meets before it reports. While a drop starts up, none is typical. */
export function keepsInterference(drop: Drop, user: number, slot: number): boolean {
  const { arrays, system } = drop;
  if (!arrays.isAwake[user] || slot < leadSlots(system) || !carriesData(formatOf(system, slot))) return false;
  if (arrays.nextReportSlots[user] > firstSlotThat(system, slot + 1, carriesData)) return false;
  arrays.whiteLevels[receiverOf(drop, user)] = 0;
  return true;
}
