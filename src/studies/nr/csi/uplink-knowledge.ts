// What a sector knows of its users in the uplink. Sounding gives each channel, hop by hop. The next slot's interferers cannot be
// known, so the interference comes from the SINRs that the sector measured on a user's earlier blocks.
import { exp, ln } from '../../../math/portable-math.js';
import type { ArraySource } from '../shared-arrays.js';
import { uplinkCodebook } from './uplink-codebook.js';

/** A user's measured SINR is averaged, in decibels, over about this many of its blocks. */
const MEASURED_BLOCKS = 20;

export interface UplinkShape {
  users: number;
  subbands: number;
  /** A user's places for reports. */
  reports: number;
  mobilePorts: number;
  maxRank: number;
  hops: number;
}

export class UplinkKnowledge {
  /** By user, for its next report: the sub-bands that it sounds, and what turns a gain into the SINR at which precoders are compared. */
  readonly hopStarts: Float64Array;
  readonly hopEnds: Float64Array;
  readonly scales: Float64Array;
  /** The reporter writes these two, by user, place and rank: the best precoder's number, and its gains by sub-band and layer. */
  readonly words: Float64Array;
  readonly gains: Float64Array;
  /** By user: the logarithm of the noise and interference that its filters pass, and how many blocks that was measured on. */
  private readonly logLevels: Float64Array;
  private readonly blocks: Float64Array;
  private readonly codebook: number[][][];

  constructor(
    private readonly shape: UplinkShape,
    arrays: ArraySource,
  ) {
    const { users, reports, maxRank, mobilePorts } = shape;
    this.hopStarts = arrays.take(users);
    this.hopEnds = arrays.take(users);
    this.scales = arrays.take(users);
    this.words = arrays.take(users * reports * maxRank);
    this.gains = arrays.take(users * reports * this.gainsBelow(maxRank + 1));
    this.logLevels = arrays.take(users);
    this.blocks = arrays.take(users);
    this.codebook = users > 0 ? uplinkCodebook(mobilePorts, maxRank) : [];
  }

  private gainsBelow(rank: number): number {
    return (this.shape.subbands * rank * (rank - 1)) / 2;
  }

  /** Until a user has sent, the noise and interference are taken to be white, and of this power. */
  assumeLevel(user: number, level: number): void {
    this.logLevels[user] = ln(level);
  }

  /** What turns a gain into an SINR, at a density of 1. */
  sinrPerGain(user: number): number {
    return exp(-this.logLevels[user]);
  }

  /** @param occasion Counts the user's soundings. */
  prepareSounding(user: number, occasion: number, density: number): void {
    const { subbands, hops } = this.shape;
    const hop = occasion % hops;
    this.hopStarts[user] = Math.floor((hop * subbands) / hops);
    this.hopEnds[user] = Math.floor(((hop + 1) * subbands) / hops);
    this.scales[user] = density * this.sinrPerGain(user);
  }

  /** By sub-band and layer. */
  gainsOf(user: number, place: number, rank: number): Float64Array {
    const first = (user * this.shape.reports + place) * this.gainsBelow(this.shape.maxRank + 1);
    return this.gains.subarray(first + this.gainsBelow(rank), first + this.gainsBelow(rank + 1));
  }

  /** Of a single layer, over the band. */
  meanGain(user: number, place: number): number {
    return this.gainsOf(user, place, 1).reduce((total, gain) => total + gain) / this.shape.subbands;
  }

  precoderOf(user: number, place: number, rank: number): number[] {
    return this.codebook[rank - 1][this.words[(user * this.shape.reports + place) * this.shape.maxRank + rank - 1]];
  }

  /** @param logRatio The mean over a block of ln(measured SINR / expected SINR). */
  measure(user: number, logRatio: number): void {
    this.blocks[user] = Math.min(this.blocks[user] + 1, MEASURED_BLOCKS);
    this.logLevels[user] -= logRatio / this.blocks[user];
  }
}
