import { expect, test } from 'vitest';
import { isInnerAllocation, PowerControl } from '../../../src/studies/nr/mac/power-control.js';
import { ARRAYS } from './plain.js';

/** 100 PRBs of 180 kHz, and a mobile of 23 dBm. */
function controlAt(couplingLossDb, hasMpr = true) {
  const control = new PowerControl(
    1,
    { maxPowerDbm: 23, p0Dbm: -80, alpha: 0.8, hasMpr },
    { hertz: 18e6, prbs: 100 },
    ARRAYS,
  );
  control.setTarget(0, couplingLossDb);
  return control;
}

const sentDbm = (control, prbs, share) => 23 + 10 * Math.log10((control.densityOn(0, prbs, share) * prbs) / 100);

test.each([
  [100, 100],
  [110, 10],
  [110, 50],
  [130, 1],
])('at a loss of %d dB on %d PRBs, a mobile sends min(23, P0 + 10 lg PRBs + α · loss) dBm', (lossDb, prbs) => {
  expect(sentDbm(controlAt(lossDb), prbs)).toBeCloseTo(Math.min(-80 + 10 * Math.log10(prbs) + 0.8 * lossDb, 23), 9);
});

test('a mobile at its limit backs off by table 6.2.2-1 of TS 38.101-1, unless that is turned off', () => {
  const limitsDbm = (control, isInner) =>
    [2, 4, 6, 8].map((qm) => +sentDbm(control, 10, control.powerShare(qm, isInner)).toFixed(6));
  expect(limitsDbm(controlAt(150), true)).toEqual([21.5, 21, 19.5, 16.5]);
  expect(limitsDbm(controlAt(150), false)).toEqual([20, 20, 19.5, 16.5]);
  expect(limitsDbm(controlAt(150, false), false)).toEqual([23, 23, 23, 23]);
  expect(limitsDbm(controlAt(100), false)).toEqual([10, 10, 10, 10]);
});

test.each([
  [0, 1, false],
  [1, 1, true],
  [49, 1, true],
  [50, 1, false],
  [5, 11, true],
  [4, 11, false],
  [36, 10, true],
  [37, 10, false],
  [12, 25, true],
  [13, 26, false],
])('in 51 PRBs, whether a grant from PRB %d with %d PRBs is an inner one is %s', (first, prbs, isInner) => {
  expect(isInnerAllocation(first, prbs, 51)).toBe(isInner);
});

// At 110 dB a PRB takes 8 dBm, so the 21.5 dBm that are left after the back-off fill 22.4 PRBs. Beyond those, the SINR may fall to −3 dB.
test.each([
  [0.01, 22.39],
  [0.4, 56.64],
])('with an SINR of %d at full power over the whole band, a grant has at most %d PRBs', (sinr, prbs) => {
  expect(controlAt(110).widestGrantPrbs(0, sinr)).toBeCloseTo(prbs, 1);
});
