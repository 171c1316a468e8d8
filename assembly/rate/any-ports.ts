// The four modes for any arrays. All work is in the smaller dimension, on A, the Gram matrix of H, and W, that of L⁻¹H,
// where R = L L*. With A = U Λ U*, `lisit` and `visit` have the rate
//   log det(U* R U + Λ P) − log det R   if H is wide, since then H Q H* = U Λ P U*,
//   log det(I + √P U* W U √P)           if H is tall, since then Q = U P U*.
import { Arena } from '../arena';
import { Mode, Stage } from '../generated/blocks';
import { COMPLEX_BYTES } from '../math/complex';
import { sumOfLogs } from '../math/functions';
import {
  CholeskyScratch,
  MATRICES_AT_ONCE,
  addToDiagonal,
  cholesky,
  createCholeskyScratch,
  diagonalAt,
  scaleAndShift,
  solveLower,
} from '../math/hermitian';
import { JacobiScratch, createJacobiScratch, diagonalise } from '../math/jacobi';
import { VECTOR_BYTES, add, at, copy, greater, mul, mulAdd, root, scaleRow, set, splat, sub } from '../math/lanes';
import { gram, packed } from '../math/products';
import { RatedLink, hasMode, leastPivot, meanWhitePower, setRate, writeCovariance } from './link';
import { waterfill, waterfilledSum, writeWhiteGains } from './waterfill';


@unmanaged export class AnyPorts {
  link: RatedLink;
  /** Whether H has at least as many columns as rows. */
  isWide: bool;
  /** Packed matrices, for the sub-bands that are factorised at once: L, A, W, and the matrix whose determinant is wanted. */
  factors: i32;
  ownGrams: i32;
  whitenedGrams: i32;
  sums: i32;
  /** The rows of one matrix whose Gram matrix is wanted. */
  rows: i32;
  /** For every sub-band, U* R U or U* W U. */
  companions: i32;
  /** Rows with a vector for each sub-band and port or stream. */
  covariancePivots: i32;
  pivots: i32;
  ownEigenvalues: i32;
  whitenedEigenvalues: i32;
  powers: i32;
  cholesky: CholeskyScratch;
  jacobi: JacobiScratch;
}

export function createAnyPorts(arena: Arena, link: RatedLink): AnyPorts {
  const scratch = arena.create<AnyPorts>(),
    ports = link.rxPorts,
    streams = link.streams,
    subbands = link.subbandCount;
  scratch.link = link;
  scratch.isWide = link.txPorts >= ports;
  scratch.factors = arena.vectors(MATRICES_AT_ONCE * ports * ports);
  scratch.ownGrams = arena.vectors(MATRICES_AT_ONCE * streams * streams);
  scratch.whitenedGrams = arena.vectors(MATRICES_AT_ONCE * streams * streams);
  scratch.sums = arena.vectors(MATRICES_AT_ONCE * streams * streams);
  scratch.rows = arena.complexes(ports * link.txPorts);
  scratch.companions = arena.vectors(subbands * streams * streams);
  scratch.covariancePivots = arena.vectors(subbands * ports);
  scratch.pivots = arena.vectors(subbands * streams);
  scratch.ownEigenvalues = arena.vectors(subbands * streams);
  scratch.whitenedEigenvalues = arena.vectors(subbands * streams);
  scratch.powers = arena.vectors(subbands * streams);
  scratch.cholesky = createCholeskyScratch(arena, ports);
  scratch.jacobi = createJacobiScratch(arena);
  return scratch;
}

/** The matrix is given by its rows if H is wide. If H is tall it is given by its columns, which conjugates A and W alike. */
function writeGram<V>(out: i32, link: RatedLink, matrix: i32): void {
  const length = max(link.rxPorts, link.txPorts),
    streams = link.streams;
  gram<V>(out, matrix, streams, length * COMPLEX_BYTES, length, false);
  scaleRow(out, out, streams * streams, splat<V>(link.signalGain));
}

