// Elementary functions. Singles use minimax polynomials, and doubles use series.
import { COMPLEX_BYTES, im, norm, put, re } from './complex';
import {
  VECTOR_BYTES,
  add,
  affine,
  at,
  div,
  greater,
  ifLess,
  isDouble,
  lesser,
  magnitude,
  mul,
  mulAdd,
  mulSub,
  negated,
  plus,
  rounded,
  splat,
  square,
  sub,
  times,
  tiny,
  whereLess,
} from './lanes';

export const LOG2_10 = Math.LN10 / Math.LN2;

/** c0 + c1 x + c2 x² + c3 x³ + rest · x⁴, which chains into a polynomial of any degree. */
@inline function horner<V>(x: V, c0: f64, c1: f64, c2: f64, c3: f64, rest: V): V {
  return mulAdd(mulAdd(mulAdd(mulAdd(rest, x, splat<V>(c3)), x, splat<V>(c2)), x, splat<V>(c1)), x, splat<V>(c0));
}

/** Σ xᵏ / k!, to 14 terms. */
@inline function exponentialSeries<V>(x: V): V {
  const from12 = affine(1 / 479001600.0, 1 / 6227020800.0, x);
  const from8 = horner(x, 1 / 40320.0, 1 / 362880.0, 1 / 3628800.0, 1 / 39916800.0, from12);
  return horner(x, 1, 1, 1 / 2.0, 1 / 6.0, horner(x, 1 / 24.0, 1 / 120.0, 1 / 720.0, 1 / 5040.0, from8));
}

/** Σ xᵏ / (2k + 1) for k below 8, plus from8 · x⁸. The arctangent and the logarithm share this series. */
@inline function oddSeries<V>(x: V, from8: V): V {
  return horner(x, 1, 1 / 3.0, 1 / 5.0, 1 / 7.0, horner(x, 1 / 9.0, 1 / 11.0, 1 / 13.0, 1 / 15.0, from8));
}

/** The odd series to 18 terms. */
@inline function arctangentSeries<V>(x: V): V {
  const from12 = horner(x, 1 / 25.0, 1 / 27.0, 1 / 29.0, 1 / 31.0, affine(1 / 33.0, 1 / 35.0, x));
  return oddSeries(x, horner(x, 1 / 17.0, 1 / 19.0, 1 / 21.0, 1 / 23.0, from12));
}

/** The odd series to 11 terms. */
@inline function logarithmSeries<V>(x: V): V {
  return oddSeries(x, mulAdd(affine(1 / 19.0, 1 / 21.0, x), x, splat<V>(1 / 17.0)));
}


@inline export function cubic<V>(x: V, c0: f64, c1: f64, c2: f64, c3: f64): V {
  return mulAdd(mulAdd(affine(c2, c3, x), x, splat<V>(c1)), x, splat<V>(c0));
}


@inline function quartic<V>(x: V, c0: f64, c1: f64, c2: f64, c3: f64, c4: f64): V {
  return mulAdd(cubic(x, c1, c2, c3, c4), x, splat<V>(c0));
}

/** An angle in turns, brought within ±½. */
@inline export function wrapped<V>(turns: V): V {
  return sub(turns, rounded(turns));
}

/**
 * Two sides of a right triangle with half a wrapped angle. Only their ratio, the tangent, has to be right, so short
 * polynomials do: for singles a minimax fit within 2e-8 radians, and for doubles Lambert's continued fraction.
 */
@inline export function halfRise<V>(turns: V): V {
  const q = square(isDouble<V>() ? times(turns, Math.PI) : turns);
  if (isDouble<V>())
    return mul(
      times(turns, Math.PI),
      mulAdd(quartic(q, -1964187225, 64324260, -675675, 2145, -1), q, splat<V>(13749310575)),
    );
  else return mul(turns, mulAdd(plus(q, -10.033951), q, splat<V>(9.06490757)));
}


@inline export function halfRun<V>(turns: V): V {
  const q = square(isDouble<V>() ? times(turns, Math.PI) : turns);
  if (isDouble<V>()) return mulAdd(quartic(q, -6547290750, 413513100, -7567560, 45045, -66), q, splat<V>(13749310575));
  else return mulAdd(affine(-12.6866309, 4.57933382, q), q, splat<V>(2.8854494));
}

