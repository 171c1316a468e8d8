import fc from 'fast-check';
import { expect, test } from 'vitest';
import { effectiveSinr, typicalSinr } from '../../../src/studies/nr/mac/block-errors.js';
import { chooseMcs, surplusDb, survives } from '../../../src/studies/nr/mac/link-adaptation.js';
import { peakRate, transportBlock } from '../../../src/studies/nr/mac/transport-block.js';
import {
  CQI_LIMITS_DB,
  isBeyondNr,
  MCS_TABLES,
  prbCountsAt,
  SMALL_BLOCK_BITS,
} from '../../../src/studies/nr/tables.js';
import TABLES from '../../fixtures/nr-tables.json';
import { normalCdf } from './plain.js';

test("the tables of MCSs, block sizes and PRBs are the standard's", () => {
  for (const table of [1, 2]) {
    const own = MCS_TABLES[table].map(({ qm, codeRate, limitDb, beta }) => [qm, 1024 * codeRate, limitDb, beta]);
    expect(own).toEqual(TABLES.mcs[table].map((row) => row.slice(0, 4)));
    const limitOf = ([qm, rate]) =>
      Object.values(TABLES.mcs)
        .flat()
        .find((row) => row[0] === qm && row[1] === rate)[2];
    expect(CQI_LIMITS_DB[table].slice(1)).toEqual(TABLES.cqi[table].slice(1).map(limitOf));
  }
  expect(SMALL_BLOCK_BITS).toEqual(TABLES.tbsTable);
  // Releases 17 to 19 added these bandwidths.
  const { 15: at15, 30: at30, 60: at60 } = TABLES.prbs.FR1;
  const FR1 = {
    15: { ...at15, 3: 15, 7: 35, 35: 188, 45: 242 },
    30: { ...at30, 35: 92, 45: 119 },
    60: { ...at60, 35: 44, 45: 58 },
  };
  expect({ FR1: prbCountsAt(4e9), FR2: prbCountsAt(30e9) }).toEqual({ ...TABLES.prbs, FR1 });
});

test.each(TABLES.tbsExamples)('MCS $mcs on $prbs PRBs and $layers layers carries $tbs bits', (example) => {
  const { symbols, dmrsRes, overheadRes, prbs, layers, mcsTable, mcs, tbs } = example;
  const elements = Math.min(156, 12 * symbols - dmrsRes - overheadRes) * prbs * layers;
  expect(transportBlock(elements, MCS_TABLES[mcsTable][mcs]).bits).toBe(tbs);
});

test('a block is whole bytes, within 5 % of its information bits once it is large, and its code blocks fit LDPC', () => {
  const property = fc.property(
    fc.integer({ min: 50, max: 170_000 }),
    fc.constantFrom(...MCS_TABLES[2]),
    (elements, mcs) => {
      const [{ bits, codeBlocks }, information] = [transportBlock(elements, mcs), elements * mcs.qm * mcs.codeRate];
      expect(bits % 8).toBe(0);
      if (information > 1000) expect(Math.abs(bits / information - 1)).toBeLessThan(0.05);
      expect(bits / codeBlocks).toBeLessThanOrEqual(8424);
    },
  );
  fc.assert(property, { seed: 1 });
});

test.each(TABLES.peakRates)(
  '$layers layers of 256QAM in $mhz MHz peak at $mbps Mb/s',
  ({ link, scsKHz, prbs, layers, qm, mbps }) => {
    const carrier = {
      carrierHz: 4e9,
      prbs,
      slotSeconds: 15e-3 / scsKHz,
      direction: link === 'DL' ? 'downlink' : 'uplink',
    };
    expect(peakRate(carrier, layers, qm) / 1e6).toBeCloseTo(mbps, 1);
  },
);

