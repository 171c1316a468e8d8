// The precoders of a Type I report (TS 38.214, 5.2.2.2.1).
import { matrixOf } from '../../../../math/complex-matrix.js';
import type { Matrix } from '../../../../radio/reference/algebra.js';
import { range } from '../../../../radio/reference/link.js';
import { type1Codebook } from '../../csi/codebooks.js';
import { SHORTLISTED_BEAMS, type SystemSetup } from '../../system-setup.js';
import { beamPowers, bestChoice, rateOf } from './beams.js';
import { bestOf, greatestPlaces } from './state.js';

export function type1Precoders(system: SystemSetup, channels: Matrix[]): Matrix[] {
  const { column, ranks, firstBeams, phases: phasesByRank } = type1Codebook(system);
  const powers = beamPowers(system, channels);
  const shortlist = greatestPlaces(powers, Math.min(SHORTLISTED_BEAMS, powers.length));
  const matrixOfWord = (word: number[]): Matrix => {
    const columns = word.map(column);
    return matrixOf(columns[0].length / 2, word.length, (port, layer) => [
      columns[layer][2 * port],
      columns[layer][2 * port + 1],
    ]);
  };
  const choices = ranks.flatMap((words, index) => {
    const perBeam = words.length / firstBeams[index];
    const phases = phasesByRank[index];
    return shortlist.flatMap((beam) =>
      range(perBeam / phases).map((choice) => {
        const first = (beam % firstBeams[index]) * perBeam + choice * phases;
        const phased = words.slice(first, first + phases).map(matrixOfWord);
        return channels.map((channel) => bestOf(phased, (precoders) => rateOf(channel, precoders)));
      }),
    );
  });
  return bestChoice(channels, choices);
}