/** With this t, length · exp(j 2π turns) = (length − t · rise) + j t · run, by the double-angle rules. */
@inline export function doubling<V>(length: V, rise: V, run: V): V {
  return div(mul(add(length, length), rise), norm(rise, run));
}

/** Stores length · exp(j 2π turns), for a wrapped angle. */
@inline export function putPolar<V>(address: i32, length: V, turns: V): void {
  const rise = halfRise(turns),
    run = halfRun(turns),
    factor = doubling(length, rise, run);
  put(address, mulSub(factor, rise, length), mul(factor, run));
}

/**
 * Writes exp(j 2π scale · angle) for a row of angles. One pass would be a single long chain of dependent operations, of
 * which a processor overlaps only two or three. So this, like other loops over rays, takes passes with shorter chains.
 */
export function writePhasorRow<V>(out: i32, angles: i32, scale: V, count: i32): void {
  const end = out + count * COMPLEX_BYTES,
    one = splat<V>(1);
  writeHalfAngleRow(out, end, angles, scale, true);
  for (let entry = out; entry < end; entry += COMPLEX_BYTES) finishPolar(entry, one);
}

/** The first pass of `writePhasorRow`. Only angles that are known to scale to within ±½ turn may go without the wrap. */
@inline export function writeHalfAngleRow<V>(out: i32, end: i32, angles: i32, scale: V, wraps: bool): void {
  for (let entry = out, angle = angles; entry < end; entry += COMPLEX_BYTES, angle += VECTOR_BYTES) {
    const turns = mul(at<V>(angle), scale);
    putHalfAngle(entry, wraps ? wrapped(turns) : turns);
  }
}

/** The first half of `putPolar`. */
@inline export function putHalfAngle<V>(address: i32, turns: V): void {
  put(address, halfRise(turns), halfRun(turns));
}

/** The second half of `putPolar`. */
@inline export function finishPolar<V>(address: i32, length: V): void {
  const rise = re<V>(address),
    run = im<V>(address),
    factor = doubling(length, rise, run);
  put(address, mulSub(factor, rise, length), mul(factor, run));
}

/** Stores exp(j 2π turns). */
@inline export function putPhasor<V>(address: i32, turns: V): void {
  putPolar(address, splat<V>(1), wrapped(turns));
}


@inline export function cosTurns<V>(turns: V): V {
  const angle = wrapped(turns),
    rise = halfRise(angle);
  return mulSub(doubling(splat<V>(1), rise, halfRun(angle)), rise, splat<V>(1));
}

export function atan2Turns<V>(y: V, x: V): V {
  const zero = splat<V>(0),
    one = splat<V>(1),
    edge = splat<V>(Math.SQRT2 - 1);
  const rise = magnitude(y),
    run = magnitude(x);
  const tangent = div(lesser(rise, run), greater(greater(rise, run), tiny<V>()));
  // Above tan(π/8), measure from π/4.
  const reduced = whereLess(edge, tangent, div(sub(tangent, one), add(tangent, one)), tangent);
  const ratio = isDouble<V>()
    ? times(arctangentSeries(negated(square(reduced))), 0.5 / Math.PI)
    : quartic(square(reduced), 0.15915494, -0.0530507757, 0.0317897219, -0.0220403668, 0.0126940334);
  const inOctant = mulAdd(reduced, ratio, ifLess(edge, tangent, splat<V>(0.125)));
  const inQuadrant = whereLess(run, rise, sub(splat<V>(0.25), inOctant), inOctant);
  const inHalf = whereLess(x, zero, sub(splat<V>(0.5), inQuadrant), inQuadrant);
  return whereLess(y, zero, negated(inHalf), inHalf);
}

/** Moves the lowest bits of a number into its exponent. */
@inline function asExponent<V>(x: V): V {
  if (isVector<V>()) return isDouble<V>() ? i64x2.shl(x, 52) : i32x4.shl(x, 23);
  else if (isDouble<V>()) return reinterpret<f64>(reinterpret<i64>(x) << 52);
  else return reinterpret<f32>(reinterpret<i32>(x) << 23);
}

