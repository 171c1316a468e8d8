// The suburban macro cell of TR 25.996 (table 5.1).
import type { ScmEnvironment } from '../../model/scm.js';
import { hata } from './cost231.js';
import { MACRO } from './macro.js';

export const suburbanMacro = {
  ...MACRO,
  name: 'suburban-macro',
  defaults: { ...MACRO.defaults, 'terrain.clutter': '10 m' },
  loss: { interceptDb: 31.5, slopeDb: 35, shadowingDb: 8 },
  lossFormula: hata(0),
  spreads: () => ({
    kind: 'macro',
    delaySeconds: { logMean: -6.8, logDeviation: 0.288, ratio: 1.4 },
    angleDeg: { logMean: 0.69, logDeviation: 0.13, ratio: 1.2 },
  }),
} as const satisfies ScmEnvironment;
