// Every scenario key. A new key is a line here, its use in setup.ts, and a rule in defaults.ts if it follows another.
import type * as z from 'zod';
import { SCM_ENVIRONMENTS, type ScmEnvironment } from '../model/scm.js';
import { CSIT_MODES, MODES, type Mode } from '../model/setup.js';
import { TR38901_ENVIRONMENTS, type Tr38901Environment } from '../model/tr38901.js';
import { arrayKeys, subarrayKeys } from './array-keys.js';
import { interfererKeys, linkKeys, userKeys } from './delivery-keys.js';
import {
  choice,
  choiceOrFile,
  choices,
  count,
  flag,
  number,
  points,
  probabilities,
  quantity,
  section,
  text,
} from './fields.js';
import type { EmbeddedFiles } from './embedded.js';
import type { Goal } from './goal.js';
import { LIMITS } from './limits.js';
import type { SweepAxes } from './sweep.js';

const ENVIRONMENTS = Object.keys({ ...SCM_ENVIRONMENTS, ...TR38901_ENVIRONMENTS });

export const scenarioSchema = section({
  title: text(LIMITS.titleCharacters, { label: 'Title', description: 'A name for tables, figures and reports.' }),
  environment: choice(ENVIRONMENTS as (ScmEnvironment | Tr38901Environment)[], {
    label: 'Environment',
    description: 'Sets path loss, shadowing, delays and angles.',
    default: 'urban-micro',
    primary: true,
  }),
  preset: choice(['thesis', 'tr25996'], {
    label: 'Preset',
    description: "Whose peak gain and shadowing correlation are the defaults: the thesis's, or TR 25.996's own.",
    default: 'thesis',
  }),
  channel: section({
    model: choice(['scm', 'kronecker', 'rayleigh', 'scme', '38.901'], {
      label: 'Channel model',
      description:
        'Sums of rays (scm, its wideband form scme, 38.901), or Gaussian matrices with or without correlation.',
      default: 'scm',
      primary: true,
    }),
    paths: count(LIMITS.paths, { label: 'Paths', description: 'Resolvable paths from each site.', default: 6 }),
    aodRange: quantity('angle', LIMITS.aodRangeDeg, {
      label: 'Departure range',
      description: 'Paths leave within ± this angle of the direct line. Only in urban-micro.',
      default: 40,
    }),
    angleSpread: choice([8, 15], {
      label: 'Angle spread',
      description: 'The mean spread of departures, in degrees. Only in urban-macro.',
      default: 8,
    }),
    lineOfSight: flag({
      label: 'Line of sight',
      description: 'Whether a link under 300 m may have a direct ray. Only in urban-micro.',
      default: false,
    }),
    release: choice([16, 19], {
      label: 'Release',
      description: 'The tables of TR 38.901 V16.1.0, or of Release 19.',
      default: 16,
    }),
    fastFading: flag({
      label: 'Fast fading',
      description: "Without it a link is its direct ray alone, as in TR 38.901's large-scale calibration.",
      default: true,
    }),
  }),
  network: section({
    sites: choiceOrFile([1, 7, 19], 'a CSV file', {
      label: 'Sites',
      description: 'How many on a hexagonal grid, or a CSV file of them.',
      default: 7,
    }),
    sectors: choice([1, 3, 6], { label: 'Sectors', description: 'Of each site.', default: 3 }),
    wrapAround: flag({
      label: 'Wrap-around',
      description: 'Whether the grid repeats, so that each site is heard from its nearest copy.',
      default: false,
    }),
    area: points(LIMITS.areaCorners, [2, 2], '[[0, 0], [500, 0], [0, 500]]', {
      label: 'Studied area',
      description:
        "The corners of a polygon for the mobiles: [x, y] in metres, or [latitude, longitude] as in the sites' file.",
    }),
    siteDistance: quantity('length', LIMITS.siteDistanceMetres, {
      label: 'Site distance',
      description: 'Between neighbouring sites.',
      default: '1000 m',
      primary: true,
    }),
    minDistance: quantity('length', LIMITS.minDistanceMetres, {
      label: 'Minimum distance',
      description: 'No mobile is nearer to a site than this.',
      default: '35 m',
    }),
    interference: flag({ label: 'Interference', description: 'Whether the other sectors send.', default: true }),
    ...interfererKeys,
    shadowingCorrelation: number([0, 1], {
      label: 'Shadowing correlation',
      description: 'Between the sites that one mobile sees. In macro cells it is 0.5 by default and at most 0.52.',
      default: 0,
    }),
  }),
  radio: section({
    carrier: quantity('frequency', LIMITS.carrierHz, {
      label: 'Carrier',
      description: 'Sets path loss, within the range over which the model holds.',
      default: '1900 MHz',
    }),
    bandwidth: quantity('frequency', LIMITS.bandwidthHz, {
      label: 'Bandwidth',
      description: 'The band that all sectors share.',
      default: '5 MHz',
    }),
    subbands: count(LIMITS.subbands, {
      label: 'Sub-bands',
      description: 'Flat pieces that the band is cut into.',
      default: 128,
    }),
    noise: quantity('noise', LIMITS.noiseDbmPerHz, {
      label: 'Noise',
      description: 'At each mobile antenna: a density (dBm/Hz), or a power over the whole band (dBm).',
      default: '-165 dBm/Hz',
    }),
  }),
  bs: section({
    ...arrayKeys('Base station', LIMITS.bsAntennas, 4),
    ...subarrayKeys,
    power: quantity('power', LIMITS.powerDbm, {
      label: 'Sector power',
      description: 'Of one sector, over all its antennas and the whole band.',
      default: '40 dBm',
    }),
    pattern: choiceOrFile(['sector', 'isotropic'], 'an antenna file', {
      label: 'Element pattern',
      description: 'The parabolic sector pattern, none, or an MSI or CSV file.',
      default: 'sector',
    }),
    gain: quantity('gain', LIMITS.gainDbi, {
      label: 'Peak gain',
      description: 'Of one element, in its best direction.',
      default: '0 dBi',
    }),
    beamwidth: quantity('angle', LIMITS.beamwidthDeg, {
      label: 'Beamwidth',
      description: "Between the element's half-power directions.",
      default: 70,
    }),
    verticalBeamwidth: quantity('angle', LIMITS.beamwidthDeg, {
      label: 'Vertical beamwidth',
      description: 'The same in elevation.',
      default: 65,
    }),
    floor: quantity('ratio', LIMITS.floorDb, {
      label: 'Pattern floor',
      description: "How far below its peak the element's gain stops falling.",
      default: '20 dB',
    }),
  }),
  ms: section({
    ...arrayKeys('Mobile', LIMITS.msAntennas, 0.5),
    indoorShare: number([0, 1], {
      label: 'Indoor share',
      description: 'Of mobiles that are in buildings. In 38.901-rma the rest are in cars.',
      default: 0.8,
    }),
    highLossShare: number([0, 1], {
      label: 'High-loss share',
      description: 'Of indoor mobiles whose building has the high penetration loss.',
      default: 0.5,
    }),
  }),
  link: section(linkKeys),
  users: section(userKeys),
  csit: choices(MODES, {
    label: 'Channel knowledge',
    description: 'What the transmitter knows. Each mode is rated on the same snapshots.',
    default: CSIT_MODES,
  }),
  outage: probabilities(LIMITS.outageLevels, {
    label: 'Outage levels',
    description: 'Probabilities for outage capacity. A level q needs at least 1/q draws.',
    default: [0.01, 0.1],
  }),
  sampling: section({
    positions: count(LIMITS.positions, { label: 'Positions', description: 'Places of the mobile.', default: 300 }),
    draws: count(LIMITS.draws, { label: 'Draws', description: 'Snapshots at each position.', default: 360 }),
    seed: count(LIMITS.seed, { label: 'Seed', description: 'The same seed gives the same result.', default: 1 }),
    method: choice(['stratified', 'random'], {
      label: 'Sampling method',
      description: 'Positions and shadowing spread evenly, or drawn independently as in the thesis.',
      default: 'stratified',
    }),
    precision: number(LIMITS.precision, {
      label: 'Precision',
      description: 'Adds rounds of positions until every interval is within this share of its mean.',
    }),
    quantile: choice(['rank', 'interpolated'], {
      label: 'Outage estimator',
      description: 'Outage capacity is the draw of one rank, as in the thesis, or is interpolated between two draws.',
      default: 'rank',
      addedLater: true,
    }),
  }),
});