function writeOwnGram<V>(out: i32, scratch: AnyPorts, subband: i32): void {
  const link = scratch.link,
    channel = link.subbands.channelAt(subband),
    ports = link.rxPorts,
    tx = link.txPorts;
  if (scratch.isWide) return writeGram<V>(out, link, channel);
  for (let i = 0; i < ports; i++)
    for (let j = 0; j < tx; j++)
      copy<V>(scratch.rows + (j * ports + i) * COMPLEX_BYTES, channel + (i * tx + j) * COMPLEX_BYTES, 2);
  writeGram<V>(out, link, scratch.rows);
}

function writeWhitenedGram<V>(out: i32, scratch: AnyPorts, factor: i32, subband: i32): void {
  const link = scratch.link,
    ports = link.rxPorts,
    tx = link.txPorts;
  const rowStep = (scratch.isWide ? tx : 1) * COMPLEX_BYTES,
    columnStep = (scratch.isWide ? 1 : ports) * COMPLEX_BYTES;
  solveLower<V>(scratch.rows, rowStep, columnStep, factor, link.subbands.channelAt(subband), ports, tx);
  writeGram<V>(out, link, scratch.rows);
}

function writeEigenvalues<V>(out: i32, scratch: AnyPorts, matrices: i32, count: i32, companions: i32): void {
  const streams = scratch.link.streams;
  diagonalise<V>(scratch.jacobi, matrices, count, streams, companions, 0);
  for (let k = 0; k < count; k++)
    for (let i = 0; i < streams; i++)
      set(
        out,
        k * streams + i,
        greater(diagonalAt<V>(matrices + k * streams * streams * VECTOR_BYTES, i), splat<V>(0)),
      );
}

function factoriseSums<V>(scratch: AnyPorts, first: i32, count: i32): V {
  const streams = scratch.link.streams,
    least = scratch.isWide ? leastPivot<V>(scratch.link) : splat<V>(1);
  return cholesky(
    scratch.cholesky,
    scratch.sums,
    count,
    streams,
    scratch.pivots + first * streams * VECTOR_BYTES,
    least,
    splat<V>(0),
  );
}

/** Takes `count` sub-bands from `first` on as far as their pivots and eigenvalues. Returns their condition estimates' sum. */
function factoriseSubbands<V>(scratch: AnyPorts, first: i32, count: i32, needsWhitened: bool, needsOwn: bool): V {
  const link = scratch.link,
    ports = link.rxPorts,
    streams = link.streams,
    isWide = scratch.isWide;
  const size = streams * streams,
    bytes = size * VECTOR_BYTES,
    factorBytes = ports * ports * VECTOR_BYTES;
  const power = splat<V>(1.0 / link.txPorts),
    offset = first * streams * VECTOR_BYTES,
    companions = scratch.companions + first * bytes;
  for (let k = 0; k < count; k++) {
    const factor = scratch.factors + k * factorBytes,
      sum = scratch.sums + k * bytes,
      own = scratch.ownGrams + k * bytes;
    writeCovariance<V>(factor, link, first + k);
    if (isWide || needsOwn) writeOwnGram<V>(own, scratch, first + k);
    if (isWide)
      for (let index = 0; index < size; index++)
        set(sum, index, mulAdd(at<V>(own, index), power, at<V>(factor, index)));
  }
  if (isWide && needsOwn) copy<V>(companions, scratch.factors, count * size);
  const pivots = scratch.covariancePivots + first * ports * VECTOR_BYTES;
  const conditionEstimate = cholesky(
    scratch.cholesky,
    scratch.factors,
    count,
    ports,
    pivots,
    leastPivot<V>(link),
    meanWhitePower<V>(link),
  );
  for (let k = 0; k < count && (needsWhitened || !isWide); k++) {
    const whitened = scratch.whitenedGrams + k * bytes;
    writeWhitenedGram<V>(whitened, scratch, scratch.factors + k * factorBytes, first + k);
    if (!isWide) scaleAndShift(scratch.sums + k * bytes, whitened, streams, power, splat<V>(1));
  }
  if (!isWide && needsOwn) copy<V>(companions, scratch.whitenedGrams, count * size);
  if (needsWhitened)
    writeEigenvalues<V>(scratch.whitenedEigenvalues + offset, scratch, scratch.whitenedGrams, count, 0);
  if (needsOwn) writeEigenvalues<V>(scratch.ownEigenvalues + offset, scratch, scratch.ownGrams, count, companions);
  return add(conditionEstimate, factoriseSums<V>(scratch, first, count));
}

