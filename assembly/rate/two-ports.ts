// The four modes in closed form, for two receive ports. With A = H H*, everything follows from the traces and
// determinants of A, R and R⁻¹A: det(I + p R⁻¹A) = 1 + p tr R⁻¹A + p² det A / det R.
import { Mode, Stage } from '../../src/kernel/layout';
import { COMPLEX, norm } from '../math/complex';
import { sumOfLogs } from '../math/functions';
import {
  SLOT,
  add,
  all,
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
  square,
  sub,
  times,
  tiny,
} from '../math/lanes';
import { gram } from '../math/products';
import { take } from '../memory';
import { channelAt, interferenceAt, subbands, tx } from '../spectrum/subbands';
import { gain, interferenceGain, leastPivot, meanWhiteLevel, noise, setRate, wants } from './link';
import { waterfill, waterfilledSum, writeWhiteGains } from './waterfill';

/** The slots of a sub-band. It begins with A, packed. */
enum Band {
  Trace = 4,
  Determinant,
  InverseTrace,
  Size,
}

let bands = 0;
/** Two slots a sub-band. */
let eigenvalues = 0;
let work = 0;

export function placeTwoPorts(): void {
  bands = take(subbands, Band.Size * SLOT);
  eigenvalues = take(2 * subbands, SLOT);
  work = take(2 * subbands, SLOT);
}


@inline function bandAt(subband: i32): i32 {
  return bands + subband * Band.Size * SLOT;
}

/** Rates equal power, and leaves tr R⁻¹A, det R⁻¹A and tr R⁻¹ in each band. Returns the strain, as `cholesky` does. */
function rateEqualPower<V>(): V {
  const zero = all<V>(0),
    power = all<V>(1.0 / tx),
    signal = all<V>(gain),
    scale = all<V>(interferenceGain),
    floor = all<V>(noise);
  const blur = meanWhiteLevel<V>(),
    least = square(leastPivot<V>());
  let strain = zero;
  for (let s = 0; s < subbands; s++) gram<V>(bandAt(s), channelAt(s), 2, tx * COMPLEX, tx, false);
  for (let s = 0; s < subbands; s++) {
    const band = bandAt(s),
      given = interferenceAt(s);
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
    strain = add(strain, mulAdd(add(add(r0, r1), blur), inverseTrace, div(uncancelled, ratio)));
    set(band, Band.Trace, trace);
    set(band, Band.Determinant, determinant);
    set(band, Band.InverseTrace, inverseTrace);
    set(work, s, ratio);
  }
  setRate(Mode.None, sumOfLogs<V>(work, subbands));
  return strain;
}

/** The eigenvalues of R⁻¹A. The lesser comes from their product, which cancels nothing. */
function writeWhitenedEigenvalues<V>(): void {
  for (let s = 0; s < subbands; s++) {
    const half = times(at<V>(bandAt(s), Band.Trace), 0.5),
      determinant = at<V>(bandAt(s), Band.Determinant);
    const first = add(half, root(greater(sub(square(half), determinant), all<V>(0))));
    set(eigenvalues, 2 * s, first);
    set(eigenvalues, 2 * s + 1, lesser(div(determinant, add(first, tiny<V>())), first));
  }
}

/**
 * The eigenvalues of A, and in the band's first slot b = λ₁ u₁* R⁻¹ u₁, the first mode's share of tr R⁻¹A. It follows from
 * tr R⁻¹A = λ₁x + λ₂y and tr R⁻¹ = x + y. As the eigenvalues meet, b is lost, but so is the difference of their powers.
 */
function writeOwnEigenvalues<V>(): void {
  const zero = all<V>(0),
    signal = all<V>(gain);
  for (let s = 0; s < subbands; s++) {
    const band = bandAt(s),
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

function rateAsIfWhite<V>(mode: i32): void {
  writeWhiteGains<V>(work, eigenvalues, mode);
  waterfill<V>(work, 2 * subbands, subbands);
  for (let s = 0; s < subbands; s++) {
    const band = bandAt(s),
      first = at<V>(work, 2 * s),
      second = at<V>(work, 2 * s + 1),
      share = at<V>(band, 0);
    const withSecond = mulAdd(first, at<V>(band, Band.Determinant), sub(at<V>(band, Band.Trace), share));
    set(work, s, mulAdd(second, withSecond, mulAdd(first, share, all<V>(1))));
  }
  setRate(mode, sumOfLogs<V>(work, subbands));
}

/** Returns the strain. */
export function rateTwoPorts<V>(modes: i32, lastStage: i32): V {
  const strain = rateEqualPower<V>();
  if (lastStage < Stage.Eigenmodes) return strain;
  if (wants(modes, Mode.Full)) {
    writeWhitenedEigenvalues<V>();
    if (lastStage >= Stage.Waterfilling) setRate(Mode.Full, waterfilledSum<V>(work, eigenvalues));
  }
  if (wants(modes, Mode.Lisit) || wants(modes, Mode.Visit)) writeOwnEigenvalues<V>();
  for (let mode = Mode.Lisit; mode <= Mode.Visit && lastStage >= Stage.Waterfilling; mode++)
    if (wants(modes, mode)) rateAsIfWhite<V>(mode);
  return strain;
}
