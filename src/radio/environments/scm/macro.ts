// What the two macro environments of TR 25.996 have in common (table 5.1).
import { OFFSETS_2_DEG, type ScmEnvironment } from '../../model/scm.js';

export const MACRO = {
  family: 'scm',
  keys: ['bs.height', 'ms.height'],
  defaults: { 'network.shadowingCorrelation': 0.5, 'bs.height': '32 m', 'ms.height': '1.5 m' },
  ranges: {
    'radio.carrier': [1500e6, 2000e6],
    'bs.height': [30, 200],
    'ms.height': [1, 10],
    // Above 0.52, the correlation matrix of shadowing, delay spread and angle spread has no real square root.
    'network.shadowingCorrelation': [0, 0.52, 'since shadowing is also tied to the delay and angle spreads'],
  },
  arrivalDecay: 0.2175,
  departureOffsetsDeg: OFFSETS_2_DEG,
  departureHalfWidthDeg: 3.5,
  midPaths: [
    { rays: [0, 1, 2, 3, 4, 5, 6, 7, 18, 19], delaySeconds: 0 },
    { rays: [8, 9, 10, 11, 16, 17], delaySeconds: 7e-9 },
    { rays: [12, 13, 14, 15], delaySeconds: 26.5e-9 },
  ],
  crossPolarisation: { meanDb: 7.2, perPowerDb: 0.34, deviationDb: 5.5 },
} as const satisfies Partial<ScmEnvironment>;
