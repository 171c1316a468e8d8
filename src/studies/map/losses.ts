// A link's path gain against distance, as tables for one height of mast.
import { fromDecibels } from '../../math/portable-math.js';
import type { LargeScale } from '../../radio/large-scale.js';
import { octaveNodes, octavesOf } from '../../math/octave-table.js';

/** From a quarter of a metre to 2048 km. Interpolation then errs by under 0.003 dB. */
export const [NEAREST_METRES, FARTHEST_METRES, STEPS_PER_OCTAVE] = [0.25, 2_097_152, 64];
export const FIRST_OCTAVE = octavesOf(NEAREST_METRES);
/** Oxygen can absorb thousands of dB, which no double holds. */
export const MOST_LOSS_DB = 500;

export interface LossTables {
  losProbability: Float64Array;
  /** Power gains, without shadowing. */
  los: Float64Array;
  nlos: Float64Array;
  /** The gain whose decibels are the mean of those two's. */
  mean: Float64Array;
  /** The deviations that shadowing has, and which of them each entry has in each state. */
  shadowingsDb: number[];
  losShadowing: Uint8Array;
  nlosShadowing: Uint8Array;
}

export function tabulateLosses({ pathTo }: LargeScale): LossTables {
  const links = octaveNodes(FIRST_OCTAVE, octavesOf(FARTHEST_METRES), STEPS_PER_OCTAVE)
    .map((metres) => pathTo({ x: metres, y: 0 }))
    .map((link) => ({ ...link, losProbability: Math.min(Math.max(link.losProbability, 0), 1) }));
  const gains = (lossDb: (link: (typeof links)[number]) => number) =>
    Float64Array.from(links, (link) => fromDecibels(-Math.min(lossDb(link), MOST_LOSS_DB)));
  const shadowingsDb = [...new Set(links.flatMap(({ los, nlos }) => [los.shadowingDb, nlos.shadowingDb]))];
  return {
    losProbability: Float64Array.from(links, ({ losProbability }) => losProbability),
    los: gains(({ los }) => los.lossDb),
    nlos: gains(({ nlos }) => nlos.lossDb),
    mean: gains(({ losProbability, los, nlos }) => losProbability * los.lossDb + (1 - losProbability) * nlos.lossDb),
    shadowingsDb,
    losShadowing: Uint8Array.from(links, ({ los }) => shadowingsDb.indexOf(los.shadowingDb)),
    nlosShadowing: Uint8Array.from(links, ({ nlos }) => shadowingsDb.indexOf(nlos.shadowingDb)),
  };
}
