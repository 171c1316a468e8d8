// The physical layer of a drop, which is all that handles a matrix. The kernel and its plain twin both implement it. It talks
// with the other parts through arrays of doubles, which all the threads of a drop share.
import type { Stream } from '../../../math/random.js';
import type { Point } from '../../../radio/model/setup.js';
import type { SystemSetup } from '../system-setup.js';
import type { Beam } from '../topology.js';

/** The large-scale values of a user and a site: seven normals, and then 1 for line of sight, or else 0. */
export const FIELD_VALUES = 8;

/** How far above the noise a link may be, with the gain of both arrays, for rounding to stay well under the noise. */
export const GREATEST_SNR_DB = { single: 130, double: 250 };

/** The arrays that the physical layer reads or writes. parts.ts says which part holds each, and that part describes it. */
// prettier-ignore
export const EXCHANGE_ARRAYS = [
  'places', 'turnsPerSlot', 'holdSlots', 'powers', 'linkSectors', 'firstUsers', 'usersBySector', 'sectorGains',
  'soundingErrors', 'soundingGains', 'csiRsGains', 'isAwake', 'isSounded', 'rankLimits', 'whiteLevels', 'reportsInForce',
  'weights', 'sinrFactors', 'leastLayers', 'mostLayers', 'layerUsers', 'expectedSinrs', 'sinrs', 'estimateErrors',
  'hopStarts', 'hopEnds', 'soundingScales', 'soundedWords', 'soundedGains',
  'grantStarts', 'grantEnds', 'grantRanks', 'densities', 'mobilePrecoders', 'noiseRises',
] as const;

export type Exchange = Record<(typeof EXCHANGE_ARRAYS)[number], Float64Array>;

export interface UserClass {
  indoors: boolean;
  isInCar: boolean;
  heightMetres: number;
}

/** The matrices of the links that are kept. Users are handled in groups, by their numbers, which has no bearing on any result. */
export interface LinkMatrices {
  readonly groupSize: number;
  /** Brings one link of each of a group's users up to a slot. */
  renew(group: number, link: number, slot: number): void;
  /** As (sub-band, point, mobile's port, sector's port), with real and imaginary parts interleaved. It holds until the next call. */
  matrixOf(user: number, link: number): Float64Array;
}

/** Where a drop's channels come from. */
export interface ChannelSource extends LinkMatrices {
  classOf(mobile: Stream): UserClass;
  hasLineOfSight(mobile: Stream, place: Point, site: number): boolean;
  /** Finds the mean power of every beam at each of a group's users, and the links to keep. */
  drawLinks(group: number): void;
}

export interface Reporter {
  /** Makes a user's report from its present channel, and keeps it in one of its places. */
  report(user: number, place: number, slot: number): void;
  /** A user's report in force, as (sub-band, mobile's port, sector's port): its rows and then zeros, or with `keepsMatrices` its matrix. */
  reported(user: number, asMatrix: boolean): Float64Array;
  /** In the uplink, by sub-band: the sum of the squared cosines between two users' layers, with the precoders of their grants. */
  overlaps(one: number, other: number): Float64Array;
}

/** The downlink's. */
export interface Precoder {
  /** Chooses a beam's layers by the scheduler's requests, and precodes them. */
  precode(beam: Beam): void;
  /** Makes a beam send nothing. */
  silence(beam: Beam): void;
  /** In place of `precode`: sends these precoders, once the beam is silenced and its layers' users are written. */
  send(beam: Beam, precoders: Float64Array): void;
  /** What a beam sends, as (group, sub-band, layer, port). Unused layers are zero. It holds until the next call. */
  precodersOf(beam: Beam): Float64Array;
}

/** A receiver is a user in the downlink, and a beam in the uplink. */
export interface Receiver {
  /** Its entry of `GREATEST_SNR_DB`. */
  readonly greatestSnrDb: number;
  /** Finds the SINRs of a receiver's layers. With `remembers` a mobile keeps the interference for its next report. */
  receive(receiver: number, slot: number, remembers: boolean): void;
}

export interface Phy {
  channels: ChannelSource;
  reporter: Reporter;
  precoder: Precoder;
  receiver: Receiver;
}

/** What a kernel is given for one drop. `key` is that of its random numbers. */
export interface PhyInput {
  system: SystemSetup;
  exchange: Exchange;
  key: readonly [number, number];
}

/** What a kernel gives. Its links are sums of clustered rays, and it is told their large-scale values. */
export interface PhyKernel extends Omit<Phy, 'channels'> {
  rays: LinkMatrices & {
    /** @param fields `FIELD_VALUES` for each of the group's users and each site. */
    drawLinks(group: number, fields: Float64Array): void;
  };
}