test('a block of about 500 bits fails one time in ten at the SINR of the fit', () => {
  for (const mcsTable of [1, 2])
    TABLES.mcs[mcsTable].forEach(([qm, rate, , , sinr10Db], mcs) => {
      const meetsTarget = (gapDb) =>
        survives({ mcsTable }, mcs, (500 * 1024) / (qm * rate), 10 ** ((sinr10Db + gapDb) / 10), 0.9);
      expect([meetsTarget(-0.03), meetsTarget(0.03)]).toEqual([false, true]);
    });
});

const resourcesOf = (sinrs, elements = sinrs.map(() => 1)) => ({ count: sinrs.length, sinrs, elements });

test('the effective SINR is −β ln of the weighted mean of exp(−SINR / β), also where every term would underflow', () => {
  const expected = -5 * Math.log((Math.exp(-2 / 5) + 3 * Math.exp(-30 / 5)) / 4);
  expect(effectiveSinr(resourcesOf([2, 30], [1, 3]), 5)).toBeCloseTo(expected, 9);
  expect(effectiveSinr(resourcesOf([1e6, 1e8]), 1.6)).toBeCloseTo(1e6 + 1.6 * Math.LN2, 6);
});

test('the MCS rises with the SINR from the lowest to the highest, wherever its search starts', () => {
  const chosen = (guess) =>
    Array.from({ length: 50 }, (_, step) =>
      chooseMcs({ mcsTable: 2, targetBler: 0.1 }, resourcesOf([10 ** ((step - 15) / 10)]), 5000, guess),
    );
  expect(chosen(27)).toEqual(chosen(0));
  expect(chosen(0)).toEqual(chosen(0).toSorted((a, b) => a - b));
  expect([chosen(0)[0], chosen(0).at(-1)]).toEqual([0, 27]);
});

test('a modulation whose power is backed off is chosen as if every SINR were that much lower', () => {
  const sinrs = [150, 400];
  const chosen = (resources) => chooseMcs({ mcsTable: 2, targetBler: 0.1 }, resources, 5000, 9);
  expect(chosen({ ...resourcesOf(sinrs), powerFactor: () => 0.1 })).toBe(chosen(resourcesOf([15, 40])));
  expect(chosen(resourcesOf(sinrs))).toBeGreaterThan(20);
  // MCS 19 is the last of 64QAM.
  expect(chosen({ ...resourcesOf(sinrs), powerFactor: (qm) => (qm === 8 ? 0.1 : 1) })).toBe(19);
});

test('a typical SINR is the harmonic mean of 1 + SINR, less 1', () => {
  expect(typicalSinr(resourcesOf([1, 5]))).toBeCloseTo(2, 12);
});

test('every carrier leaves a guard band of 1 to 22 %, and those beyond NR are named so', () => {
  for (const carrierHz of [2e9, 7e9, 28e9, 60e9])
    for (const [spacing, counts] of Object.entries(prbCountsAt(carrierHz)))
      for (const [megahertz, prbs] of Object.entries(counts)) {
        expect((prbs * 12 * spacing) / 1000 / megahertz).toBeGreaterThan(0.78);
        expect((prbs * 12 * spacing) / 1000 / megahertz).toBeLessThan(0.99);
      }
  expect([prbCountsAt(7e9)[30][200], prbCountsAt(7e9)[30][400], prbCountsAt(5.9e9)[30][200]]).toEqual([
    546,
    1092,
    undefined,
  ]);
  expect([prbCountsAt(60e9)[960][2000], prbCountsAt(28e9)[960]]).toEqual([148, undefined]);
  const isBeyond = ([carrierHz, bandwidthHz]) => isBeyondNr({ carrierHz, bandwidthHz });
  expect(
    [
      [7e9, 100e6],
      [28e9, 400e6],
      [7e9, 200e6],
      [15e9, 100e6],
      [90e9, 400e6],
    ].map(isBeyond),
  ).toEqual([false, false, true, true, true]);
});