/** Writes the matrix whose determinant gives a sub-band's rate under the scratch's `powers`. */
function writePoweredSum<V>(sum: i32, scratch: AnyPorts, subband: i32): void {
  const streams = scratch.link.streams,
    offset = subband * streams * VECTOR_BYTES;
  const companion = scratch.companions + offset * streams,
    powers = scratch.powers + offset;
  if (scratch.isWide) {
    copy<V>(sum, companion, streams * streams);
    for (let i = 0; i < streams; i++)
      addToDiagonal(sum, i, mul(at<V>(powers, i), at<V>(scratch.ownEigenvalues + offset, i)));
    return;
  }
  for (let i = 0; i < streams; i++) {
    const power = at<V>(powers, i);
    for (let j = 0; j < i; j++)
      scaleRow(packed(sum, i, j), packed(companion, i, j), 2, root(mul(power, at<V>(powers, j))));
    set(packed(sum, i, i), 0, mulAdd(power, diagonalAt<V>(companion, i), splat<V>(1)));
  }
}

/** The sum of the sub-bands' log-determinants when the power is waterfilled as if the interference were white. */
function sumAsIfWhite<V>(scratch: AnyPorts, mode: i32): V {
  const subbands = scratch.link.subbandCount,
    streams = scratch.link.streams;
  writeWhiteGains<V>(scratch.powers, scratch.link, scratch.ownEigenvalues, mode);
  waterfill<V>(scratch.powers, subbands * streams, subbands);
  for (let first = 0; first < subbands; first += MATRICES_AT_ONCE) {
    const count = min(MATRICES_AT_ONCE, subbands - first);
    for (let k = 0; k < count; k++)
      writePoweredSum<V>(scratch.sums + k * streams * streams * VECTOR_BYTES, scratch, first + k);
    factoriseSums<V>(scratch, first, count);
  }
  return sumOfLogs<V>(scratch.pivots, subbands * streams);
}

/** Returns the sum of the sub-bands' condition estimates. */
export function rateAnyPorts<V>(scratch: AnyPorts, modes: i32, lastStage: Stage): V {
  const link = scratch.link,
    subbands = link.subbandCount;
  const needsWhitened = lastStage >= Stage.Eigenmodes && hasMode(modes, Mode.Full);
  const needsOwn = lastStage >= Stage.Eigenmodes && (hasMode(modes, Mode.Lisit) || hasMode(modes, Mode.Visit));
  let conditionEstimate = splat<V>(0);
  for (let first = 0; first < subbands; first += MATRICES_AT_ONCE)
    conditionEstimate = add(
      conditionEstimate,
      factoriseSubbands<V>(scratch, first, min(MATRICES_AT_ONCE, subbands - first), needsWhitened, needsOwn),
    );
  const logDetR = scratch.isWide ? sumOfLogs<V>(scratch.covariancePivots, subbands * link.rxPorts) : splat<V>(0);
  setRate(link, Mode.None, sub(sumOfLogs<V>(scratch.pivots, subbands * link.streams), logDetR));
  if (lastStage < Stage.Waterfilling) return conditionEstimate;
  if (needsWhitened) setRate(link, Mode.Full, waterfilledSum<V>(scratch.powers, link, scratch.whitenedEigenvalues));
  for (let mode = Mode.Lisit; mode <= Mode.Visit; mode++)
    if (hasMode(modes, mode)) setRate(link, mode, sub(sumAsIfWhite<V>(scratch, mode), logDetR));
  return conditionEstimate;
}
