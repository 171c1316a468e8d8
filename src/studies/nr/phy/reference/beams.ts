// What the codebooks' twins share: the beams of a panel, and the rate of a precoder. `channels` are whitened, with one for each
// point of each sub-band, and a choice of precoders has their columns for each sub-band.
import { matrixOf, multiply } from '../../../../math/complex-matrix.js';
import { log2, type Matrix } from '../../../../radio/reference/algebra.js';
import { phasorOf } from '../../../../radio/reference/antenna.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { beamGrid } from '../../csi/codebooks.js';
import type { SystemSetup } from '../../system-setup.js';
import { bestOf, lmmseSinrs, powerOf, rowsOf, timesReal } from './state.js';

/** Of precoders of unit length that share the power equally. */
export const sinrsOf = (channel: Matrix, precoders: Matrix): number[] =>
  lmmseSinrs(timesReal(multiply(channel, precoders), 1 / Math.sqrt(precoders.shape[1])));

export const rateOf = (points: Matrix[], precoders: Matrix): number =>
  sum(points.flatMap((channel) => sinrsOf(channel, precoders)).map((sinr) => log2(1 + sinr))) / points.length;

export const bestChoice = (channels: Matrix[][], choices: Matrix[][]): Matrix[] =>
  bestOf(choices, (precoders) => sum(channels.map((points, subband) => rateOf(points, precoders[subband]))));

/** Some beams on each of the panel's halves in turn, as columns. */
export function beamColumns({ setup }: SystemSetup, beams: number[]): Matrix {
  const grid = beamGrid(setup.bs);
  return matrixOf(grid.ports.length, grid.halves * beams.length, (port, column) => {
    const place = grid.ports.indexOf(port);
    const position = Math.floor(place / grid.halves);
    const beam = beams[Math.floor(column / grid.halves)];
    const across = ((beam % grid.beamColumns) * (position % grid.columns)) / grid.beamColumns;
    const up = (Math.floor(beam / grid.beamColumns) * Math.floor(position / grid.columns)) / grid.beamRows;
    return place % grid.halves === column % grid.halves ? phasorOf(across + up) : [0, 0];
  });
}

export function beamPowers(system: SystemSetup, channels: Matrix[][]): number[] {
  const grid = beamGrid(system.setup.bs);
  return range(grid.beamColumns * grid.beamRows).map((beam) => {
    const columns = beamColumns(system, [beam]);
    return sum(channels.flat().map((channel) => powerOf(rowsOf(multiply(channel, columns)).flat())));
  });
}
