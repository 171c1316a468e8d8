// The urban micro cell of TR 25.996 (table 5.1, and section 5.5.3 for line of sight).
import { OFFSETS_5_DEG, type ScmEnvironment } from '../../model/scm.js';
import { WALFISCH_IKEGAMI_LOS, WALFISCH_IKEGAMI_NLOS } from './cost231.js';

export const urbanMicro = {
  name: 'urban-micro',
  family: 'scm',
  keys: ['channel.aodRange', 'channel.lineOfSight'],
  defaults: { 'terrain.clutter': '15 m' },
  ranges: { 'radio.carrier': [800e6, 2000e6] },
  loss: { interceptDb: 34.53, slopeDb: 38, shadowingDb: 10 },
  lossFormula: WALFISCH_IKEGAMI_NLOS,
  lineOfSight: {
    table: {
      loss: { interceptDb: 30.18, slopeDb: 26, shadowingDb: 4 },
      probability: { peak: 1, rangeMetres: 300 },
      riceDb: { intercept: 13, perMetre: -0.03, perDecade: 0 },
    },
    lossFormula: WALFISCH_IKEGAMI_LOS,
  },
  spreads: ({ aodRangeDeg = 40 }) => ({ kind: 'micro', maxDelaySeconds: 1.2e-6, aodRangeDeg }),
  arrivalDecay: 0.265,
  departureOffsetsDeg: OFFSETS_5_DEG,
  departureHalfWidthDeg: 8.5,
  midPaths: [
    { rays: [0, 1, 2, 3, 18, 19], delaySeconds: 0 },
    { rays: [4, 5, 6, 7, 16, 17], delaySeconds: 5.8e-9 },
    { rays: [8, 9, 14, 15], delaySeconds: 13.5e-9 },
    { rays: [10, 11, 12, 13], delaySeconds: 27.6e-9 },
  ],
  crossPolarisation: { meanDb: 8, perPowerDb: 0, deviationDb: 8 },
} as const satisfies ScmEnvironment;