/** 2ˣ for x within ±½, as three pairs of terms, whose chains of operations are shorter than one of Horner's. */
@inline function singleExp2<V>(x: V): V {
  const squared = square(x),
    upper = mulAdd(affine(0.00967603192, 0.00133908634, x), squared, affine(0.240221075, 0.0555035711, x));
  return mulAdd(upper, squared, affine(1.00000008, 0.693147188, x));
}

/** 2ˣ, for x within ±126. */
@inline export function exp2Within<V>(x: V): V {
  // Adding this rounds x, and leaves it with the exponent's bias in the lowest bits.
  const shift = splat<V>(isDouble<V>() ? 6755399441055744.0 + 1023 : 12582912.0 + 127);
  const shifted = add(x, shift);
  const rest = sub(x, sub(shifted, shift));
  const power = isDouble<V>() ? exponentialSeries(times(rest, Math.LN2)) : singleExp2(rest);
  return mul(power, asExponent(shifted));
}

export function exp2<V>(x: V): V {
  const limit = isDouble<V>() ? 1000 : 126;
  return exp2Within(lesser(greater(x, splat<V>(-limit)), splat<V>(limit)));
}


@inline export function exp<V>(x: V): V {
  return exp2(times(x, Math.LOG2E));
}


@inline export function pow10<V>(x: V): V {
  return exp2(times(x, LOG2_10));
}

/** The m of a positive number m · 2ᵉ, where m is from 1 to 2. */
@inline function mantissaOf<V>(x: V): V {
  if (isVector<V>()) return v128.or(v128.andnot(x, splat<v128>(-Infinity)), splat<v128>(1));
  else if (isDouble<V>()) return reinterpret<f64>((reinterpret<i64>(x) & 0xfffffffffffff) | 0x3ff0000000000000);
  else return reinterpret<f32>((reinterpret<i32>(x) & 0x7fffff) | 0x3f800000);
}

/** The e of a positive number m · 2ᵉ. */
@inline function exponentOf<V>(x: V): V {
  if (isVector<V>()) {
    const unitStep = isDouble<V>() ? 4503599627370496.0 : 8388608.0;
    const biased = v128.or(isDouble<V>() ? i64x2.shr_u(x, 52) : i32x4.shr_u(x, 23), splat<v128>(unitStep));
    return plus<v128>(biased, -unitStep - (isDouble<V>() ? 1023 : 127));
  } else if (isDouble<V>()) return <f64>(<i32>(reinterpret<i64>(x) >>> 52) - 1023);
  else return <f32>((reinterpret<i32>(x) >>> 23) - 127);
}


@inline function log2Inline<V>(x: V): V {
  const one = splat<V>(1),
    mantissa = mantissaOf(x);
  const halved = ifLess(splat<V>(Math.SQRT2), mantissa, one);
  const centre = add(one, halved);
  const ratio = div(sub(mantissa, centre), add(mantissa, centre));
  const slope = isDouble<V>()
    ? times(logarithmSeries(square(ratio)), 2 * Math.LOG2E)
    : cubic(square(ratio), 2.88539008, 0.961798853, 0.576713603, 0.431760722);
  return mulAdd(ratio, slope, add(exponentOf(x), halved));
}

export function log2<V>(x: V): V {
  return log2Inline(x);
}


@inline export function ln<V>(x: V): V {
  return times(log2Inline(x), Math.LN2);
}


@inline export function log10<V>(x: V): V {
  return times(log2(x), 1 / LOG2_10);
}

/** Σ log₂ of a row of positive numbers, by one logarithm of their product, whose exponent is kept apart. */
export function sumOfLogs<V>(row: i32, count: i32): V {
  let mantissa = splat<V>(1),
    exponent = splat<V>(0);
  for (let index = 0; index < count; index++) {
    const product = mul(mantissa, at<V>(row, index));
    mantissa = mantissaOf(product);
    exponent = add(exponent, exponentOf(product));
  }
  return add(exponent, log2(mantissa));
}
