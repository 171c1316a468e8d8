// The draws of shadowing and line of sight over which a pixel is a mean. Every pixel has the same ones, so the map is
// smooth, and a site's follow from its name alone, so two scenarios are paired.
import { fromDecibels } from '../../math/portable-math.js';
import { normalOf, Stream, streamOfSeed } from '../../math/random.js';
import type { LargeScale } from '../../radio/large-scale.js';
import { hashOf } from '../../radio/model/sectors.js';
import { range, sum } from '../../radio/reference/link.js';

/** The draws are this many independent Latin hypercubes, whose spread gives the intervals. */
export const REPLICATES = 8;
export const DRAWS_PER_REPLICATE = 64;
export const DRAWS = REPLICATES * DRAWS_PER_REPLICATE;

/** A uniform number for each draw. Each replicate has one in each of its equal strata. */
function stratified(random: Stream): number[] {
  return range(REPLICATES).flatMap((replicate) => {
    const own = random.fork(replicate);
    return own
      .shuffled(range(DRAWS_PER_REPLICATE), 0)
      .map((stratum) => (stratum + own.uniform(DRAWS_PER_REPLICATE + stratum)) / DRAWS_PER_REPLICATE);
  });
}

/** One draw's random numbers, each of which is stratified over the draws. */
class StratifiedStream extends Stream {
  constructor(
    private readonly numbers: (index: number) => number[],
    private readonly draw: number,
  ) {
    super(0, 0);
  }

  override uniform(index: number): number {
    return this.numbers(index)[this.draw];
  }
}

export interface SiteDraws {
  /** For each draw, the probability of line of sight from which it has that. */
  losThresholds: Float32Array;
  /** For each deviation of shadowing, the power gain of each draw, and their mean. */
  shadowings: Float32Array[];
  meanShadowings: number[];
}

/** A sum of stratified numbers is not stratified. This gives each replicate's draws the values of `strata`, in their own order. */
function restratified(values: number[], strata: number[]): number[] {
  const sorted = (own: number[], first: number): number[] =>
    range(DRAWS_PER_REPLICATE)
      .map((draw) => first + draw)
      .sort((one, other) => own[one] - own[other]);
  const result: number[] = [];
  for (let first = 0; first < DRAWS; first += DRAWS_PER_REPLICATE) {
    const from = sorted(strata, first);
    sorted(values, first).forEach((draw, rank) => (result[draw] = strata[from[rank]]));
  }
  return result;
}

/** @param hasTargets A target rests on a tail of a site's shadowing, so that is then stratified as a whole. */
export function createDraws(seed: number, { drawMobile, correlation }: LargeScale, hasTargets: boolean) {
  const root = streamOfSeed(seed);
  const [ofMobiles, common, ofSites] = [root.fork(0), stratified(root.fork(1)).map(normalOf), root.fork(2)];
  const known = new Map<number, number[]>();
  const numbers = (index: number) =>
    known.get(index) ?? known.set(index, stratified(ofMobiles.fork(index))).get(index)!;
  const mobiles = range(DRAWS).map((draw) => drawMobile(new StratifiedStream(numbers, draw)));
  return {
    /** For each draw, the factor by which its wall or car weakens every signal. */
    mobileLosses: Float64Array.from(mobiles, ({ lossDb }) => fromDecibels(lossDb)),
    ofSite(key: string, shadowingsDb: number[]): SiteDraws {
      const [losThresholds, own] = [0, 1].map((index) => stratified(ofSites.fork(hashOf(key)).fork(index)));
      const sums = own.map(
        (uniform, draw) => Math.sqrt(correlation) * common[draw] + Math.sqrt(1 - correlation) * normalOf(uniform),
      );
      const normals = hasTargets ? restratified(sums, own.map(normalOf)) : sums;
      const shadowings = shadowingsDb.map((outdoorDb) =>
        normals.map((normal, draw) => fromDecibels((mobiles[draw].shadowingDb ?? outdoorDb) * normal)),
      );
      return {
        losThresholds: new Float32Array(losThresholds),
        shadowings: shadowings.map((gains) => new Float32Array(gains)),
        meanShadowings: shadowings.map((gains) => sum(gains) / DRAWS),
      };
    },
  };
}