type Keys = z.input<typeof scenarioSchema>;

/** What to simulate. Every key is optional, and `{}` is the base case. */
export interface Scenario extends Keys {
  /** The axes of a grid, for `sweep`. */
  sweep?: SweepAxes;
  /** The goal, for `optimize`. */
  optimize?: Omit<Goal, 'over'>;
  /** What was read from the files that keys name. A file that is here is not read again. */
  files?: EmbeddedFiles;
}

type Section<Name extends keyof Keys> = NonNullable<Keys[Name]>;

/** A section in which the keys `Always` are there in every scenario. */
type Filled<Name extends keyof Keys, Always extends keyof Section<Name> = keyof Section<Name>> = Section<Name> &
  Required<Pick<Section<Name>, Always>>;

type ArrayKey = 'antennas' | 'spacing' | 'array' | 'polarisation';

/** One scenario with every default filled in, less the keys that it lacks. Quantities keep their given units. */
export interface ResolvedScenario {
  title?: string;
  environment: Section<'environment'>;
  preset?: Section<'preset'>;
  channel: Filled<'channel', 'model'>;
  network: Filled<'network', 'sites' | 'minDistance' | 'interference' | 'reuse'>;
  radio: Filled<'radio'>;
  bs: Filled<'bs', ArrayKey | 'pattern' | 'gain'>;
  ms: Filled<'ms', ArrayKey>;
  link: Filled<'link', 'receiver' | 'rate'>;
  users?: Filled<'users', 'perSector' | 'scheduler' | 'multiUser' | 'slots'>;
  csit: Mode[];
  outage: number[];
  sampling: Filled<'sampling', 'positions' | 'draws' | 'seed' | 'method'>;
  files?: EmbeddedFiles;
}
