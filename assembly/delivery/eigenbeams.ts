// Streams along each sub-band's eigenmodes, as `full`, `lisit` and `visit` send them.
import { Delivery, Mode } from '../../src/kernel/layout';
import { COMPLEX, im, innerIm, innerRe, normAt, productIm, productRe, put, re, sumOfNorms } from '../math/complex';
import { BLOCK } from '../math/hermitian';
import { sortedEigenvectors } from '../math/jacobi';
import { SLOT, add, all, at, copy, div, greater, inverse, mul, mulAdd, root, scaleRow, set, tiny } from '../math/lanes';
import { gram } from '../math/products';
import { take, whole } from '../memory';
import { leastPivot, ports, streams, whiteLevels, writeCovariance } from '../rate/link';
import { waterfill, writeWhiteGains } from '../rate/waterfill';
import { subbands, tx } from '../spectrum/subbands';
import { rateStreams, sinrs, streamBeams, sumStreams } from './receivers';
import { View, beamBytes, knowsInterference, viewAt, writeBeams } from './views';

/** For a block of sub-bands: X X*, its eigenvalues and its eigenvectors. */
let grams = 0;
let values = 0;
let leftVectors = 0;
let rightVectors = 0;
let covariance = 0;
/** For each sub-band and stream. */
let eigenvalues = 0;
let streamGains = 0;
let powers = 0;
let beams = 0;

export function placeEigenbeams(): void {
  grams = take(BLOCK, ports * ports * SLOT);
  values = take(BLOCK, ports * SLOT);
  leftVectors = take(BLOCK, ports * ports * COMPLEX);
  rightVectors = take(streams, tx * COMPLEX);
  eigenvalues = take(subbands * streams, SLOT);
  covariance = take(ports * ports, SLOT);
  streamGains = take(subbands * streams, SLOT);
  powers = take(subbands * streams, SLOT);
  beams = take(subbands * streams, beamBytes);
}

function decomposeBlock<V>(view: i32, first: i32, count: i32): void {
  for (let k = 0; k < count; k++)
    gram<V>(grams + k * ports * ports * SLOT, viewAt(first + k, view), ports, tx * COMPLEX, tx, false);
  sortedEigenvectors<V>(values, leftVectors, grams, count, ports);
}

/** u* X, for the block's sub-band k: a right singular vector, conjugated and times its singular value. */
function writeModeRow<V>(out: i32, matrix: i32, k: i32, mode: i32): void {
  for (let port = 0; port < tx; port++) {
    let real = all<V>(0),
      imaginary = real;
    for (let row = 0; row < ports; row++) {
      const x = matrix + (row * tx + port) * COMPLEX,
        u = leftVectors + ((k * ports + row) * ports + mode) * COMPLEX;
      real = add(real, innerRe(re<V>(x), im<V>(x), re<V>(u), im<V>(u)));
      imaginary = add(imaginary, innerIm(re<V>(x), im<V>(x), re<V>(u), im<V>(u)));
    }
    put(out + port * COMPLEX, real, imaginary);
  }
}

/** For each sub-band, the row of gains that a user has who combines along the strongest whitened mode. */
export function writeStrongestRows<V>(out: i32): void {
  for (let first = 0; first < subbands; first += BLOCK) {
    const count = min(BLOCK, subbands - first);
    decomposeBlock<V>(View.Whitened, first, count);
    for (let k = 0; k < count; k++)
      writeModeRow<V>(out + (first + k) * tx * COMPLEX, viewAt(first + k, View.Whitened), k, 0);
  }
}

/**
 * Without beams, a stream's SINR is its power times a gain of its own. Whitened eigenmodes are orthogonal to a receiver
 * that knows R, so that gain is λ. Plain ones arrive orthogonal, so zero-forcing and matching both get λ / u* R u.
 */
@inline function needsBeams(view: i32): bool {
  return (view == View.Whitened) != knowsInterference;
}

