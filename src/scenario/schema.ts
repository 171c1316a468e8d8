// Every scenario key. A new key is a line here, and its use in setup.ts.
import type * as z from 'zod';
import { SCM_ENVIRONMENTS, type ScmEnvironment } from '../model/scm.js';
import { CSIT_MODES, type Csit } from '../model/setup.js';
import { choice, choices, count, flag, number, probabilities, quantity, section, text } from './fields.js';
import { LIMITS, type Bounds } from './limits.js';
import type { SweepAxes } from './sweep.js';

const array = (end: string, antennas: Bounds, spacing: number) => ({
  antennas: count(antennas, {
    label: `${end} antennas`,
    description: 'Elements of the uniform linear array.',
    default: 2,
    primary: true,
  }),
  spacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: `${end} spacing`,
    description: 'Between neighbouring elements, in wavelengths or as a length.',
    default: spacing,
    primary: true,
  }),
});

export const scenarioSchema = section({
  title: text(LIMITS.titleCharacters, { label: 'Title', description: 'A name for tables, figures and reports.' }),
  environment: choice(Object.keys(SCM_ENVIRONMENTS) as ScmEnvironment[], {
    label: 'Environment',
    description: 'Sets path loss, shadowing, delays and angles.',
    default: 'urban-micro',
    primary: true,
  }),
  channel: section({
    model: choice(['scm', 'kronecker', 'rayleigh'], {
      label: 'Channel model',
      description: 'A path is a sum of rays, a correlated Gaussian matrix, or an uncorrelated one.',
      default: 'scm',
      primary: true,
    }),
    paths: count(LIMITS.paths, { label: 'Paths', description: 'Resolvable paths from each site.', default: 6 }),
    aodRange: quantity('angle', LIMITS.aodRangeDeg, {
      label: 'Departure range',
      description: 'Paths leave within ± this angle of the direct line. Only in urban-micro.',
      default: 40,
    }),
  }),
  network: section({
    sites: choice([1, 7, 19], { label: 'Sites', description: 'Three-sector sites on a hexagonal grid.', default: 7 }),
    siteDistance: quantity('length', LIMITS.siteDistanceMetres, {
      label: 'Site distance',
      description: 'Between neighbouring sites.',
      default: '1000 m',
      primary: true,
    }),
    minDistance: quantity('length', LIMITS.minDistanceMetres, {
      label: 'Minimum distance',
      description: 'No mobile is nearer to its site than this.',
      default: '35 m',
    }),
    interference: flag({ label: 'Interference', description: 'Whether the other sectors send.', default: true }),
    shadowingCorrelation: number([0, 1], {
      label: 'Shadowing correlation',
      description: 'Between the sites that one mobile sees. In suburban-macro it is 0.5 by default and at most 0.52.',
      default: 0,
    }),
  }),
  radio: section({
    carrier: quantity('frequency', LIMITS.carrierHz, {
      label: 'Carrier',
      description: 'Sets path loss: 800 to 2000 MHz in urban-micro, 1500 to 2000 MHz in suburban-macro.',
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
    ...array('Base station', LIMITS.bsAntennas, 4),
    power: quantity('power', LIMITS.powerDbm, {
      label: 'Sector power',
      description: 'Of one sector, over all its antennas and the whole band.',
      default: '40 dBm',
    }),
    gain: quantity('gain', LIMITS.gainDbi, {
      label: 'Peak gain',
      description: 'Of one element, on its boresight.',
      default: '0 dBi',
    }),
    beamwidth: quantity('angle', LIMITS.beamwidthDeg, {
      label: 'Beamwidth',
      description: "Between the element's half-power directions.",
      default: 70,
    }),
    floor: quantity('ratio', LIMITS.floorDb, {
      label: 'Pattern floor',
      description: "How far below its peak the element's gain stops falling.",
      default: '20 dB',
    }),
  }),
  ms: section(array('Mobile', LIMITS.msAntennas, 0.5)),
  csit: choices(CSIT_MODES, {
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
  }),
});

type Keys = z.input<typeof scenarioSchema>;

/** What to simulate. Every key is optional, and `{}` is the base case. */
export interface Scenario extends Keys {
  /** The axes of a grid, for `sweep`. */
  sweep?: SweepAxes;
}

type Filled<Name extends keyof Keys, Optional extends keyof NonNullable<Keys[Name]> = never> = Required<
  Omit<NonNullable<Keys[Name]>, Optional>
> &
  Pick<NonNullable<Keys[Name]>, Optional>;

/** One scenario with every default filled in. Quantities keep the units that they were given in. */
export interface ResolvedScenario {
  title?: string;
  environment: NonNullable<Keys['environment']>;
  channel: Filled<'channel', 'aodRange'>;
  network: Filled<'network'>;
  radio: Filled<'radio'>;
  bs: Filled<'bs'>;
  ms: Filled<'ms'>;
  csit: Csit[];
  outage: number[];
  sampling: Filled<'sampling', 'precision'>;
}
