// The urban macro cell of TR 25.996 (table 5.1).
import type { ScmEnvironment } from '../../model/scm.js';
import { hata } from './cost231.js';
import { MACRO } from './macro.js';

/** The spread of departures, by its nominal mean in degrees. */
const ANGLE_SPREADS = {
  8: { logMean: 0.81, logDeviation: 0.34, ratio: 1.3 },
  15: { logMean: 1.18, logDeviation: 0.21, ratio: 1.3 },
};

export const urbanMacro = {
  ...MACRO,
  name: 'urban-macro',
  keys: [...MACRO.keys, 'channel.angleSpread'],
  defaults: { ...MACRO.defaults, 'terrain.clutter': '15 m' },
  loss: { interceptDb: 34.5, slopeDb: 35, shadowingDb: 8 },
  lossFormula: hata(3),
  spreads: ({ angleSpread = 8 }) => ({
    kind: 'macro',
    delaySeconds: { logMean: -6.18, logDeviation: 0.18, ratio: 1.7 },
    angleDeg: ANGLE_SPREADS[angleSpread],
  }),
} as const satisfies ScmEnvironment;
