// Streams along the eigenvectors of the long-term covariance. Its twin is src/radio/reference/feedback.ts.
import { Arena } from '../arena';
import { Receiver } from '../generated/blocks';
import { COMPLEX_BYTES } from '../math/complex';
import { MATRICES_AT_ONCE } from '../math/hermitian';
import { JacobiScratch, createJacobiScratch, sortedEigenvectors } from '../math/jacobi';
import {
  VECTOR_BYTES,
  add,
  affine,
  at,
  copy,
  div,
  ifLess,
  mul,
  root,
  scaleRow,
  splat,
  sub,
  times,
} from '../math/lanes';
import { needsDoubleIfTied } from '../math/precision';
import { checkPrecision } from '../rate/link';
import { waterfill } from '../rate/waterfill';
import { Spectrum } from '../spectrum/spectrum';
import { writeSignatures } from './channel-forms';
import { Streams, rateStreams } from './receivers';


@unmanaged export class LongTermBeams {
  streams: Streams;
  spectrum: Spectrum;
  /** The covariance over the mean noise and interference, packed, with its eigenvalues and eigenvectors. */
  scaledCovariance: i32;
  eigenvalues: i32;
  eigenvectors: i32;
  powers: i32;
  /** Conjugated rows, at their powers. */
  precoders: i32;
  jacobi: JacobiScratch;
}

export function createLongTermBeams(arena: Arena, streams: Streams, spectrum: Spectrum): LongTermBeams {
  const beams = arena.create<LongTermBeams>(),
    tx = streams.forms.link.txPorts;
  beams.streams = streams;
  beams.spectrum = spectrum;
  beams.scaledCovariance = arena.vectors(tx * tx);
  beams.eigenvalues = arena.vectors(tx);
  beams.eigenvectors = arena.complexes(tx * tx);
  beams.powers = arena.vectors(tx);
  beams.precoders = arena.complexes(tx * tx);
  beams.jacobi = createJacobiScratch(arena);
  return beams;
}

function writePrecoders<V>(beams: LongTermBeams, layers: i32): void {
  const link = beams.streams.forms.link,
    tx = link.txPorts,
    eigenvalues = beams.eigenvalues;
  const unwanted = affine(1, link.signalGain, at<V>(beams.spectrum.interferers.active.power));
  scaleRow(
    beams.scaledCovariance,
    beams.spectrum.taps.longTerm.matrix,
    tx * tx,
    div(splat<V>(link.signalGain * link.rxPorts), unwanted),
  );
  sortedEigenvectors<V>(beams.jacobi, eigenvalues, beams.eigenvectors, beams.scaledCovariance, 1, tx);
  copy<V>(beams.powers, eigenvalues, layers);
  waterfill<V>(beams.powers, layers, 1);
  for (let layer = 0; layer < layers; layer++) {
    const power = at<V>(beams.powers, layer);
    // The matrix is the conjugate of the covariance, so its eigenvectors are conjugated already.
    for (let port = 0; port < tx; port++)
      scaleRow(
        beams.precoders + (layer * tx + port) * COMPLEX_BYTES,
        beams.eigenvectors + (port * tx + layer) * COMPLEX_BYTES,
        2,
        root(power),
      );
    if (layer + 1 == tx) continue;
    // Eigenvalues that are close but not equal leave their vectors ill-defined.
    const own = at<V>(eigenvalues, layer),
      next = at<V>(eigenvalues, layer + 1);
    needsDoubleIfTied(own, next, ifLess(splat<V>(0), mul(power, sub(own, next)), times(at<V>(eigenvalues), 1e-4)));
  }
}

/** Writes each sub-band's rate. */
export function rateLongTermBeams<V>(out: i32, beams: LongTermBeams): void {
  const streams = beams.streams,
    link = streams.forms.link;
  const layers = streams.block.receiver == Receiver.Optimal ? link.txPorts : link.streams;
  writePrecoders<V>(beams, layers);
  let conditionEstimate = splat<V>(0);
  for (let first = 0; first < link.subbandCount; first += MATRICES_AT_ONCE) {
    const count = min(MATRICES_AT_ONCE, link.subbandCount - first);
    for (let k = 0; k < count; k++)
      writeSignatures<V>(streams.signatureAt(k, layers, 0), streams.forms, first + k, beams.precoders, layers);
    conditionEstimate = add(conditionEstimate, rateStreams<V>(out + first * VECTOR_BYTES, streams, count, layers));
  }
  checkPrecision(link, conditionEstimate);
}
