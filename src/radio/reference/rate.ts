// The transmit strategies, and the rate of each. Brackets are the thesis's equations.
import { conjugateTranspose, multiply } from '../../math/complex-matrix.js';
import { antennaCodebook, feedbackCodebook } from '../model/codebook.js';
import { PLAIN_LINK } from '../model/delivery.js';
import type { GivenLink } from '../model/engine.js';
import { CSIT_MODES, type Csit, type Mode, type Setup } from '../model/setup.js';
import {
  accumulate,
  checkedCholesky,
  diagonal,
  eigenmodes,
  identity,
  log2Determinant,
  outer,
  scaledColumns,
  solveLower,
  type Matrix,
} from './algebra.js';
import { longTermPrecoder, ratesByCodebook } from './feedback.js';
import { range, sum } from './link.js';
import { subbandRate } from './receivers.js';
import type { Subband } from './spectrum.js';
import { waterfilled } from './waterfill.js';

export const mean = (values: readonly number[]): number => sum(values) / values.length;

export const whitened = ({ channel, covariance }: Subband): Matrix => solveLower(checkedCholesky(covariance), channel);

/** For each sub-band, an F with Q = F F*. `apart` gives each sub-band a water level of its own. */
function precoders(subbands: Subband[], mode: Csit, apart = false): Matrix[] {
  const tx = subbands[0].channel.shape[1];
  if (mode === 'none') return subbands.map(() => scaledColumns(identity(tx), range(tx).fill(1 / Math.sqrt(tx)))); // [4.4]

  const interference = subbands.map(({ covariance }) => mean(diagonal(covariance)));
  const average = mean(interference);
  const assumedNoise = (s: number): number => ({ full: 1, lisit: interference[s], visit: average })[mode]; // [4.5, 4.6]
  const modes = subbands.map((subband) => eigenmodes(mode === 'full' ? whitened(subband) : subband.channel));
  const gains = modes.map(({ gains }, s) => gains.map((gain) => gain / assumedNoise(s)));
  const powers = apart ? gains.flatMap((own) => waterfilled([own])) : waterfilled(gains);
  return modes.map(({ vectors }, s) => scaledColumns(vectors, powers[s].map(Math.sqrt)));
}

/** The mean of log₂ det(R + H Q H*) − log₂ det R. */
export function rateOf(subbands: Subband[], mode: Csit): number {
  const rates = precoders(subbands, mode).map((precoder, s) => {
    const streams = multiply(whitened(subbands[s]), precoder);
    // det(I + A A*) = det(I + A* A), and the smaller of the two is the one that has full rank.
    const received = outer(streams.shape[0] > streams.shape[1] ? conjugateTranspose(streams) : streams);
    return log2Determinant(accumulate(received, identity(received.shape[0])));
  });
  return mean(rates);
}

/** Each sub-band's rate, stream by stream. `longTerm` gives the covariance for that mode. */
export function subbandRates(setup: Setup, subbands: Subband[], mode: Mode, longTerm: () => Matrix): number[] {
  const link = setup.link ?? PLAIN_LINK;
  const [rx, tx] = subbands[0].channel.shape;
  if (mode === 'none') return ratesByCodebook(antennaCodebook(setup), link, subbands);
  if (mode === 'codebook') return ratesByCodebook(feedbackCodebook(setup), link, subbands);
  if (mode === 'covariance') {
    const precoder = longTermPrecoder(longTerm(), link.receiver === 'optimal' ? tx : Math.min(tx, rx));
    return subbands.map((subband) => subbandRate(link, subband, precoder));
  }
  return precoders(subbands, mode, setup.users !== undefined).map((precoder, s) =>
    subbandRate(link, subbands[s], precoder),
  );
}

/** A given link's rate under each of `CSIT_MODES`. */
export function referenceLinkRates({ shape: { subbands, rx, tx }, channel, covariance }: GivenLink): number[] {
  const matrixAt = (data: Float64Array, s: number, columns: number): Matrix => ({
    shape: [rx, columns],
    data: data.subarray(2 * s * rx * columns, 2 * (s + 1) * rx * columns),
  });
  const bands = range(subbands).map((s) => ({
    channel: matrixAt(channel, s, tx),
    covariance: matrixAt(covariance, s, rx),
  }));
  return CSIT_MODES.map((mode) => rateOf(bands, mode));
}
