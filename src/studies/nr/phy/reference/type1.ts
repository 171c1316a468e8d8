// The precoders of a Type I report (TS 38.214, 5.2.2.2.1).
import { matrixOf } from '../../../../math/complex-matrix.js';
import type { Matrix } from '../../../../radio/reference/algebra.js';
import { range } from '../../../../radio/reference/link.js';
import { type1Codebook } from '../../csi/type1.js';
import { SHORTLISTED_BEAMS, type SystemSetup } from '../../system-setup.js';
import { beamPowers, bestChoice, rateOf } from './beams.js';
import { bestOf, greatestPlaces } from './state.js';

export function type1Precoders(system: SystemSetup, channels: Matrix[][], mostRank: number): Matrix[] {
  const { column, ranks } = type1Codebook(system);
  const powers = beamPowers(system, channels);
  const shortlist = greatestPlaces(powers, Math.min(SHORTLISTED_BEAMS, powers.length));
  const matrixOfWord = (word: number[]): Matrix => {
    const columns = word.map(column);
    return matrixOf(columns[0].length / 2, word.length, (port, layer) => [
      columns[layer][2 * port],
      columns[layer][2 * port + 1],
    ]);
  };
  const choices = ranks.slice(0, mostRank).flatMap(({ words, wordsPerBeam, phases, firstWords }) =>
    shortlist.flatMap((beam) =>
      range(wordsPerBeam / phases).map((choice) => {
        const first = firstWords[beam] + choice * phases;
        const phased = words.slice(first, first + phases).map(matrixOfWord);
        return channels.map((points) => bestOf(phased, (precoders) => rateOf(points, precoders)));
      }),
    ),
  );
  return bestChoice(channels, choices);
}
