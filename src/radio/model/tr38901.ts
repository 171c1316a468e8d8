// The family of 3GPP TR 38.901. Its environments are in src/environments.
import type { ChannelModel, EnvironmentProfile } from './channel-model.js';
import { oxygenDbPerMetre } from './oxygen.js';
import { signedOffsets } from './scm.js';
import type { FoldedFormulas } from './tr38901-folded.js';
import { stateOf, type LinkState, type StateTables, type Tr38901State } from './tr38901-state.js';

const RAYS_PER_CLUSTER = 20;

/** Table 7.5-5: how the two strongest clusters split, with delays in units of the cluster delay spread. */
export const SUB_CLUSTERS = [
  { rays: [0, 1, 2, 3, 4, 5, 6, 7, 18, 19], delay: 0 },
  { rays: [8, 9, 10, 11, 16, 17], delay: 1.28 },
  { rays: [12, 13, 14, 15], delay: 2.56 },
];

const OFFSETS = signedOffsets([0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551]);

/** Table 7.5-3, in the order of the sub-clusters. */
export const RAY_OFFSETS = SUB_CLUSTERS.flatMap(({ rays }) => rays.map((ray) => OFFSETS[ray]));

/** The speed of light in m/s, as the standard rounds it. */
export const ROUNDED_LIGHT_SPEED = 3e8;

/** A mobile counts as at least this far to the side of its site, since polarisation has no direction straight down. */
export const LEAST_GROUND_METRES = 0.001;

/** A loss that is normal in dB. */
export type Penetration = readonly [meanDb: number, deviationDb: number];

/** Section 7.4.3.2. */
export const CAR_LOSS: Penetration = [9, 5];

/** The two low losses of table 7.4.3-2, or the loss of table 7.4.3-3, which holds for every building. */
export const INDOOR_LOSSES = ['low-loss', 'low-loss-a', 'legacy'] as const;
export const OFFICES = ['open', 'mixed'] as const;
/** Sparse or dense clutter, with the sites low in it or high above it. In `hh` the mobiles are above it too. */
export const FACTORIES = ['sl', 'dl', 'sh', 'dh', 'hh'] as const;

/** A suburb's two kinds of building. An indoor user is on any floor of its building with equal chance. */
export interface MixedBuildings {
  homeFloors: number;
  commercialShare: number;
  commercialFloors: number;
  /** In place of `maxDepthMetres`, which is that of homes. */
  commercialDepthMetres: number;
}

/** Where an environment's users are, and what they lose there (sections 7.2 and 7.4.3). */
export interface Surroundings {
  /** Whether indoor users are spread over the floors of buildings that have four to eight. */
  upperFloors: boolean;
  /** In place of `upperFloors`. */
  mixedBuildings?: MixedBuildings;
  /** The depth indoors is the lesser of two uniform draws up to this. */
  maxDepthMetres: number;
  /** Whether the depth is instead one uniform draw for each link (table 7.4.3-3). */
  hasDepthPerLink?: boolean;
  /** The depth is shortened where less than this much of a link would be outdoors. */
  minOutdoorMetres: number;
  lowLoss: Penetration;
  highLoss: Penetration;
}

export interface Tr38901Users extends Surroundings {
  /** Of users who are not on an upper floor. */
  heightMetres: number;
  indoorShare: number;
  /** The share of indoor users whose building has the high loss. */
  highLossShare: number;
  /** The share of the other users who are in cars, and not on foot. */
  carShare: number;
}

/** The keys of `channel` that single environments read. */
export interface Tr38901Options {
  indoorLoss?: (typeof INDOOR_LOSSES)[number];
  office?: (typeof OFFICES)[number];
  factory?: (typeof FACTORIES)[number];
  clutterDensity?: number;
  clutterSizeMetres?: number;
  clutterHeightMetres?: number;
  vegetation?: number;
}

export interface HallSize {
  hallLengthMetres?: number;
  hallWidthMetres?: number;
  hallHeightMetres?: number;
}

/** The keys that this family reads. Those that only some environments have are optional. */
export interface Tr38901Settings {
  channel: Tr38901Options & { release?: 16 | 19; fastFading?: boolean; oxygen?: boolean; lmlc?: boolean };
  network: HallSize;
  radio: { carrierHz: number };
  bs: { heightMetres?: number };
  ms: {
    heightMetres?: number;
    indoorShare?: number;
    highLossShare?: number;
    carShare?: number;
    commercialShare?: number;
  };
}

/** What an environment's formulas depend on, besides the geometry of one link. */
export interface Tr38901Conditions {
  carrierHz: number;
  release: 16 | 19;
  bsHeightMetres: number;
  /** Of users who are not on an upper floor. */
  msHeightMetres: number;
  /** ITU-R M.2412's rural cell of low mobility and large size, whose NLOS loss is lower. */
  isLmlc?: boolean;
  /** The values of the keys that only some environments have. */
  options: Tr38901Options & HallSize & { commercialShare?: number };
}

/** One link, in the standard's own symbols (figures 7.4.1-1 and 7.4.1-2). Lengths are in metres. */
export interface LinkGeometry {
  d2D: number;
  /** The part of d2D that is outdoors. */
  d2DOut: number;
  /** At least 1 m, from where the formulas of halls hold. */
  d3D: number;
  hBS: number;
  hUT: number;
  /** The effective height of the environment (table 7.4.1-1, note 1). */
  hE: number;
  /** The carrier, in GHz. */
  fc: number;
}

export interface PathLoss {
  lossDb: number;
  /** The deviation of an outdoor link's shadowing. */
  shadowingDb: number;
}