/** u* R u, with R in `covariance`, for a mode of the block's sub-band k. */
function noiseAlong<V>(k: i32, mode: i32): V {
  const step = ports * COMPLEX,
    first = leftVectors + k * ports * step + mode * COMPLEX;
  let own = all<V>(0),
    crossed = own;
  for (let i = 0, u = first, entry = covariance; i < ports; i++, u += step, entry += SLOT) {
    let real = all<V>(0),
      imaginary = real;
    for (let v = first; v < u; v += step, entry += COMPLEX) {
      real = add(real, productRe(re<V>(entry), im<V>(entry), re<V>(v), im<V>(v)));
      imaginary = add(imaginary, productIm(re<V>(entry), im<V>(entry), re<V>(v), im<V>(v)));
    }
    crossed = add(crossed, innerRe(real, imaginary, re<V>(u), im<V>(u)));
    own = mulAdd(at<V>(entry), normAt<V>(u), own);
  }
  return greater(add(own, add(crossed, crossed)), leastPivot<V>());
}

function writeStreamGains<V>(view: i32, subband: i32, k: i32): void {
  if (view == View.Plain) writeCovariance<V>(covariance, subband);
  for (let mode = 0, stream = subband * streams; mode < streams; mode++, stream++) {
    const eigenvalue = at<V>(eigenvalues, stream);
    set(streamGains, stream, view == View.Plain ? div(eigenvalue, noiseAlong<V>(k, mode)) : eigenvalue);
  }
}

export function findEigenbeams<V>(view: i32): void {
  for (let first = 0; first < subbands; first += BLOCK) {
    const count = min(BLOCK, subbands - first);
    decomposeBlock<V>(view, first, count);
    for (let k = 0, s = first; k < count; k++, s++) {
      copy<V>(eigenvalues + s * streams * SLOT, values + k * ports * SLOT, streams);
      if (!needsBeams(view)) {
        writeStreamGains<V>(view, s, k);
        continue;
      }
      for (let mode = 0, row = rightVectors; mode < streams; mode++, row += tx * COMPLEX) {
        writeModeRow<V>(row, viewAt(s, view), k, mode);
        scaleRow(row, row, 2 * tx, inverse(root(add(sumOfNorms<V>(row, tx), tiny<V>()))));
      }
      writeBeams<V>(beams + s * streams * beamBytes, s, rightVectors, streams);
    }
  }
}

function sharePower<V>(delivery: i32, mode: i32): void {
  if (mode == Mode.Full) copy<V>(powers, eigenvalues, subbands * streams);
  else writeWhiteGains<V>(powers, eigenvalues, mode);
  if (!whole(delivery, Delivery.Users)) waterfill<V>(powers, subbands * streams, subbands);
  else for (let s = 0; s < subbands; s++) waterfill<V>(powers + s * streams * SLOT, streams, 1);
}

/** After `findEigenbeams`: writes each sub-band's rate, and returns the strain. */
export function rateEigenbeams<V>(out: i32, delivery: i32, mode: i32): V {
  const beamed = needsBeams(mode == Mode.Full ? View.Whitened : View.Plain);
  let strain = all<V>(0);
  sharePower<V>(delivery, mode);
  for (let first = 0; first < subbands; first += BLOCK) {
    const count = min(BLOCK, subbands - first);
    for (let s = first, index = 0, stream = first * streams; s < first + count; s++) {
      const greatest = at<V>(eigenvalues, stream),
        level = levelOf<V>(mode, s);
      for (const end = stream + streams; stream < end; index++, stream++) {
        const power = at<V>(powers, stream);
        if (beamed)
          scaleRow(streamBeams + index * beamBytes, beams + stream * beamBytes, beamBytes / SLOT, root(power));
        else set(sinrs, index, mul(power, at<V>(streamGains, stream)));
        // An eigenvalue is known to within the rounding of the greatest.
        strain = add(strain, div(greatest, add(at<V>(eigenvalues, stream), level)));
      }
    }
    if (beamed) strain = add(strain, rateStreams<V>(out + first * SLOT, delivery, count, streams));
    else sumStreams<V>(out + first * SLOT, delivery, count, streams);
  }
  return strain;
}

/** The noise that a mode's eigenvalues stand against. */
@inline function levelOf<V>(mode: i32, subband: i32): V {
  return mode == Mode.Full ? all<V>(1) : at<V>(whiteLevels, subband);
}
