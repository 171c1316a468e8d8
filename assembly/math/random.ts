// The random numbers of src/math/random.ts. A stream is two vectors of keys, with one 32-bit word for each lane.
import { List } from '../list';
import { cubic, ln, putPolar } from './functions';
import {
  VECTOR_BYTES,
  affine,
  at,
  div,
  isDouble,
  lanes,
  magnitude,
  mul,
  mulAdd,
  mulSub,
  negated,
  plus,
  root,
  set,
  splat,
  sub,
  whereLess,
} from './lanes';

export const STREAM_BYTES = 2 * VECTOR_BYTES;

const GOLDEN = <i32>0x9e3779b9;
const FIRST_MIXER = 0x21f0aaad;
const SECOND_MIXER = 0x735a2d97;


@inline function mix(first: i32, second: i32, counter: i32): i32 {
  let x = counter * GOLDEN + first;
  x = ((x ^ (x >>> 16)) * FIRST_MIXER) ^ second;
  return (x ^ (x >>> 15)) * SECOND_MIXER;
}


@inline function foldedLanes(x: v128, shift: i32): v128 {
  return v128.xor(x, i32x4.shr_u(x, shift));
}


@inline function countedLanes(first: v128, counter: i32): v128 {
  return i32x4.add(i32x4.splat(counter * GOLDEN), first);
}


@inline function mixCounted(counted: v128, second: v128): v128 {
  const once = v128.xor(i32x4.mul(foldedLanes(counted, 16), i32x4.splat(FIRST_MIXER)), second);
  return i32x4.mul(foldedLanes(once, 15), i32x4.splat(SECOND_MIXER));
}


@inline function mixLanes(first: v128, second: v128, counter: i32): v128 {
  return mixCounted(countedLanes(first, counter), second);
}


@inline function bits(stream: i32, index: i32): i32 {
  return mix(load<i32>(stream), load<i32>(stream, VECTOR_BYTES), index);
}


@inline function laneBits(stream: i32, index: i32): v128 {
  return mixLanes(load<v128>(stream), load<v128>(stream, VECTOR_BYTES), index);
}

/** Derives the stream numbered `index` from a stream. The two may be at the same address. */
export function fork<V>(child: i32, stream: i32, index: i32): void {
  if (isVector<V>()) {
    const first = load<v128>(stream),
      second = load<v128>(stream, VECTOR_BYTES);
    store<v128>(child, foldedLanes(mixLanes(second, first, index), 15));
    store<v128>(child, foldedLanes(mixLanes(v128.not(first), v128.not(second), index), 15), VECTOR_BYTES);
  } else {
    const first = load<i32>(stream),
      second = load<i32>(stream, VECTOR_BYTES);
    const one = mix(second, first, index),
      other = mix(~first, ~second, index);
    store<i32>(child, one ^ (one >>> 15));
    store<i32>(child, other ^ (other >>> 15), VECTOR_BYTES);
  }
}

/** The top 23 bits, as a number within ±½. They go under the exponent of 1 to make one from 1 to 2. */
@inline function centredLanes(words: v128): v128 {
  const single = v128.or(i32x4.shr_u(words, 9), f32x4.splat(1));
  return plus(plus(isDouble<v128>() ? f64x2.promote_low_f32x4(single) : single, -1.5), 0.5 / 8388608.0);
}


@inline function centredWord(word: i32): f64 {
  return (<f64>(word >>> 9) + 0.5) / 8388608.0 - 0.5;
}

/** Uniform within ±½. */
@inline export function centred<V>(stream: i32, index: i32): V {
  if (isVector<V>()) return centredLanes(laneBits(stream, index));
  else return <V>centredWord(bits(stream, index));
}

/** Writes `count` numbers of `centred`, `stride` bytes apart, whose indices start at `index` and rise by `step`. */
export function fillCentred<V>(out: i32, stride: i32, count: i32, stream: i32, index: i32, step: i32): void {
  const end = out + count * stride;
  if (isVector<V>()) {
    const second = load<v128>(stream, VECTOR_BYTES),
      rise = i32x4.splat(step * GOLDEN);
    for (
      let counted = countedLanes(load<v128>(stream), index);
      out < end;
      out += stride, counted = i32x4.add(counted, rise)
    )
      set(out, 0, centredLanes(mixCounted(counted, second)));
  } else for (; out < end; out += stride, index += step) set(out, 0, centred<V>(stream, index));
}

export function uniform<V>(stream: i32, index: i32): V {
  return plus(centred<V>(stream, index), 0.5);
}

/** −ln of the probability beyond ½ + q, on its own side. */
@inline function tailDepth<V>(q: V): V {
  return negated(ln(sub(splat<V>(0.5), magnitude(q))));
}

