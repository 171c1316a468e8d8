// Remarks on keys that take effect in a system-level run, but not as they were set.
import type { Rule } from '../../../scenario/context.js';
import { ENERGY_REMARKS } from './energy-keys.js';
import { hasFiles, isUplink, widestSubbandPrbs } from './rules.js';

const mobilesNoise: Rule = (s) =>
  isUplink(s) && "is the mobile's, and does not change the uplink's rates. The sector has nr.sectorNoiseFigure";

export const NR_REMARKS: Record<string, Rule> = {
  'nr.channelPrbs': (s) =>
    s.nr.channelPrbs > widestSubbandPrbs(s) &&
    `acts as ${widestSubbandPrbs(s)}, since each of radio.subbands has a point of its own`,
  'nr.precoderPrbs': (s) =>
    s.nr.precoderPrbs! > widestSubbandPrbs(s) &&
    s.isGiven('radio.subbands') &&
    `acts as ${widestSubbandPrbs(s)}, since users are paired anew on each of radio.subbands`,
  'nr.soundingHops': ({ nr, radio }) =>
    nr.soundingHops! > radio.subbands && `acts as ${radio.subbands}, since a hop is at least one of radio.subbands`,
  'nr.dmrsPositions': ({ nr }) =>
    nr.dmrsPositions < nr.dmrsSymbols && 'acts as 2 up to 6 layers, since nr.dmrsSymbols is 2',
  'nr.scheduler': (s) =>
    s.nr.scheduler === 'delay-aware' &&
    !hasFiles(s) &&
    'acts as proportional-fair, since full buffers have no packets that wait',
  ...ENERGY_REMARKS,
  'radio.noiseFigure': mobilesNoise,
  'radio.noise': (s, key) => s.radio.noiseFigureDb === undefined && mobilesNoise(s, key),
  'bs.power': (s) =>
    isUplink(s) &&
    'only decides where users attach in the uplink. A mobile sends by nr.p0, nr.alpha and nr.mobilePower',
};
