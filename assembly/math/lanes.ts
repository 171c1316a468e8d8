// Arithmetic on V, a vector that holds one number for each of several independent links, its lanes. V is v128, or f32 or
// f64 for a single lane. In memory every V takes VECTOR_BYTES, so that all precisions have the same layout.

// asconfig.json sets four constants. LANES is the number of singles in a vector: 4 in WebAssembly, and more in the
// builds that are translated to C, where v128 stands for the processor's own vector. DOUBLE makes a v128 two doubles.
// COUNT counts operations, for the benchmark, and NATIVE marks the builds that are translated.

export const VECTOR_BYTES = 4 * LANES;

let operations: f64 = 0;

/** Additions and multiplications of whole vectors so far, in the build that counts them. */
export function countedOperations(): f64 {
  return operations;
}


@inline function counted(count: i32): void {
  if (COUNT) operations += count;
}


@inline export function isDouble<V>(): bool {
  return isVector<V>() ? DOUBLE != 0 : sizeof<V>() == 8;
}


@inline export function lanes<V>(): i32 {
  return isVector<V>() ? (DOUBLE ? 2 : LANES) : 1;
}

/** Small enough to stand for zero, large enough to divide by. */
@inline export function tiny<V>(): V {
  return splat<V>(isDouble<V>() ? 1e-290 : 1e-30);
}

/** The same value in every lane. */
@inline export function splat<V>(value: f64): V {
  if (!isVector<V>()) return <V>value;
  else if (DOUBLE) return f64x2.splat(value);
  else return f32x4.splat(<f32>value);
}

/** A row is the address of vectors that follow each other. */
@inline export function at<V>(row: i32, index: i32 = 0): V {
  return load<V>(row + index * VECTOR_BYTES);
}


@inline export function set<V>(row: i32, index: i32, value: V): void {
  store<V>(row + index * VECTOR_BYTES, value);
}

export function fill<V>(row: i32, count: i32, value: V): void {
  for (let index = 0; index < count; index++) set(row, index, value);
}


@inline export function copy<V>(to: i32, from: i32, count: i32): void {
  for (let index = 0; index < count; index++) set(to, index, at<V>(from, index));
}


@inline export function laneAt<V>(vector: i32, lane: i32): f64 {
  return isDouble<V>() ? load<f64>(vector + 8 * lane) : <f64>load<f32>(vector + 4 * lane);
}


@inline export function setLane<V>(vector: i32, lane: i32, value: f64): void {
  if (isDouble<V>()) store<f64>(vector + 8 * lane, value);
  else store<f32>(vector + 4 * lane, <f32>value);
}


@inline export function add<V>(a: V, b: V): V {
  counted(1);
  if (isVector<V>()) return DOUBLE ? f64x2.add(a, b) : f32x4.add(a, b);
  else return a + b;
}


@inline export function sub<V>(a: V, b: V): V {
  counted(1);
  if (isVector<V>()) return DOUBLE ? f64x2.sub(a, b) : f32x4.sub(a, b);
  else return a - b;
}


@inline export function mul<V>(a: V, b: V): V {
  counted(1);
  if (isVector<V>()) return DOUBLE ? f64x2.mul(a, b) : f32x4.mul(a, b);
  else return a * b;
}


@inline export function div<V>(a: V, b: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.div(a, b) : f32x4.div(a, b);
  else return a / b;
}

/** a b + c */
@inline export function mulAdd<V>(a: V, b: V, c: V): V {
  if (ASC_FEATURE_RELAXED_SIMD && isVector<V>() && !DOUBLE) return f32x4.relaxed_madd(a, b, c);
  else return add(mul(a, b), c);
}

/** c − a b */
@inline export function mulSub<V>(a: V, b: V, c: V): V {
  if (ASC_FEATURE_RELAXED_SIMD && isVector<V>() && !DOUBLE) return f32x4.relaxed_nmadd(a, b, c);
  else return sub(c, mul(a, b));
}


@inline export function times<V>(a: V, factor: f64): V {
  return mul(a, splat<V>(factor));
}


@inline export function plus<V>(a: V, term: f64): V {
  return add(a, splat<V>(term));
}

