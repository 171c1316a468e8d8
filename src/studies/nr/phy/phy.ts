// The physical layer of a drop, which is all that handles a matrix. The kernel and its plain twin both implement it. It talks
// with the other parts through arrays of doubles, which all the threads of a drop share.
import type { Stream } from '../../../math/random.js';
import type { Point } from '../../../radio/model/setup.js';
import type { FarSites } from '../channel/far-sites.js';
import type { DropKey, Population, UserClass } from '../population.js';
import type { SystemSetup } from '../system-setup.js';
import type { Beam, Topology } from '../topology.js';

/** How far above the noise a link may be, with the gain of both arrays, for rounding to stay well under the noise. */
export const GREATEST_SNR_DB = { single: 130, double: 250 };

/** The arrays that the physical layer reads or writes. parts.ts says which part holds each, and that part describes it. */
// prettier-ignore
export const EXCHANGE_ARRAYS = [
  'places', 'turnsPerSlot', 'linkSectors', 'otherBeams', 'otherPowers', 'firstUsers', 'usersBySector', 'sectorGains',
  'rayBeams', 'homeMembers',
  'firstHeard', 'heardUsers', 'heardPowers', 'beamDistricts', 'placeCounts', 'remembers',
  'soundingErrors', 'soundingGains', 'csiRsGains', 'isSounded', 'rankLimits', 'whiteLevels', 'reportsInForce',
  'weights', 'sinrFactors', 'leastLayers', 'mostLayers', 'layerUsers', 'expectedSinrs', 'sinrs', 'estimateErrors',
  'hopStarts', 'hopEnds', 'soundingScales', 'soundedWords', 'soundedGains',
  'grantStarts', 'grantEnds', 'grantRanks', 'densities', 'mobilePrecoders', 'noiseRises',
] as const;

export type Exchange = Record<(typeof EXCHANGE_ARRAYS)[number], Float64Array>;

/** The matrices of the links that are kept. channel/kept-links.ts numbers those links, and puts them in groups. */
interface LinkMatrices {
  /** The most links of a group, and the most users of one survey. */
  readonly groupSize: number;
  /** Brings each of a group's links to its entry of `slots`, unless that is −1. */
  renew(group: number, links: Float64Array, slots: number[]): void;
  /** Of one of the links of `Topology.linksOf`, as (sub-band, point, mobile's port, sector's port), with real and imaginary parts interleaved. It holds until the next call. */
  matrixOf(user: number, link: number): Float64Array;
}

/** The parts that a survey reads and writes: a drop's own, or a control drop's. */
export interface Surveyed {
  population: Population;
  topology: Topology;
  farSites: FarSites;
}

/** Where a drop's channels come from. */
export interface ChannelSource extends LinkMatrices {
  /** Where the channels are known only at some places. Without it, users are spread evenly over the drop's area. */
  placeOf?(mobile: Stream): Point;
  classOf(mobile: Stream): UserClass;
  hasLineOfSight(population: Population, user: number, beam: Beam): boolean;
  /** Finds the mean power of each beam near each of some users, and attaches them. */
  survey(parts: Surveyed, users: number[]): void;
  /** Draws a group's links, once their district is furnished. */
  keep(group: number, links: Float64Array): void;
}

/** A drop that is too large for one memory lies in several, its districts. Each has some beams, with all that they receive or serve. */
export interface Storage {
  readonly districts: number;
  /** Once the users are associated: each beam's district. */
  divide(): number[];
  /** Gives everything in a district its room. `groups` are the groups of links that lie there. */
  furnish(district: number, groups: number[]): void;
  /** Once every sector has decided: tells a district what is sent in the others. */
  share(district: number): void;
}

/**
 * `modes` are a report's rows and then zeros. `channel` is the matrix of each sub-band's middle group where a report keeps one, and
 * otherwise those rows. The other two are of the present slot, and have no error. The uplink's sector works on whole matrices,
 * so there `modes` are the newest that it has sounded, and `exactModes` are the true channel.
 */
export const VIEWS = ['modes', 'channel', 'exactModes', 'trueChannel'] as const;
export type View = (typeof VIEWS)[number];

export interface Reporter {
  /** Whether single precision holds all that it shows and keeps. */
  readonly isSingle: boolean;
  /** Makes a user's report from its present channel, and keeps it in one of its places. In the downlink it returns the rank. */
  report(user: number, place: number, slot: number): number;
  /** As (sub-band, group, mobile's port, sector's port). It holds until the next call. */
  view(user: number, place: number, view: View): Float64Array;
  /** Puts some `modes` in the place of a report that has just been made. */
  replace(user: number, place: number, modes: Float64Array, rank: number): void;
  /** Of a report that was made in this slot: the mean squared cosine between its layers and the exact modes (SGCS). */
  similarity(user: number, place: number): number;
  /** In the uplink, by sub-band and layer: a user's gains with the precoder of its grant, as in `UplinkKnowledge`. */
  grantedGains(user: number): Float64Array;
  /** In the uplink, by sub-band: the sum of the squared cosines between two users' layers, with the precoders of their grants. */
  overlaps(one: number, other: number): Float64Array;
}

/** The downlink's. */
interface Precoder {
  /** Chooses a beam's layers by the scheduler's requests, and precodes them. */
  precode(beam: Beam): void;
  /** Makes a beam send nothing. */
  silence(beam: Beam): void;
  /** In place of `precode`: sends these precoders, once the beam is silenced and its layers' users are written. */
  send(beam: Beam, precoders: Float64Array): void;
  /** Multiplies each member's part of what a cluster sends by a phasor, given as its cosine and its sine. */
  turn(lead: Beam, phasors: number[]): void;
  /** What a beam sends, as (group, sub-band, layer, port). Unused layers are zero. It holds until the next call. */
  precodersOf(beam: Beam): Float64Array;
}

interface Receiver {
  /** Its entry of `GREATEST_SNR_DB`. */
  readonly greatestSnrDb: number;
  /** Finds the SINRs of a beam's layers. A mobile that `remembers` keeps the interference for its next report. */
  receive(beam: Beam, slot: number): void;
}

export interface Phy {
  channels: ChannelSource;
  storage: Storage;
  reporter: Reporter;
  precoder: Precoder;
  receiver: Receiver;
}

/** What a kernel is given for one drop. */
export interface PhyInput {
  system: SystemSetup;
  exchange: Exchange;
  key: DropKey;
}

/** A kernel's links are sums of clustered rays, and it is told their large-scale values or their paths. `fields` has `fieldValuesOf` for each lane. */
export interface Rays extends LinkMatrices {
  /** Gives the lanes to some users of any drop, whose `places` are as in `Population`. */
  meet(key: DropKey, places: Float64Array, users: number[]): void;
  /** After `meet`: the mean powers of a site's beams, as (beam, lane). They hold until the next call. */
  powersFrom(site: number, fields: Float64Array): Float64Array;
  keep(group: number, links: Float64Array, fields: Float64Array): void;
}

export interface PhyKernel extends Omit<Phy, 'channels'> {
  rays: Rays;
}

/** The beam in whose district a link lies: that which serves its user in the downlink, and that which receives it in the uplink. */
export const homeBeamOf = (isUplink: boolean, linkSectors: Float64Array, links: number, link: number): Beam =>
  linkSectors[isUplink ? link : link - (link % links)];