/** The normal quantile of ½ + q, given its `tailDepth` (Wichura's PPND7). */
@inline function quantileAt<V>(q: V, depth: V): V {
  const inner = mulSub(q, q, splat<V>(0.180625)),
    outer = plus(root(depth), -1.6),
    edge = splat<V>(0.425),
    size = magnitude(q);
  const tail = cubic(outer, 1.4234372777, 2.75681539, 1.3067284816, 0.17023821103);
  const above = whereLess(
    edge,
    size,
    whereLess(q, splat<V>(0), negated(tail), tail),
    mul(q, cubic(inner, 3.3871327179, 50.434271938, 159.29113202, 59.10937472)),
  );
  const below = whereLess(
    edge,
    size,
    mulAdd(affine(0.7370016425, 0.12021132975, outer), outer, splat<V>(1)),
    cubic(inner, 1, 17.895169469, 78.757757664, 67.1875636),
  );
  return div(above, below);
}

export function normalQuantile<V>(q: V): V {
  return quantileAt(q, tailDepth(q));
}

/** Writes a row of `count` numbers of `normal`, whose indices start at `index` and rise by `step`. It needs as much scratch. */
export function fillNormals<V>(out: i32, scratch: i32, count: i32, stream: i32, index: i32, step: i32): void {
  fillCentred<V>(out, VECTOR_BYTES, count, stream, index, step);
  for (let k = 0; k < count; k++) set(scratch, k, tailDepth(at<V>(out, k)));
  for (let k = 0; k < count; k++) set(out, k, quantileAt(at<V>(out, k), at<V>(scratch, k)));
}

export function normal<V>(stream: i32, index: i32): V {
  return normalQuantile(centred<V>(stream, index));
}

/** Uniform within ±½, and moved on round that range by `step` for each count. `counts` has a 32-bit word a lane. */
export function centredInSequence<V>(stream: i32, index: i32, counts: i32, step: i32): V {
  if (isVector<V>())
    return centredLanes(i32x4.add(laneBits(stream, index), i32x4.mul(load<v128>(counts), i32x4.splat(step))));
  else return <V>centredWord(bits(stream, index) + load<i32>(counts) * step);
}

/** Stores a complex normal of unit power. It takes two numbers. */
@inline export function putGaussian<V>(address: i32, stream: i32, index: i32): void {
  putPolar(address, root(negated(ln(uniform<V>(stream, index)))), centred<V>(stream, index + 1));
}

/** Moves one lane's number from `place` to `last`, and puts `value` there. Integers keep it out of the vector registers. */
@inline function insertInLane<V>(last: i32, place: i32, value: f64, lane: i32): void {
  if (isDouble<V>()) {
    store<i64>(last + 8 * lane, load<i64>(place + 8 * lane));
    store<i64>(place + 8 * lane, reinterpret<i64>(value));
  } else {
    store<i32>(last + 4 * lane, load<i32>(place + 4 * lane));
    store<i32>(place + 4 * lane, reinterpret<i32>(<f32>value));
  }
}

/**
 * Fills a row with `length` values of a list, from its entry `first` on, in an order of each lane's own (the inside-out
 * shuffle of Fisher and Yates). `places` is scratch for as many vectors.
 */
export function shuffle<V>(
  row: i32,
  values: List<f64>,
  first: i32,
  length: i32,
  stream: i32,
  firstDraw: i32,
  places: i32,
): void {
  for (let count = 0; count < length; count++) {
    if (isVector<V>()) {
      const scaled = i32x4.mul(i32x4.shr_u(laneBits(stream, firstDraw + count), 8), i32x4.splat(count + 1));
      set(places, count, i32x4.add(i32x4.shl(i32x4.shr_u(scaled, 24), ctz<i32>(VECTOR_BYTES)), i32x4.splat(row)));
    } else set(places, count, row + (((bits(stream, firstDraw + count) >>> 8) * (count + 1)) >>> 24) * VECTOR_BYTES);
  }
  for (let count = 0, last = row; count < length; count++, last += VECTOR_BYTES, places += VECTOR_BYTES) {
    const value = values[first + count];
    // The lanes are written out four at a time, since WebAssembly engines do not unroll a loop.
    for (let lane = 0; lane < lanes<V>(); lane += 4) {
      insertInLane<V>(last, load<i32>(places + 4 * lane), value, lane);
      if (lanes<V>() > 1) insertInLane<V>(last, load<i32>(places + 4 * lane, 4), value, lane + 1);
      if (lanes<V>() > 2) insertInLane<V>(last, load<i32>(places + 4 * lane, 8), value, lane + 2);
      if (lanes<V>() > 2) insertInLane<V>(last, load<i32>(places + 4 * lane, 12), value, lane + 3);
    }
  }
}
