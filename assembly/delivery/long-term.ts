// Streams along the eigenvectors of the long-term covariance. Its twin is src/reference/feedback.ts.
import { Delivery, Receiver } from '../../src/kernel/layout';
import { COMPLEX } from '../math/complex';
import { doubtTie } from '../math/doubt';
import { BLOCK } from '../math/hermitian';
import { sortedEigenvectors } from '../math/jacobi';
import { SLOT, add, all, at, copy, div, ifLess, line, mul, root, scaleRow, sub, times } from '../math/lanes';
import { take, whole } from '../memory';
import { gain, ports, streams } from '../rate/link';
import { waterfill } from '../rate/waterfill';
import { unwanted } from '../spectrum/interferers';
import { subbands, tx } from '../spectrum/subbands';
import { longTerm } from '../taps/long-term';
import { rateStreams, streamBeams } from './receivers';
import { beamBytes, writeBeams } from './views';

let covariance = 0;
let gains = 0;
let powers = 0;
let eigenvectors = 0;
let vectors = 0;

export function placeLongTermBeams(): void {
  covariance = take(tx * tx, SLOT);
  gains = take(tx, SLOT);
  powers = take(tx, SLOT);
  eigenvectors = take(tx * tx, COMPLEX);
  vectors = take(tx * tx, COMPLEX);
}

/** Writes each sub-band's rate, and returns the strain. */
export function rateLongTermBeams<V>(out: i32, delivery: i32): V {
  const layers = whole(delivery, Delivery.Receiver) == Receiver.Optimal ? tx : streams;
  scaleRow(covariance, longTerm, tx * tx, div(all<V>(gain * ports), line(1, gain, at<V>(unwanted))));
  sortedEigenvectors<V>(gains, eigenvectors, covariance, 1, tx);
  copy<V>(powers, gains, layers);
  waterfill<V>(powers, layers, 1);
  for (let layer = 0; layer < layers; layer++) {
    const power = at<V>(powers, layer);
    // The matrix is the conjugate of the covariance, so its eigenvectors are conjugated already.
    for (let port = 0; port < tx; port++)
      scaleRow(vectors + (layer * tx + port) * COMPLEX, eigenvectors + (port * tx + layer) * COMPLEX, 2, root(power));
    if (layer + 1 == tx) continue;
    // Eigenvalues that are close but not equal leave their vectors ill-defined.
    const own = at<V>(gains, layer),
      next = at<V>(gains, layer + 1);
    doubtTie(own, next, ifLess(all<V>(0), mul(power, sub(own, next)), times(at<V>(gains), 1e-4)));
  }
  let strain = all<V>(0);
  for (let first = 0; first < subbands; first += BLOCK) {
    const count = min(BLOCK, subbands - first);
    for (let k = 0; k < count; k++) writeBeams<V>(streamBeams + k * layers * beamBytes, first + k, vectors, layers);
    strain = add(strain, rateStreams<V>(out + first * SLOT, delivery, count, layers));
  }
  return strain;
}
