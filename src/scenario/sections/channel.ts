// The environment and the section `channel`. Each family in src/radio/model turns them into its `Propagation`.
import { rayTraced } from '../../radio/environments/ray-traced.js';
import { ENVIRONMENT_NAMES, environmentNamed } from '../../radio/environments/registry.js';
import { oxygenDbPerMetre } from '../../radio/model/oxygen.js';
import { CHANNEL_MODELS, type ModelName } from '../../radio/model/propagation.js';
import { FACTORIES, INDOOR_LOSSES, OFFICES } from '../../radio/model/tr38901.js';
import { anyOf, unlessListed, withNoOneIndoors, type Rule } from '../context.js';
import { choice, count, file, flag, number, quantity } from '../fields.js';
import { LIMITS } from '../limits.js';

const MODEL_NAMES = Object.values(CHANNEL_MODELS).flatMap(({ models }) => Object.keys(models) as ModelName[]);

/** The channel models of an environment. The first is its default. */
export const modelsOf = (environment: string): ModelName[] =>
  Object.keys(CHANNEL_MODELS[environmentNamed(environment).family].models) as ModelName[];

const whereDeparturesAreAlike: Rule = ({ bs, fading }) =>
  bs.pattern === 'isotropic' &&
  (bs.antennas === 1 || fading === 'rayleigh') &&
  'an isotropic sector with one antenna, or under rayleigh, sends alike in every direction';

const unlessFactoryHasIt: Rule = (s, key) =>
  s.channel.factory !== undefined && !s.profile.keys.includes(key)
    ? `With channel.factory ${s.channel.factory}, line of sight does not depend on it`
    : unlessListed(s, key);

/** The legacy indoor loss holds up to this carrier. */
const LEGACY_CARRIER_HZ = 6e9;

export const environmentKeys = <Preset extends string>(studyPresets: readonly Preset[]) => ({
  environment: choice([...ENVIRONMENT_NAMES, rayTraced.name], {
    label: 'Environment',
    description: 'Sets path loss, shadowing, delays and angles.',
    default: 'urban-micro',
    primary: true,
    aliases: ['scenario'],
  }),
  preset: choice(['thesis', 'tr25996', ...studyPresets], {
    label: 'Preset',
    description:
      "Whose peak gain and shadowing correlation are the defaults, the thesis's or TR 25.996's; or an IMT-2020 test environment, for a system-level run.",
    default: 'thesis',
    absent: (s, key) => !s.hasStudyPreset && unlessListed(s, key),
    unused(s) {
      if (s.hasStudyPreset) return false;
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
});

export const channelKeys = {
  model: choice(MODEL_NAMES, {
    label: 'Channel model',
    description:
      'Sums of rays (scm, its wideband form scme, 38.901), Gaussian matrices with or without correlation, or your own paths.',
    default: 'scm',
    primary: true,
    aliases: ['fading'],
    follows: ({ environment }) => modelsOf(environment)[0],
    fault: ({ channel }) =>
      channel.model === 'paths' &&
      channel.file === undefined &&
      'It needs channel.file, the file or folder that has the paths.',
  }),
  file: file('an .npz or .mat file of paths, or of a folder from DeepMIMO or InSite', {
    label: 'File of paths',
    description: "Your own paths: an .npz or .mat file, a DeepMIMO folder, or a folder of InSite's .p2m files.",
    absent: unlessListed,
    fault: ({ pathsFile, isGiven }) =>
      pathsFile!.frequencyHz === undefined &&
      !isGiven('radio.carrier') &&
      'It does not say at which frequency its paths were traced. Give radio.carrier.',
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
      !(ms.indoorShare && ms.highLossShare && channel.indoorLoss !== 'legacy') &&
      'the releases differ only in fast fading and in high-loss buildings, and this scenario has neither',
  }),
  lmlc: flag({
    label: 'Large rural cell',
    description: "Whether the NLOS loss is 12 dB lower, as in ITU-R M.2412's low-mobility large cell (LMLC).",
    default: false,
    absent: unlessListed,
  }),
  fastFading: flag({
    label: 'Fast fading',
    description: "Without it a link is its direct ray alone, as in TR 38.901's large-scale calibration.",
    default: true,
    absent: unlessListed,
  }),
  oxygen: flag({
    label: 'Oxygen absorption',
    description: 'Whether oxygen absorbs along each cluster, which it does between 52 and 68 GHz.',
    default: false,
    absent: unlessListed,
    fault: ({ channel, radio }) =>
      channel.oxygen &&
      oxygenDbPerMetre(radio.carrierHz) === 0 &&
      'Oxygen absorbs only between 52 and 68 GHz, and radio.carrier is outside that band. Leave it out.',
  }),
  indoorLoss: choice(INDOOR_LOSSES, {
    label: 'Indoor loss',
    description:
      'The walls of low-loss buildings: glass and concrete, or glass and plywood (low-loss-a). With legacy, every building has the fixed loss of ITU-R model A.',
    default: 'low-loss',
    aliases: ['penetration', 'o2i', 'buildingLoss'],
    absent: unlessListed,
    unused: anyOf(
      withNoOneIndoors,
      ({ channel, ms }) =>
        channel.indoorLoss !== 'legacy' &&
        ms.highLossShare === 1 &&
        'ms.highLossShare is 1, so no building has a low loss',
    ),
    fault: ({ channel, radio }) =>
      channel.indoorLoss === 'legacy' &&
      radio.carrierHz > LEGACY_CARRIER_HZ &&
      'The legacy loss holds only up to 6 GHz. Use low-loss, or a lower radio.carrier.',
  }),
  vegetation: number(LIMITS.vegetation, {
    label: 'Vegetation',
    description: 'The share of the ground under trees, which block line of sight: 0.1 is sparse and 0.2 dense.',
    default: 0,
    absent: unlessListed,
  }),
  office: choice(OFFICES, {
    label: 'Office',
    description: 'An open office, or a mixed one, whose walls make line of sight rarer.',
    default: 'open',
    primary: true,
    absent: unlessListed,
  }),
  factory: choice(FACTORIES, {
    label: 'Factory',
    description:
      'Sparse or dense clutter (s, d), with sites low in it or high above it (l, h). In hh both ends are above it.',
    default: 'sh',
    primary: true,
    absent: unlessListed,
  }),
  clutterDensity: number(LIMITS.clutterDensity, {
    label: 'Clutter density',
    description: "The share of a factory's floor that machines and shelves cover.",
    absent: unlessFactoryHasIt,
  }),
  clutterSize: quantity('length', LIMITS.clutterSizeMetres, {
    label: 'Clutter size',
    description: "The typical width of one piece of a factory's clutter.",
    absent: unlessFactoryHasIt,
  }),
  clutterHeight: quantity('length', LIMITS.clutterHeightMetres, {
    label: 'Clutter height',
    description: "Of a factory's clutter, where the sites are above it.",
    absent: unlessFactoryHasIt,
    fault: ({ channel: { factory, clutterHeightMetres: height }, bs, ms }) =>
      !(ms.heightMetres! < height! && height! < bs.heightMetres!) &&
      `With channel.factory ${factory} it must be above ms.height, ${ms.heightMetres} m, and below bs.height, ${bs.heightMetres} m. For sites within the clutter use sl or dl, and for mobiles above it use hh.`,
  }),
};
