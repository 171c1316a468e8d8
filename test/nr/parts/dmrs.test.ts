import { expect, test } from 'vitest';
import { ageingError, dataElements, Dmrs, estimationError } from '../../../src/studies/nr/mac/dmrs.js';
import { ARRAYS, range, sum } from './plain.js';

const FORMAT = { elements: 135, hasDmrs: true };
const ESTIMATION = { mostDmrsPositions: 4, bundlePrbs: 4, delayWindow: 0 };

function chosen(block, estimation = ESTIMATION, format = FORMAT, settings = {}) {
  const dmrs = new Dmrs(
    2,
    {
      evm: 0.03,
      leastDmrsSymbols: 1,
      dopplerShare: 1,
      ...settings,
      estimation: estimation && { ...ESTIMATION, ...estimation },
    },
    ARRAYS,
  );
  dmrs.choose(1, format, { sectorLayers: 1, prbs: 8, turnsPerSlot: 0, sinr: 100, ...block });
  return { elements: dmrs.elementsPerPrb(1), distortion: dmrs.distortionOf(1), error: dmrs.estimateErrors[1] ** 2 };
}

test('DM-RS takes a symbol up to 6 layers and two beyond, and no block counts over 156 elements a PRB', () => {
  expect([6, 7].map((sectorLayers) => chosen({ sectorLayers }).elements)).toEqual([123, 111]);
  expect([
    dataElements({ elements: 180, hasDmrs: true }, 1),
    dataElements({ elements: 168, hasDmrs: false }, 2),
  ]).toEqual([156, 168]);
});

test("an estimate's error is the noise over its pilots' energy, times the channel's degrees of freedom", () => {
  expect([chosen({}).error, chosen({ prbs: 2, sectorLayers: 7 }).error]).toEqual([
    expect.closeTo(1 / 48, 12),
    expect.closeTo(1 / 48, 12),
  ]);
  // Four PRBs at 15 kHz are 720 kHz, and the cyclic prefix lasts 4.6875 µs.
  expect(estimationError(4, 1, 1)).toBeCloseTo((1 + 720e3 * 4.6875e-6) / 48, 12);
  expect(chosen({}, { delayWindow: 0.5 }).error).toBeCloseTo((1 + 720e3 * 2.34375e-6) / 48, 12);
});

test('two symbols halve the error of a slow channel, and gain less on a fast one', () => {
  const withTwo = (block, estimation) => chosen(block, estimation, FORMAT, { leastDmrsSymbols: 2 });
  expect(withTwo({}, {})).toMatchObject({ elements: 111, error: expect.closeTo(1 / 96, 12) });
  expect(withTwo({ sectorLayers: 7 }, {})).toMatchObject({ elements: 111, error: expect.closeTo(1 / 96, 12) });
  // Its positions are 9 symbols apart.
  expect(withTwo({ turnsPerSlot: 0.14 }, { mostDmrsPositions: 1 }).error).toBeCloseTo((1 + 2 * 0.09) / 96, 12);
  expect(withTwo({ turnsPerSlot: 2 }, { mostDmrsPositions: 2 }).error).toBeCloseTo(1 / 48, 12);
  expect(withTwo({}, null).elements).toBe(111);
});

test('with ideal estimates only the EVM is left, at any speed', () => {
  expect(chosen({ turnsPerSlot: 0.4 }, null)).toEqual({
    elements: 123,
    distortion: expect.closeTo(9e-4, 12),
    error: 0,
  });
});

const meanOverSymbols = (valueAt) => sum(range(14).map(valueAt)) / 14;

// For Clarke's spectrum, a channel's first and second derivatives have the powers ω² / 2 and 3 ω⁴ / 8, of which the channel itself
// explains ω⁴ / 4 of the second.
test('a slow channel ages as its Taylor series says: by its slope from one position, and by its curvature between two', () => {
  const omega = (2 * Math.PI * 0.01) / 14;
  expect(ageingError([2], 0.01) / meanOverSymbols((t) => (omega * (t - 2)) ** 2 / 2)).toBeCloseTo(1, 2);
  const bent = (first, second, t) => ((omega ** 4 / 8) * ((t - first) * (t - second)) ** 2) / 4;
  expect(ageingError([2, 11], 0.01) / meanOverSymbols((t) => bent(2, 11, t))).toBeCloseTo(1, 1);
  expect(ageingError([2, 7, 11], 0.01) / meanOverSymbols((t) => (t < 7 ? bent(2, 7, t) : bent(7, 11, t)))).toBeCloseTo(
    1,
    1,
  );
});

test('a faster channel or a higher SINR repays more positions, up to the most that are allowed', () => {
  const positionsOf = (...args) => (135 - chosen(...args).elements) / 12;
  expect([0.01, 0.1, 0.5, 0.9].map((turnsPerSlot) => positionsOf({ turnsPerSlot, sinr: 300 }))).toEqual([1, 2, 3, 4]);
  expect(positionsOf({ turnsPerSlot: 0.1, sinr: 0.5 })).toBe(1);
  expect(positionsOf({ turnsPerSlot: 0.9 }, { mostDmrsPositions: 2 })).toBe(2);
  expect(positionsOf({ turnsPerSlot: 0.1 }, {}, FORMAT, { dopplerShare: 0.1 })).toBe(1);
  expect(chosen({ turnsPerSlot: 0.9, sectorLayers: 7 })).toMatchObject({
    elements: 87,
    distortion: expect.closeTo(9e-4 + ageingError([2.5, 10.5], 0.9), 12),
  });
  expect(chosen({ turnsPerSlot: 0.2 }, {}, { elements: 168, hasDmrs: false }).distortion).toBeCloseTo(
    9e-4 + ageingError([2, 5, 8, 11], 0.2),
    12,
  );
});
