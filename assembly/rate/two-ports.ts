// The four modes in closed form, for two receive ports. With A = H H*, everything follows from the traces and
// determinants of A, R and R⁻¹A: det(I + p R⁻¹A) = 1 + p tr R⁻¹A + p² det A / det R.
import { Arena } from '../arena';
import { Mode, Stage } from '../generated/blocks';
import { COMPLEX_BYTES, norm } from '../math/complex';
import { sumOfLogs } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  at,
  div,
  greater,
  inverse,
  lesser,
  mul,
  mulAdd,
  mulSub,
  plus,
  root,
  set,
  splat,
  square,
  sub,
  times,
  tiny,
} from '../math/lanes';
import { gram } from '../math/products';
import { RatedLink, hasMode, leastPivot, meanWhitePower, setRate } from './link';
import { waterfill, waterfilledSum, writeWhiteGains } from './waterfill';

/** The vectors of a sub-band. They begin with A, packed. */
enum Band {
  Trace = 4,
  Determinant,
  InverseTrace,
  Size,
}


@unmanaged export class TwoPorts {
  link: RatedLink;
  /** A row of `Band` for each sub-band. */
  bands: i32;
  /** Rows with two vectors for each sub-band. */
  eigenvalues: i32;
  work: i32;
}

export function createTwoPorts(arena: Arena, link: RatedLink): TwoPorts {
  const scratch = arena.create<TwoPorts>();
  scratch.link = link;
  scratch.bands = arena.vectors(link.subbandCount * Band.Size);
  scratch.eigenvalues = arena.vectors(2 * link.subbandCount);
  scratch.work = arena.vectors(2 * link.subbandCount);
  return scratch;
}


@inline function bandAt(bands: i32, subband: i32): i32 {
  return bands + subband * Band.Size * VECTOR_BYTES;
}

/** Rates equal power, and leaves tr R⁻¹A, det R⁻¹A and tr R⁻¹ in each band. Returns a condition estimate, as `cholesky` does. */
function rateEqualPower<V>(scratch: TwoPorts): V {
  const link = scratch.link,
    subbands = link.subbands,
    count = link.subbandCount,
    tx = link.txPorts,
    bands = scratch.bands,
    work = scratch.work;
  const zero = splat<V>(0),
    power = splat<V>(1.0 / tx),
    signal = splat<V>(link.signalGain),
    scale = splat<V>(link.interferenceGain),
    floor = splat<V>(link.noise);
  const blur = meanWhitePower<V>(link),
    least = square(leastPivot<V>(link));
  let conditionEstimate = zero;
  for (let s = 0; s < count; s++) gram<V>(bandAt(bands, s), subbands.channelAt(s), 2, tx * COMPLEX_BYTES, tx, false);
  for (let s = 0; s < count; s++) {
    const band = bandAt(bands, s),
      given = subbands.interferenceAt(s);
    const r0 = mulAdd(at<V>(given, 0), scale, floor),
      r1 = mulAdd(at<V>(given, 3), scale, floor);
    const rRe = mul(at<V>(given, 1), scale),
      rIm = mul(at<V>(given, 2), scale);
    const a0 = mul(at<V>(band, 0), signal),
      a1 = mul(at<V>(band, 3), signal);
    const aRe = mul(at<V>(band, 1), signal),
      aIm = mul(at<V>(band, 2), signal);
    const perDeterminant = inverse(greater(sub(mul(r0, r1), norm(rRe, rIm)), least));
    const crossed = mulAdd(r1, a0, mul(r0, a1)),
      diagonal = mul(a0, a1);
    const trace = mul(greater(sub(crossed, times(mulAdd(rRe, aRe, mul(rIm, aIm)), 2)), zero), perDeterminant);
    const determinant = mul(greater(sub(diagonal, norm(aRe, aIm)), zero), perDeterminant);
    const ratio = plus(mul(power, mulAdd(power, determinant, trace)), 1),
      inverseTrace = mul(add(r0, r1), perDeterminant);
    const uncancelled = mul(mul(power, mulAdd(power, diagonal, crossed)), perDeterminant);
    conditionEstimate = add(conditionEstimate, mulAdd(add(add(r0, r1), blur), inverseTrace, div(uncancelled, ratio)));
    set(band, Band.Trace, trace);
    set(band, Band.Determinant, determinant);
    set(band, Band.InverseTrace, inverseTrace);
    set(work, s, ratio);
  }
  setRate(link, Mode.None, sumOfLogs<V>(work, count));
  return conditionEstimate;
}