/** log10 of the zenith spread of departure is normal. The clusters' departures are centred `offsetDeg` off the direct line. */
export interface DepartureZenith {
  logMean: number;
  logDeviation: number;
  offsetDeg: number;
}

/** For each state, in the order SF, K, DS, ASD, ASA, ZSD, ZSA. A state without a K factor repeats that of SF. */
export type CorrelationDistances = Record<LinkState, readonly number[]> & { losState: number };

type Formula<Value> = (link: LinkGeometry, conditions: Tr38901Conditions) => Value;

/** Its formulas are written as the standard prints them, and the reference evaluates them link by link. */
export interface Tr38901Environment extends EnvironmentProfile {
  family: '38.901';
  surroundings(conditions: Tr38901Conditions): Surroundings;
  /** Table 7.4.2-1. */
  losProbability: Formula<number>;
  /** Table 7.4.1-1, note 1: with this probability hE is 1 m, or else any one of `otherMetres`. Without it, hE is 1 m. */
  environmentHeight?: Formula<{ probability: number; otherMetres: number[] }>;
  /** Table 7.4.1-1. */
  pathLoss: Record<'los' | 'nlos', Formula<PathLoss>>;
  /** Table 7.5-6, and the logarithm of the carrier that its rows take. */
  tables(conditions: Tr38901Conditions): StateTables & { logCarrier: number };
  /** Of the large-scale parameters (table 7.5-6), and of the line-of-sight state (table 7.6.3.1-2). */
  correlationMetres(conditions: Tr38901Conditions): CorrelationDistances;
  /** Tables 7.5-7 to 7.5-9. */
  departureZenith: Record<'los' | 'nlos', Formula<DepartureZenith>>;
  /** Whether an indoor user takes the NLOS row of those tables even where its building has line of sight. */
  indoorsAlwaysNlos: boolean;
  /** For the kernel alone: the same formulas as coefficients. */
  fold(conditions: Tr38901Conditions): FoldedFormulas;
}

export interface Tr38901Propagation extends Tr38901Conditions {
  model: '38.901';
  /** The name under which the registry has the formulas. */
  environment: string;
  users: Tr38901Users;
  states: Record<LinkState, Tr38901State>;
  /** Without it a link is its direct ray alone, as in the standard's large-scale calibration. */
  fastFading: boolean;
  /** In a drop, each link's line of sight and large-scale normals are given, as the values of fields over the ground. */
  hasGivenFields?: boolean;
  /** Section 7.6.1. It is 0 unless the scenario asks for it. */
  oxygenDbPerMetre: number;
}

function optionsOf({ channel, network, ms }: Tr38901Settings): Tr38901Conditions['options'] {
  const { indoorLoss, office, factory, clutterDensity, clutterSizeMetres, clutterHeightMetres, vegetation } = channel;
  const { hallLengthMetres, hallWidthMetres, hallHeightMetres } = network;
  return {
    ...{ indoorLoss, office, factory, clutterDensity, clutterSizeMetres, clutterHeightMetres, vegetation },
    ...{ hallLengthMetres, hallWidthMetres, hallHeightMetres, commercialShare: ms.commercialShare },
  };
}

function propagation(environment: Tr38901Environment, settings: Tr38901Settings): Tr38901Propagation {
  const { channel, radio, bs, ms } = settings;
  const conditions: Tr38901Conditions = {
    carrierHz: radio.carrierHz,
    release: channel.release ?? 16,
    bsHeightMetres: bs.heightMetres!,
    msHeightMetres: ms.heightMetres!,
    ...(channel.lmlc && { isLmlc: true }),
    options: optionsOf(settings),
  };
  const { los, nlos, indoor, logCarrier } = environment.tables(conditions);
  return {
    model: '38.901',
    environment: environment.name,
    ...conditions,
    users: {
      ...environment.surroundings(conditions),
      heightMetres: conditions.msHeightMetres,
      indoorShare: ms.indoorShare ?? 0,
      highLossShare: ms.highLossShare ?? 0,
      carShare: ms.carShare ?? 0,
    },
    states: { los: stateOf(los, logCarrier), nlos: stateOf(nlos, logCarrier), indoor: stateOf(indoor, logCarrier) },
    fastFading: channel.fastFading!,
    oxygenDbPerMetre: channel.oxygen ? oxygenDbPerMetre(radio.carrierHz) : 0,
  };
}

/** The most clusters that any state has. A link in another state leaves the rest without power. */
export function clusterCount({ states }: Tr38901Propagation): number {
  return Math.max(...Object.values(states).map(({ clusters }) => clusters));
}

export const TR38901 = {
  models: { '38.901': { fading: 'rays' } },
  keys: ['channel.fastFading', 'channel.oxygen', 'bs.height', 'ms.height'],
  defaults: {
    'network.sites': 19,
    'network.wrapAround': true,
    'radio.carrier': '3.5 GHz',
    'radio.bandwidth': '20 MHz',
    'bs.spacing': 0.5,
    'ms.height': '1.5 m',
  },
  hasElevation: true,
  hasDipoles: false,
  /** Table 7.3-1. */
  sectorElement: () => ({ gainDbi: 8, beamwidthDeg: 65, floorDb: 30 }),
  propagation,
  atHeight: (model, bsHeightMetres) => ({ ...model, bsHeightMetres }),
  hasDirectRay: () => true,
  raysByTap(model) {
    if (!model.fastFading) return [1];
    const split = SUB_CLUSTERS.map(({ rays }) => rays.length);
    return [...split, ...split, ...new Array<number>(clusterCount(model) - 2).fill(RAYS_PER_CLUSTER), 1];
  },
  departureHalfWidthDeg: () => 0,
} satisfies ChannelModel<Tr38901Environment, Tr38901Settings, Tr38901Propagation>;