/** intercept + slope x */
@inline export function affine<V>(intercept: f64, slope: f64, x: V): V {
  return mulAdd(x, splat<V>(slope), splat<V>(intercept));
}


@inline export function square<V>(a: V): V {
  return mul(a, a);
}


@inline export function inverse<V>(a: V): V {
  return div(splat<V>(1), a);
}


@inline export function negated<V>(a: V): V {
  return sub(splat<V>(0), a);
}


@inline export function root<V>(a: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.sqrt(a) : f32x4.sqrt(a);
  else return sqrt<V>(a);
}


@inline export function magnitude<V>(a: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.abs(a) : f32x4.abs(a);
  else return abs<V>(a);
}


@inline export function rounded<V>(a: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.nearest(a) : f32x4.nearest(a);
  else return nearest<V>(a);
}


@inline export function floored<V>(a: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.floor(a) : f32x4.floor(a);
  else return floor<V>(a);
}

/** Like `greater`, it gives `a` if either is NaN. */
@inline export function lesser<V>(a: V, b: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.pmin(a, b) : f32x4.pmin(a, b);
  else return b < a ? b : a;
}


@inline export function greater<V>(a: V, b: V): V {
  if (isVector<V>()) return DOUBLE ? f64x2.pmax(a, b) : f32x4.pmax(a, b);
  else return a < b ? b : a;
}


@inline function lessMask(a: v128, b: v128): v128 {
  return DOUBLE ? f64x2.lt(a, b) : f32x4.lt(a, b);
}

/** a < b ? yes : no */
@inline export function whereLess<V>(a: V, b: V, yes: V, no: V): V {
  if (isVector<V>()) return v128.bitselect(yes, no, lessMask(a, b));
  else return a < b ? yes : no;
}

/** a < b ? yes : 0 */
@inline export function ifLess<V>(a: V, b: V, yes: V): V {
  if (isVector<V>()) return v128.and(yes, lessMask(a, b));
  else return a < b ? yes : <V>0;
}

/** A flag, which is 1 where a < b and 0 elsewhere. */
@inline export function isLess<V>(a: V, b: V): V {
  return ifLess(a, b, splat<V>(1));
}

/** The flag of a = b, for whole numbers. */
@inline export function isSame<V>(a: V, b: V): V {
  return isLess(magnitude(sub(a, b)), splat<V>(0.5));
}


@inline export function not<V>(flag: V): V {
  return sub(splat<V>(1), flag);
}


@inline export function where<V>(flag: V, yes: V, no: V): V {
  return whereLess(splat<V>(0), flag, yes, no);
}

/** A bit for each lane in which a < b. */
@inline export function lanesLess<V>(a: V, b: V): i32 {
  if (isVector<V>()) return DOUBLE ? i64x2.bitmask(lessMask(a, b)) : i32x4.bitmask(lessMask(a, b));
  else return <i32>(a < b);
}

/** Whether a flag is set in any lane. */
@inline export function anywhere<V>(flag: V): bool {
  return lanesLess(splat<V>(0), flag) != 0;
}

export function sumOf<V>(row: i32, count: i32): V {
  let total = splat<V>(0);
  for (let index = 0; index < count; index++) total = add(total, at<V>(row, index));
  return total;
}

export function leastOf<V>(row: i32, count: i32): V {
  let least = at<V>(row);
  for (let index = 1; index < count; index++) least = lesser(least, at<V>(row, index));
  return least;
}

export function greatestOf<V>(row: i32, count: i32): V {
  let greatest = at<V>(row);
  for (let index = 1; index < count; index++) greatest = greater(greatest, at<V>(row, index));
  return greatest;
}

export function scaleRow<V>(to: i32, from: i32, count: i32, factor: V): void {
  for (let index = 0; index < count; index++) set(to, index, mul(at<V>(from, index), factor));
}

/** The flag of a value above the best so far by more than a double's rounding. Of equals, the earlier stays the best. */
@inline export function beats<V>(value: V, best: V): V {
  return isLess(times(best, 1 + 1e-12), value);
}

/** Whether a flag is set in every lane. */
@inline export function everywhere<V>(flag: V): bool {
  return !anywhere(not(flag));
}
