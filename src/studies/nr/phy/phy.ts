// The radio side of a drop: channels, reports, precoders and SINRs. The kernel and the reference both implement it, and
// src/system drives it. The two sides talk through arrays of doubles, which all the threads of a drop share.
import type { DropShape } from '../system-setup.js';

/** What the host gives for each user and site: the seven large-scale normals, and then 1 for line of sight, or else 0. */
export const FIELD_VALUES = 8;

/** How far above the noise a link may be, with the gain of both arrays, for rounding to stay well under the noise. */
export const GREATEST_SNR_DB = { single: 130, double: 250 };

/** The length of each array. Its indices are in the order of the factors. Powers are over the noise. */
export const exchangeLengths = ({ users, sectors, links, subbands, layers }: DropShape) => ({
  /** Each user's x, y, and the number that keys its random stream. */
  places: users * 3,
  /** How far a ray from straight ahead turns in a slot, and for how many slots an interferer's channel is held. */
  turnsPerSlot: users,
  holdSlots: users,

  /** From `drawLinks`: the mean power at a mobile's port from each sector's first port, in the downlink. */
  powers: users * sectors,
  /** From `drawLinks`: the server, then the interferers from the strongest down, and −1 where there are no more. */
  linkSectors: users * links,

  /** Where each sector's part of the next array starts, and then its end. */
  firstUsers: sectors + 1,
  usersBySector: users,
  /** What turns a mean power of `powers` into that of the direction simulated. */
  sectorGains: sectors,
  /** The sector's estimate from sounding is `soundingGains` times the channel plus an error of this variance in one PRB. */
  soundingErrors: users,
  soundingGains: users,
  /** The power that a mobile wants on a PRB, over that of its limit spread across the band. */
  targetDensities: users,

  /** Only a user for whom this is 1 has its channels renewed. */
  isAwake: users,
  /** Where it is positive, reports take noise and interference as white and of this power, not as last met. */
  whiteLevels: Math.max(users, sectors),

  /** For `schedule`: the place of the report in force, and the weight of a user's rate, which is 0 to leave it out. */
  reportsInForce: users,
  weights: users,
  /** The outer loop's factor on a reported SINR. */
  sinrFactors: users,
  /** The layers that a user must get, and the most that it may. */
  leastLayers: users * subbands,
  mostLayers: users * subbands,
  /** The most sub-bands that a mobile may send on. */
  longestRuns: users,

  /** From `schedule`: each layer's user or −1, and its SINR as the sector expects it. */
  layerUsers: sectors * subbands * layers,
  expectedSinrs: sectors * subbands * layers,
  /** From `receive`: each layer's true SINR, and a sector's mean noise and interference in the uplink. */
  sinrs: sectors * subbands * layers,
  noiseRises: sectors,
});

export type Exchange = Record<keyof ReturnType<typeof exchangeLengths>, Float64Array>;

/** A receiver is a user in the downlink and a sector in the uplink. A sender is the other of the two. */
export interface DropEngine {
  /** Users are drawn and renewed in groups of this many, by their numbers. It has no bearing on any result. */
  readonly groupSize: number;
  /** Its entry of `GREATEST_SNR_DB`. */
  readonly greatestSnrDb: number;
  /** Begins a drop, on each of its threads. */
  setKey(key: readonly [number, number]): void;
  /** @param fields `FIELD_VALUES` for each of the group's users and each site. */
  drawLinks(group: number, fields: Float64Array): void;
  /** Brings one link of each of a group's users up to a slot. */
  renewChannels(group: number, link: number, slot: number): void;
  /** Makes a user's report from its present channel, and keeps it in one of its places. */
  report(user: number, place: number, slot: number): void;
  /** Chooses a sector's layers, and precodes them. */
  schedule(sector: number): void;
  /** Makes a sector send nothing, and grant nothing. */
  silence(sector: number): void;
  /** Finds the SINRs of a receiver's layers. With `remembers` it keeps the interference for the next report. */
  receive(receiver: number, slot: number, remembers: boolean): void;
  /** As (sub-band, mobile's port, sector's port), with real and imaginary parts interleaved. It holds until the next call. */
  channel(user: number, link: number): Float64Array;
  /** What a sender sends, as (sub-band, layer, port), in the same way. Unused layers are zero. */
  precoders(sender: number): Float64Array;
  /** A user's report in force, laid out as `channel`: its rows and then zeros, or with `keepsMatrices` its matrix. */
  reported(user: number, asMatrix: boolean): Float64Array;
  /** In place of `schedule`: sends a sector's `precoders`, once it is silenced and its `layerUsers` are written. */
  send(sector: number, precoders: Float64Array): void;
}
