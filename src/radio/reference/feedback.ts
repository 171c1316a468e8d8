// Precoders from limited feedback: a codebook's best entry, or the eigenvectors of the long-term covariance.
import { matrixOf } from '../../math/complex-matrix.js';
import type { Codebook } from '../model/codebook.js';
import type { LinkOptions } from '../model/delivery.js';
import { eigenmodes, scaled, scaledColumns, type Matrix } from './algebra.js';
import { range, sum } from './link.js';
import { subbandRate } from './receivers.js';
import type { Subband } from './spectrum.js';
import { waterfilled } from './waterfill.js';

/** The rates with the greatest sum. Where sums differ by rounding alone, the first is taken. */
const best = (choices: number[][]): number[] =>
  choices.reduce((most, rates) => (sum(rates) > sum(most) * (1 + 1e-12) ? rates : most));

/** Each sub-band's rate under the best rank for the band, and the best precoder of that rank for its group. */
export function ratesByCodebook(
  { column, columnCount, ranks }: Codebook,
  link: LinkOptions,
  subbands: Subband[],
): number[] {
  const columns = range(columnCount).map(column);
  const size = Math.min(link.groupSubbands, subbands.length);
  const groups = range(Math.ceil(subbands.length / size)).map((group) =>
    subbands.slice(group * size, (group + 1) * size),
  );
  const precoderOf = (word: number[]): Matrix =>
    matrixOf(columns[0].length / 2, word.length, (port, layer) =>
      scaled([columns[word[layer]][2 * port], columns[word[layer]][2 * port + 1]], 1 / Math.sqrt(word.length)),
    );
  return best(
    ranks.map((words) => {
      const precoders = words.map(precoderOf);
      return groups.flatMap((group) =>
        best(precoders.map((precoder) => group.map((subband) => subbandRate(link, subband, precoder)))),
      );
    }),
  );
}

/** @param covariance The mean of H* H over the fast fading, over the mean power of noise and interference at a port. */
export function longTermPrecoder(covariance: Matrix, streams: number): Matrix {
  const { gains: squares, vectors } = eigenmodes(covariance);
  const [powers] = waterfilled([squares.slice(0, streams).map(Math.sqrt)]);
  return scaledColumns(vectors, powers.map(Math.sqrt));
}
