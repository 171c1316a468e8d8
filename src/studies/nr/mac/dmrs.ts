// A transport block's demodulation reference signal (DM-RS) of type 2: what it takes from the data, and how well it tells the channel.
import { range, sum } from 'd3-array';
import { cosDeg, roughLn } from '../../../math/portable-math.js';
import type { ArraySource } from '../shared-arrays.js';
import { MOST_ELEMENTS_PER_PRB, SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT } from './transport-block.js';

/** A single symbol has this many ports. More layers take a double symbol. */
export const SINGLE_SYMBOL_LAYERS = 6;

export const dmrsLength = (layers: number): number => (layers > SINGLE_SYMBOL_LAYERS ? 2 : 1);

/** The cyclic prefix times the width of a PRB, which is the same at every subcarrier spacing (TS 38.211, 5.3.1). */
const PREFIX_CYCLES_PER_PRB = (SUBCARRIERS_PER_PRB * 144) / 2048;

/**
 * The power of a layer's estimation error, as a share of the noise's. A port has 4 pilots in a PRB of a symbol, which get the power
 * of all 12 elements because the symbol carries no data (TS 38.214, tables 4.1-1 and 6.2.2-1). Paths within a window of delays τ
 * give a band B about 1 + B τ degrees of freedom, and the estimator lets the noise of each through (Edfors and others, IEEE Trans.
 * Commun. 46, 1998). `delayWindow` is τ as a share of the cyclic prefix.
 */
export const estimationError = (prbs: number, symbols: number, delayWindow: number): number =>
  (1 + PREFIX_CYCLES_PER_PRB * delayWindow * prbs) / (SUBCARRIERS_PER_PRB * symbols * prbs);

/** For single and double symbols, where a slot has 1, 2, 3 or 4 of them (TS 38.211, tables 7.4.1.1.2-3 and -4, mapping type A). */
const POSITIONS = [
  [[2], [2, 11], [2, 7, 11], [2, 5, 8, 11]],
  [[2.5], [2.5, 10.5]],
];

/** @param format A slot's resource elements in a PRB, before the DM-RS. */
export const dataElements = (format: { elements: number; hasDmrs: boolean }, dmrsSymbols: number): number =>
  format.hasDmrs
    ? Math.min(format.elements - SUBCARRIERS_PER_PRB * dmrsSymbols, MOST_ELEMENTS_PER_PRB)
    : format.elements;

/** Enough for four turns of the Doppler shift in a slot. */
const CLARKE_DIRECTIONS = 32;

/** Clarke's correlation J₀(2π turns), as a mean over the directions of arrival. */
const correlationAfter = (turns: number): number =>
  sum(range(CLARKE_DIRECTIONS), (step) => cosDeg(360 * turns * cosDeg((180 * (step + 0.5)) / CLARKE_DIRECTIONS))) /
  CLARKE_DIRECTIONS;

/**
 * The power of a channel's change within the slot that its estimate misses, over the power that it follows. One position is held,
 * and between two the estimate is a straight line.
 */
export function ageingError(positions: readonly number[], turnsPerSlot: number): number {
  const correlation = (symbols: number): number => correlationAfter((symbols * turnsPerSlot) / SYMBOLS_PER_SLOT);
  if (turnsPerSlot === 0) return 0;
  const followed = sum(range(SYMBOLS_PER_SLOT), (symbol) => {
    const place = Math.max(
      Math.min(
        positions.findLastIndex((position) => position <= symbol),
        positions.length - 2,
      ),
      0,
    );
    const before = positions[place];
    const after = positions[place + 1] ?? before;
    const late = after > before ? (symbol - before) / (after - before) : 0;
    const early = 1 - late;
    const shared = early * correlation(symbol - before) + late * correlation(after - symbol);
    return (shared * shared) / (early * early + late * late + 2 * early * late * correlation(after - before));
  });
  return Math.max(SYMBOLS_PER_SLOT / followed - 1, 0);
}

