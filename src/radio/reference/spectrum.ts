// From taps to each sub-band's channel and covariance.
import { subbandFrequenciesHz } from '../model/engine.js';
import type { Setup } from '../model/setup.js';
import { accumulate, identity, outer, zeros, type Matrix } from './algebra.js';
import { phasorOf } from './antenna.js';
import type { SectorChannel } from './taps.js';

export interface Subband {
  /** H(s) */
  channel: Matrix;
  /** R(s), of noise and interference together. */
  covariance: Matrix;
}

type Taps = Pick<SectorChannel, 'taps'> & { link: Pick<SectorChannel['link'], 'delaysSeconds'> };

export function responseAt({ taps, link }: Taps, frequencyHz: number): Matrix {
  const add = (total: Matrix, tap: Matrix, n: number) =>
    accumulate(total, tap, phasorOf(-frequencyHz * link.delaysSeconds[n]));
  return taps.reduce(add, zeros(...taps[0].shape));
}

/** Equation 4.2 of the thesis. `whitePower` is that of interference which is added to the noise. */
export function subbandsOf(setup: Setup, serving: Taps, interferers: Taps[], whitePower = 0): Subband[] {
  const [rx, tx] = serving.taps[0].shape;
  return Array.from(subbandFrequenciesHz(setup), (frequencyHz) => ({
    channel: responseAt(serving, frequencyHz),
    covariance: interferers.reduce(
      (total, sector) => accumulate(total, outer(responseAt(sector, frequencyHz)), [1 / tx, 0]),
      accumulate(identity(rx), identity(rx), [whitePower, 0]),
    ),
  }));
}
