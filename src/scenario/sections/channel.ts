// The environment and the section `channel`. Each family in src/model turns them into its `Propagation`.
import { ENVIRONMENT_NAMES, environmentNamed } from '../../environments/registry.js';
import { CHANNEL_MODELS, type ModelName } from '../../model/propagation.js';
import { anyOf, unlessListed, type Rule } from '../context.js';
import { choice, count, flag, quantity } from '../fields.js';
import { LIMITS } from '../limits.js';

const MODEL_NAMES = Object.values(CHANNEL_MODELS).flatMap(({ models }) => Object.keys(models) as ModelName[]);

/** The channel models of an environment. The first is its default. */
export const modelsOf = (environment: string): ModelName[] =>
  Object.keys(CHANNEL_MODELS[environmentNamed(environment).family].models) as ModelName[];

const whereDeparturesAreAlike: Rule = ({ bs, fading }) =>
  bs.pattern === 'isotropic' &&
  (bs.antennas === 1 || fading === 'rayleigh') &&
  'an isotropic sector with one antenna, or under rayleigh, sends alike in every direction';

export const environmentKeys = {
  environment: choice(ENVIRONMENT_NAMES, {
    label: 'Environment',
    description: 'Sets path loss, shadowing, delays and angles.',
    default: 'urban-micro',
    primary: true,
    aliases: ['scenario'],
  }),
  preset: choice(['thesis', 'tr25996'], {
    label: 'Preset',
    description: "Whose peak gain and shadowing correlation are the defaults: the thesis's, or TR 25.996's own.",
    default: 'thesis',
    absent: unlessListed,
    unused(s) {
      const setsGain = s.bs.pattern === 'sector' && s.bs.gainDbi === s.family.sectorElement(s.network.sectors).gainDbi;
      const setsCorrelation =
        s.network.shadowingCorrelation === 0.5 && s.profile.defaults['network.shadowingCorrelation'] !== 0.5;
      return (
        !setsGain &&
        !setsCorrelation &&
        'it only gives defaults to bs.gain and network.shadowingCorrelation, and changes neither here'
      );
    },
  }),
};

export const channelKeys = {
  model: choice(MODEL_NAMES, {
    label: 'Channel model',
    description:
      'Sums of rays (scm, its wideband form scme, 38.901), or Gaussian matrices with or without correlation.',
    default: 'scm',
    primary: true,
    aliases: ['fading'],
    follows: ({ environment }) => modelsOf(environment)[0],
  }),
  paths: count(LIMITS.paths, {
    label: 'Paths',
    description: 'Resolvable paths from each site.',
    default: 6,
    aliases: ['taps', 'clusters'],
    absent: unlessListed,
  }),
  aodRange: quantity('angle', LIMITS.aodRangeDeg, {
    label: 'Departure range',
    description: 'Paths leave within ± this angle of the direct line. Only in urban-micro.',
    default: 40,
    absent: unlessListed,
    unused: whereDeparturesAreAlike,
  }),
  angleSpread: choice([8, 15], {
    label: 'Angle spread',
    description: 'The mean spread of departures, in degrees. Only in urban-macro.',
    default: 8,
    absent: unlessListed,
    unused: whereDeparturesAreAlike,
  }),
  lineOfSight: flag({
    label: 'Line of sight',
    description: 'Whether a link under 300 m may have a direct ray. Only in urban-micro.',
    default: false,
    aliases: ['los'],
    absent: anyOf(
      unlessListed,
      ({ fading, channel }) => fading !== 'rays' && `The model ${channel.model} has no such key`,
    ),
  }),
  release: choice([16, 19], {
    label: 'Release',
    description: 'The tables of TR 38.901 V16.1.0, or of Release 19.',
    default: 16,
    absent: unlessListed,
    unused: ({ channel, ms }) =>
      !channel.fastFading &&
      !(ms.indoorShare && ms.highLossShare) &&
      'the releases differ only in fast fading and in high-loss buildings, and this scenario has neither',
  }),
  lmlc: flag({
    label: 'Large rural cell',
    description: "Whether the NLOS loss is 12 dB lower, as in ITU-R M.2412's low-mobility large cell (LMLC).",
    default: false,
    addedLater: true,
    absent: unlessListed,
  }),
  fastFading: flag({
    label: 'Fast fading',
    description: "Without it a link is its direct ray alone, as in TR 38.901's large-scale calibration.",
    default: true,
    absent: unlessListed,
  }),
};
