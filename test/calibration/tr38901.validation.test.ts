// Each set-up, environment and carrier at least once. `mimocell calibrate` runs all twelve combinations.
import { expect, test } from 'vitest';
import { figuresOf } from '../../src/studies/calibration/figures.js';
import { CURVES } from '../../src/studies/calibration/tr38901-curves.js';
import { calibrateTr38901 } from '../../src/studies/calibration/tr38901.js';
import { channels, linkCapacity, simulate } from '../../src/index.node.js';

test.each([
  ['largeScale', 'UMa', 30, 9],
  ['largeScale', 'UMi', 6, 9],
  ['fullConfig1', 'UMa', 6, 21],
  ['fullConfig2', 'UMi', 6, 6],
])(
  "%s in %s at %d GHz is within tolerance of 3GPP's curves, except at its named deviations",
  async (setUp, environment, carrierGHz, count) => {
    const cases = CURVES.filter(
      (own) => own.setUp === setUp && own.environment === environment && own.carrierGHz === carrierGHz,
    );
    const findings = await calibrateTr38901({ simulate, channels, linkCapacity }, cases);
    expect(findings.checks.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
    expect([findings.checks.length, figuresOf('tr38901', 'TR 38.901', findings).length]).toEqual([count, 1]);
  },
  400_000,
);
