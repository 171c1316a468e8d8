import { expect, test } from 'vitest';
import { reportPlaces, Reports, restrictedRank } from '../../../src/studies/nr/csi/reports.js';
import { Frame, slotFormats } from '../../../src/studies/nr/frame.js';
import { ARRAYS, range } from './plain.js';

/** For each slot, the one in which the report in force was measured. */
function measuredSlots(duplex, isSounded, periodSlots, delaySlots) {
  const system = { feedback: { kind: 'etype2', periodSlots, delaySlots }, formats: slotFormats(duplex, 'downlink') };
  const reports = new Reports(system, new Frame(system.formats), { users: 1, reports: reportPlaces(system) }, ARRAYS);
  reports.begin(0, 0, isSounded);
  reports.wake(0);
  return range(20).map((slot) => (reports.update(0, slot, () => {}), reports.measuredSlot(0)));
}

test('in FDD a report is in force from its delay after its measurement', () => {
  expect(measuredSlots('fdd', false, 5, 4).slice(0, 10)).toEqual([-1, -1, -1, -1, 0, 0, 0, 0, 0, 5]);
  expect(measuredSlots('fdd', false, 1, 0)).toEqual(range(20));
});

test('in TDD a report waits for uplink symbols, and none is lost meanwhile', () => {
  // Slots 7, 8 and 9 carry the reports of slots up to 6, 7 and 8, and slot 8 has no downlink symbols to measure.
  expect(measuredSlots('DDDDDDDSUU', false, 1, 2).slice(6, 19)).toEqual([-1, -1, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 16]);
});

test("a sector's own sounding waits for uplink symbols before it is measured, and not after", () => {
  expect(measuredSlots('DDDDDDDSUU', true, 10, 4).slice(10, 12)).toEqual([-1, 7]);
});

test("a user may report its share of the sector's layers, and rank 2 while those outnumber the users", () => {
  expect([1, 3, 4, 5, 11, 12, 30].map((users) => restrictedRank(12, users))).toEqual([12, 4, 3, 2, 2, 1, 1]);
});