/** The eigenvalues of R⁻¹A. The lesser comes from their product, which cancels nothing. */
function writeWhitenedEigenvalues<V>(scratch: TwoPorts): void {
  const count = scratch.link.subbandCount,
    bands = scratch.bands,
    eigenvalues = scratch.eigenvalues;
  for (let s = 0; s < count; s++) {
    const half = times(at<V>(bandAt(bands, s), Band.Trace), 0.5),
      determinant = at<V>(bandAt(bands, s), Band.Determinant);
    const first = add(half, root(greater(sub(square(half), determinant), splat<V>(0))));
    set(eigenvalues, 2 * s, first);
    set(eigenvalues, 2 * s + 1, lesser(div(determinant, add(first, tiny<V>())), first));
  }
}

/**
 * The eigenvalues of A, and in the band's first vector b = λ₁ u₁* R⁻¹ u₁, the first mode's share of tr R⁻¹A. It follows from
 * tr R⁻¹A = λ₁x + λ₂y and tr R⁻¹ = x + y. As the eigenvalues meet, b is lost, but so is the difference of their powers.
 */
function writeOwnEigenvalues<V>(scratch: TwoPorts): void {
  const link = scratch.link,
    count = link.subbandCount,
    bands = scratch.bands,
    eigenvalues = scratch.eigenvalues;
  const zero = splat<V>(0),
    signal = splat<V>(link.signalGain);
  for (let s = 0; s < count; s++) {
    const band = bandAt(bands, s),
      a0 = mul(at<V>(band, 0), signal),
      a1 = mul(at<V>(band, 3), signal);
    const overlap = norm(mul(at<V>(band, 1), signal), mul(at<V>(band, 2), signal)),
      half = times(sub(a0, a1), 0.5);
    const reach = root(mulAdd(half, half, overlap)),
      first = add(times(add(a0, a1), 0.5), reach);
    const second = greater(div(sub(mul(a0, a1), overlap), add(first, tiny<V>())), zero),
      trace = at<V>(band, Band.Trace);
    const share = div(
      mul(first, mulSub(second, at<V>(band, Band.InverseTrace), trace)),
      add(add(reach, reach), tiny<V>()),
    );
    set(band, 0, lesser(greater(share, zero), trace));
    set(eigenvalues, 2 * s, first);
    set(eigenvalues, 2 * s + 1, second);
  }
}

function rateAsIfWhite<V>(scratch: TwoPorts, mode: i32): void {
  const link = scratch.link,
    count = link.subbandCount,
    bands = scratch.bands,
    work = scratch.work;
  writeWhiteGains<V>(work, link, scratch.eigenvalues, mode);
  waterfill<V>(work, 2 * count, count);
  for (let s = 0; s < count; s++) {
    const band = bandAt(bands, s),
      first = at<V>(work, 2 * s),
      second = at<V>(work, 2 * s + 1),
      share = at<V>(band, 0);
    const withSecond = mulAdd(first, at<V>(band, Band.Determinant), sub(at<V>(band, Band.Trace), share));
    set(work, s, mulAdd(second, withSecond, mulAdd(first, share, splat<V>(1))));
  }
  setRate(link, mode, sumOfLogs<V>(work, count));
}

/** Returns the sum of the sub-bands' condition estimates. */
export function rateTwoPorts<V>(scratch: TwoPorts, modes: i32, lastStage: Stage): V {
  const link = scratch.link,
    conditionEstimate = rateEqualPower<V>(scratch);
  if (lastStage < Stage.Eigenmodes) return conditionEstimate;
  if (hasMode(modes, Mode.Full)) {
    writeWhitenedEigenvalues<V>(scratch);
    if (lastStage >= Stage.Waterfilling)
      setRate(link, Mode.Full, waterfilledSum<V>(scratch.work, link, scratch.eigenvalues));
  }
  if (hasMode(modes, Mode.Lisit) || hasMode(modes, Mode.Visit)) writeOwnEigenvalues<V>(scratch);
  for (let mode = Mode.Lisit; mode <= Mode.Visit && lastStage >= Stage.Waterfilling; mode++)
    if (hasMode(modes, mode)) rateAsIfWhite<V>(scratch, mode);
  return conditionEstimate;
}