export interface DmrsSettings {
  /** The transmitter's error vector magnitude, as a share. */
  evm: number;
  /** A block has at least this many symbols of DM-RS. */
  leastDmrsSymbols: number;
  /** The spread of Doppler shifts about their mean, which a receiver corrects, over that of rays from all round. */
  dopplerShare: number;
  /** Without it receivers know their channels and their interference. */
  estimation?: {
    covarianceSamples: number;
    mostDmrsPositions: number;
    /** A channel's estimate is averaged over at most this many PRBs. */
    bundlePrbs: number;
    delayWindow: number;
  };
}

/** One choice of DM-RS, on a channel of one speed. */
interface Pattern {
  symbols: number;
  ageingError: number;
  /** Over how many symbols' worth of pilots the noise is averaged. */
  averagedSymbols: number;
}

/** As over frequency, a span of time T leaves a channel 1 + 2 f T degrees of freedom, where f is its greatest Doppler shift. */
function patternsAt(
  turnsPerSlot: number,
  length: number,
  { leastDmrsSymbols, dopplerShare, estimation }: DmrsSettings,
): Pattern[] {
  const turns = estimation ? turnsPerSlot * dopplerShare : 0;
  const least = Math.ceil(leastDmrsSymbols / length);
  return POSITIONS[length - 1]
    .slice(least - 1, Math.max(estimation?.mostDmrsPositions ?? 1, least))
    .map((positions) => {
      const freedoms = 1 + (2 * turns * (positions.at(-1)! - positions[0])) / SYMBOLS_PER_SLOT;
      return {
        symbols: length * positions.length,
        ageingError: ageingError(positions, turns),
        averagedSymbols: length * Math.max(positions.length / freedoms, 1),
      };
    });
}

export interface BlockOutline {
  /** The most on any of its sector's RBGs, since users who share PRBs must share the length of their DM-RS. */
  sectorLayers: number;
  prbs: number;
  turnsPerSlot: number;
  /** What a layer is expected to get. */
  sinr: number;
}

export class Dmrs {
  /** By user, for its block of this slot: the deviation of a whitened estimate's error, its elements a PRB, and its distortion. */
  readonly estimateErrors: Float64Array;
  private readonly elements: Float64Array;
  private readonly distortions: Float64Array;
  /** By speed, and then for single and double symbols. */
  private readonly patterns = new Map<number, Pattern[][]>();

  constructor(
    users: number,
    private readonly settings: DmrsSettings,
    arrays: ArraySource,
  ) {
    this.estimateErrors = arrays.take(users);
    this.elements = arrays.take(users);
    this.distortions = arrays.take(users);
  }

  /** Gives a block the number of positions with which it would carry most. */
  choose(user: number, format: { elements: number; hasDmrs: boolean }, block: BlockOutline): void {
    const { evm, estimation } = this.settings;
    const { turnsPerSlot, sinr } = block;
    if (!this.patterns.has(turnsPerSlot))
      this.patterns.set(
        turnsPerSlot,
        [1, 2].map((length) => patternsAt(turnsPerSlot, length, this.settings)),
      );
    const rateWith = (pattern: Pattern): number =>
      dataElements(format, pattern.symbols) * roughLn(1 + sinr / (1 + pattern.ageingError * sinr));
    const patterns = this.patterns.get(turnsPerSlot)![dmrsLength(block.sectorLayers) - 1];
    const best = patterns.reduce((leader, rival) => (rateWith(rival) > rateWith(leader) ? rival : leader));
    this.elements[user] = dataElements(format, best.symbols);
    this.distortions[user] = evm * evm + best.ageingError;
    if (!estimation) return;
    const prbs = Math.min(block.prbs, estimation.bundlePrbs);
    this.estimateErrors[user] = Math.sqrt(estimationError(prbs, best.averagedSymbols, estimation.delayWindow));
  }

  elementsPerPrb(user: number): number {
    return this.elements[user];
  }

  /** The power of the errors that grow with the signal itself, over that signal's: 1 / SINR′ = 1 / SINR + distortion. */
  distortionOf(user: number): number {
    return this.distortions[user];
  }
}
