import fc from 'fast-check';
import { expect, test } from 'vitest';
import { slotFormats, timeShare, uplinkSlotShares } from '../../../src/studies/nr/frame.js';
import { downlinkGrid, groupStarts, splitPrbs, uplinkGrid } from '../../../src/studies/nr/grid.js';
import { downlinkOverhead, pucchPrbs, uplinkOverhead } from '../../../src/studies/nr/mac/overhead.js';
import { sum } from './plain.js';

test.each([
  // PDCCH; then CSI-RS and CSI-IM in each period, and TRS and SSB in every 20 ms.
  [{ prbs: 52, ports: 32, periodSlots: 5, slotSeconds: 1e-3 }, 24, 36 / 5 + (12 + 960 / 52) / 20],
  [{ prbs: 25, ports: 8, periodSlots: 10, slotSeconds: 1e-3 }, 24, 12 / 10 + (12 + 960 / 25) / 20],
  [
    { prbs: 273, ports: 128, periodSlots: 20, slotSeconds: 5e-4 },
    (24 * 52) / 273,
    68 / 20 + (12 * 52 + 960) / 273 / 40,
  ],
])("the downlink's overhead in %j is the count by hand", (carrier, control, signals) => {
  expect(downlinkOverhead(carrier)).toEqual({
    control: expect.closeTo(control, 9),
    signals: expect.closeTo(signals, 9),
  });
});

test("a TDD pattern's downlink slots pay for all its reference signals", () => {
  const formats = slotFormats('DDDSU', 'downlink', { control: 24, signals: 5.2 });
  expect(formats.map(({ symbols }) => symbols)).toEqual([14, 14, 14, 10, 0]);
  expect(sum(formats.map(({ elements }) => elements))).toBeCloseTo(12 * 52 - 4 * 24 - 5 * 5.2, 9);
  expect(timeShare('DDDSU', 'downlink') + timeShare('DDDSU', 'uplink')).toBeCloseTo(1, 12);
});

test.each([
  ['fdd', 5, 168 - 12 / 5],
  ['DDDSU', 10, 168],
  ['DDDSU', 1, 168 - 12],
  ['DDDDU', 10, 168 - 12 / 2],
])('in %s with a period of %d slots, sounding leaves %d elements of an uplink slot', (duplex, period, elements) => {
  const overhead = uplinkOverhead(period, uplinkSlotShares(duplex));
  expect(slotFormats(duplex, 'uplink', overhead).at(-1).elements).toBeCloseTo(elements, 9);
});

test('PUCCH takes 2 PRBs, or 4 % of a wider band', () => {
  expect([25, 52, 106, 273].map(pucchPrbs)).toEqual([2, 2, 4, 11]);
});

test('sub-bands, points and groups share all the PRBs, and the uplink leaves those at its edges to PUCCH', () => {
  expect([splitPrbs(25, 7), groupStarts(8, 4), groupStarts(3, 2)]).toEqual([
    [4, 4, 4, 4, 3, 3, 3],
    [0, 2, 4, 6, 8],
    [0, 2, 3],
  ]);
  expect(downlinkGrid(273, 18, 2, 4)).toMatchObject({ points: 8, groups: 4 });
  expect(downlinkGrid(273, 18, 8, 4)).toMatchObject({ points: 2, groups: 2 });
  expect(uplinkGrid(273, 18, 1, 4, 11).places).toHaveLength(273);
  const sizes = [fc.integer({ min: 11, max: 275 }), fc.integer({ min: 1, max: 11 }), fc.integer({ min: 1, max: 9 })];
  const property = fc.property(...sizes, (prbs, subbands, channelPrbs) => {
    expect(sum(downlinkGrid(prbs, subbands, channelPrbs, 4).places.map((place) => place.prbs))).toBeCloseTo(prbs, 9);
    const { rbgPrbs, rbgFirstPrbs } = uplinkGrid(prbs, subbands, channelPrbs, 4, 3);
    expect([sum(rbgPrbs), Math.max(...rbgPrbs) <= channelPrbs, Math.min(...rbgPrbs) > 0]).toEqual([
      prbs - 3,
      true,
      true,
    ]);
    expect(rbgFirstPrbs).toEqual(rbgPrbs.map((_, rbg) => 1 + sum(rbgPrbs.slice(0, rbg))));
  });
  fc.assert(property, { seed: 1 });
});