/** TS 38.214, 5.1.3.2, steps 3 and 4, as they are printed. */
function printedBlock(elements, { qm, codeRate }) {
  const information = elements * codeRate * qm;
  if (information <= 3824) {
    const n = Math.max(3, Math.floor(Math.log2(information)) - 6);
    const quantised = Math.max(24, 2 ** n * Math.floor(information / 2 ** n));
    return { bits: TABLES.tbsTable.find((bits) => bits >= quantised), codeBlocks: 1 };
  }
  const n = Math.floor(Math.log2(information - 24)) - 5;
  const quantised = Math.max(3840, 2 ** n * Math.round((information - 24) / 2 ** n));
  const longest = codeRate <= 1 / 4 ? 3816 : quantised > 8424 ? 8424 : Infinity;
  const codeBlocks = Math.max(Math.ceil((quantised + 24) / longest), 1);
  return { bits: 8 * codeBlocks * Math.ceil((quantised + 24) / (8 * codeBlocks)) - 24, codeBlocks };
}

test('every block has the size and the code blocks that the standard prints', () => {
  const schemes = [MCS_TABLES[2][0], MCS_TABLES[2][13], { qm: 2, codeRate: 1 / 4 }, { qm: 2, codeRate: 1 / 2 }];
  const elements = Array.from({ length: 20_000 }, (_, index) => 1 + index);
  for (const mcs of schemes)
    expect(
      elements.find((count) => JSON.stringify(transportBlock(count, mcs)) !== JSON.stringify(printedBlock(count, mcs))),
    ).toBeUndefined();
});

test('FR2 has more overhead at its peak rate: 18 % in the downlink and 10 % in the uplink', () => {
  const peakOf = (direction) => peakRate({ carrierHz: 28e9, prbs: 66, slotSeconds: 125e-6, direction }, 1, 6);
  const raw = (6 * (948 / 1024) * 66 * 168) / 125e-6;
  expect([peakOf('downlink') / raw, peakOf('uplink') / raw]).toEqual([expect.closeTo(0.82, 9), expect.closeTo(0.9, 9)]);
});

test('a block of several code blocks gets through only if all of them do', () => {
  const { qm, codeRate, limitDb } = MCS_TABLES[2][20];
  const { bits, codeBlocks } = transportBlock(20_000, MCS_TABLES[2][20]);
  // One width of its curve above the middle, a code block gets through with the probability Φ(1).
  const sinr = 10 ** ((limitDb + 0.8 + (7.58 + 1.13 * qm * codeRate) / Math.sqrt(bits / codeBlocks)) / 10);
  const getsThrough = (probability) => survives({ mcsTable: 2 }, 20, 20_000, sinr, probability);
  expect(codeBlocks).toBe(13);
  expect([0.99, 1.01].map((factor) => getsThrough(factor * normalCdf(1) ** 13))).toEqual([true, false]);
});

test('the chosen MCS is the highest whose error rate is within the target', () => {
  for (const [mcs, [qm, rate, , , sinr10Db]] of TABLES.mcs[2].slice(0, 5).entries()) {
    const chosenAt = (gapDb) =>
      chooseMcs(
        { mcsTable: 2, targetBler: 0.1 },
        resourcesOf([10 ** ((sinr10Db + gapDb) / 10)]),
        (500 * 1024) / (qm * rate),
        9,
      );
    expect([chosenAt(-0.03), chosenAt(0.03)]).toEqual([Math.max(mcs - 1, 0), mcs]);
  }
});

test('only the highest MCS has a surplus: the SINR beyond the middle of its curve', () => {
  const surplusAt = (sinrDb, mcs) => surplusDb({ mcsTable: 2 }, resourcesOf([10 ** (sinrDb / 10)]), mcs);
  expect([surplusAt(60, 27), surplusAt(60, 26), surplusAt(20, 27)]).toEqual([
    expect.closeTo(60 - 24.01 - 0.8, 9),
    0,
    0,
  ]);
});
