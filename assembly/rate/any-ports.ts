// The four modes for any arrays. All work is in the smaller dimension, on A, the Gram matrix of H, and W, that of L⁻¹H,
// where R = L L*. With A = U Λ U*, `lisit` and `visit` have the rate
//   log det(U* R U + Λ P) − log det R   if H is wide, since then H Q H* = U Λ P U*,
//   log det(I + √P U* W U √P)           if H is tall, since then Q = U P U*.
import { Mode, Stage } from '../../src/kernel/layout';
import { COMPLEX } from '../math/complex';
import { sumOfLogs } from '../math/functions';
import {
  BLOCK,
  addToDiagonal,
  cholesky,
  diagonalAt,
  placeCholesky,
  scaleAndShift,
  solveLower,
} from '../math/hermitian';
import { diagonalise, placeJacobi } from '../math/jacobi';
import { SLOT, add, all, at, copy, greater, mul, mulAdd, root, scaleRow, set, sub } from '../math/lanes';
import { gram, packed } from '../math/products';
import { take } from '../memory';
import { channelAt, subbands, tx } from '../spectrum/subbands';
import { gain, leastPivot, meanWhiteLevel, ports, setRate, streams, wants, writeCovariance } from './link';
import { waterfill, waterfilledSum, writeWhiteGains } from './waterfill';

/** For a block of sub-bands. */
let factors = 0;
let ownGrams = 0;
let whitenedGrams = 0;
let sums = 0;
let rows = 0;
/** For all sub-bands: U* R U or U* W U, and then rows of slots. */
let companions = 0;
let covariancePivots = 0;
let pivots = 0;
let ownEigenvalues = 0;
let whitenedEigenvalues = 0;
let powers = 0;

export function placeAnyPorts(): void {
  const bytes = streams * streams * SLOT;
  factors = take(BLOCK, ports * ports * SLOT);
  ownGrams = take(BLOCK, bytes);
  whitenedGrams = take(BLOCK, bytes);
  sums = take(BLOCK, bytes);
  rows = take(ports * tx, COMPLEX);
  companions = take(subbands, bytes);
  covariancePivots = take(subbands * ports, SLOT);
  pivots = take(subbands * streams, SLOT);
  ownEigenvalues = take(subbands * streams, SLOT);
  whitenedEigenvalues = take(subbands * streams, SLOT);
  powers = take(subbands * streams, SLOT);
  placeCholesky(ports);
  placeJacobi();
}


@inline function isWide(): bool {
  return tx >= ports;
}

/** Of the rows if H is wide. If it is tall they are H's columns, which conjugates A and W alike. */
function writeGram<V>(out: i32, matrix: i32): void {
  const length = max(ports, tx);
  gram<V>(out, matrix, streams, length * COMPLEX, length, false);
  scaleRow(out, out, streams * streams, all<V>(gain));
}

function writeOwnGram<V>(out: i32, subband: i32): void {
  if (isWide()) return writeGram<V>(out, channelAt(subband));
  for (let i = 0; i < ports; i++) {
    for (let j = 0; j < tx; j++)
      copy<V>(rows + (j * ports + i) * COMPLEX, channelAt(subband) + (i * tx + j) * COMPLEX, 2);
  }
  writeGram<V>(out, rows);
}

function writeWhitenedGram<V>(out: i32, factor: i32, subband: i32): void {
  solveLower<V>(
    rows,
    (isWide() ? tx : 1) * COMPLEX,
    (isWide() ? 1 : ports) * COMPLEX,
    factor,
    channelAt(subband),
    ports,
    tx,
  );
  writeGram<V>(out, rows);
}

function writeEigenvalues<V>(out: i32, matrices: i32, count: i32, companions: i32): void {
  diagonalise<V>(matrices, count, streams, companions, 0);
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < streams; i++)
      set(out, k * streams + i, greater(diagonalAt<V>(matrices + k * streams * streams * SLOT, i), all<V>(0)));
  }
}

