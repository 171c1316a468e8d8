import { expect, test } from 'vitest';
import { PowerControl } from '../../../src/studies/nr/mac/power-control.js';
import { ARRAYS } from './plain.js';

/** 100 PRBs of 180 kHz in 20 sub-bands, and a mobile of 23 dBm. */
function controlAt(couplingLossDb) {
  const control = new PowerControl(
    1,
    { maxPowerDbm: 23, p0Dbm: -80, alpha: 0.8 },
    { hertz: 18e6, subbands: 20 },
    ARRAYS,
  );
  control.setTarget(0, couplingLossDb);
  return control;
}

test.each([
  [100, 100],
  [110, 10],
  [110, 50],
  [130, 1],
])('at a loss of %d dB on %d PRBs, a mobile sends min(23, P0 + 10 lg PRBs + α · loss) dBm', (lossDb, prbs) => {
  const wantedDbm = -80 + 10 * Math.log10(prbs) + 0.8 * lossDb;
  const control = controlAt(lossDb);
  expect(23 + 10 * Math.log10((control.densityOn(0, prbs / 100) * prbs) / 100)).toBeCloseTo(Math.min(wantedDbm, 23), 9);
  expect(control.isAtFullPower(0, prbs / 100)).toBe(wantedDbm > 23);
});

// At 110 dB a PRB takes 8 dBm, so 23 dBm fill 31.6 PRBs, which end in the seventh sub-band.
test.each([
  [110, 0.01, 7],
  [110, 0.52, 11],
  [110, 3, 20],
  [90, 0.01, 20],
  [150, 1e-4, 1],
])(
  'at a loss of %d dB and an SINR of %d over the whole band, a grant has at most %d sub-bands',
  (lossDb, sinr, subbands) => {
    const control = controlAt(lossDb);
    control.limitGrants(0, sinr);
    expect(control.longestRuns[0]).toBe(subbands);
  },
);