/** Takes `count` sub-bands from `first` on as far as their pivots and eigenvalues, and returns their strain. */
function factoriseBlock<V>(first: i32, count: i32, whitened: bool, own: bool): V {
  const size = streams * streams,
    bytes = size * SLOT,
    power = all<V>(1.0 / tx),
    offset = first * streams * SLOT;
  for (let k = 0; k < count; k++) {
    const factor = factors + k * ports * ports * SLOT,
      sum = sums + k * bytes,
      gram = ownGrams + k * bytes;
    writeCovariance<V>(factor, first + k);
    if (isWide() || own) writeOwnGram<V>(gram, first + k);
    if (isWide())
      for (let index = 0; index < size; index++)
        set(sum, index, mulAdd(at<V>(gram, index), power, at<V>(factor, index)));
  }
  if (isWide() && own) copy<V>(companions + first * bytes, factors, count * size);
  const strain = cholesky(
    factors,
    count,
    ports,
    covariancePivots + first * ports * SLOT,
    leastPivot<V>(),
    meanWhiteLevel<V>(),
  );
  for (let k = 0; k < count && (whitened || !isWide()); k++) {
    writeWhitenedGram<V>(whitenedGrams + k * bytes, factors + k * ports * ports * SLOT, first + k);
    if (!isWide()) scaleAndShift(sums + k * bytes, whitenedGrams + k * bytes, streams, power, all<V>(1));
  }
  if (!isWide() && own) copy<V>(companions + first * bytes, whitenedGrams, count * size);
  if (whitened) writeEigenvalues<V>(whitenedEigenvalues + offset, whitenedGrams, count, 0);
  if (own) writeEigenvalues<V>(ownEigenvalues + offset, ownGrams, count, companions + first * bytes);
  return add(strain, factoriseSums<V>(first, count));
}

function factoriseSums<V>(first: i32, count: i32): V {
  return cholesky(
    sums,
    count,
    streams,
    pivots + first * streams * SLOT,
    isWide() ? leastPivot<V>() : all<V>(1),
    all<V>(0),
  );
}

/** Writes the matrix whose determinant gives a sub-band's rate under `powers`. */
function writePoweredSum<V>(sum: i32, subband: i32): void {
  const companion = companions + subband * streams * streams * SLOT,
    first = subband * streams;
  if (isWide()) {
    copy<V>(sum, companion, streams * streams);
    for (let i = 0; i < streams; i++)
      addToDiagonal(sum, i, mul(at<V>(powers, first + i), at<V>(ownEigenvalues, first + i)));
    return;
  }
  for (let i = 0; i < streams; i++) {
    const power = at<V>(powers, first + i);
    for (let j = 0; j < i; j++)
      scaleRow(packed(sum, i, j), packed(companion, i, j), 2, root(mul(power, at<V>(powers, first + j))));
    set(packed(sum, i, i), 0, mulAdd(power, diagonalAt<V>(companion, i), all<V>(1)));
  }
}

function sumAsIfWhite<V>(mode: i32): V {
  writeWhiteGains<V>(powers, ownEigenvalues, mode);
  waterfill<V>(powers, subbands * streams, subbands);
  for (let first = 0; first < subbands; first += BLOCK) {
    const count = min(BLOCK, subbands - first);
    for (let k = 0; k < count; k++) writePoweredSum<V>(sums + k * streams * streams * SLOT, first + k);
    factoriseSums<V>(first, count);
  }
  return sumOfLogs<V>(pivots, subbands * streams);
}

/** Returns the strain. */
export function rateAnyPorts<V>(modes: i32, lastStage: i32): V {
  const whitened = lastStage >= Stage.Eigenmodes && wants(modes, Mode.Full);
  const own = lastStage >= Stage.Eigenmodes && (wants(modes, Mode.Lisit) || wants(modes, Mode.Visit));
  let strain = all<V>(0);
  for (let first = 0; first < subbands; first += BLOCK)
    strain = add(strain, factoriseBlock<V>(first, min(BLOCK, subbands - first), whitened, own));
  const base = isWide() ? sumOfLogs<V>(covariancePivots, subbands * ports) : all<V>(0);
  setRate(Mode.None, sub(sumOfLogs<V>(pivots, subbands * streams), base));
  if (lastStage < Stage.Waterfilling) return strain;
  if (whitened) setRate(Mode.Full, waterfilledSum<V>(powers, whitenedEigenvalues));
  for (let mode = Mode.Lisit; mode <= Mode.Visit; mode++)
    if (wants(modes, mode)) setRate(mode, sub(sumAsIfWhite<V>(mode), base));
  return strain;
}
