// The random numbers of src/reference/random.ts. A stream is two slots of keys, with one 32-bit word for each lane.
import { Field } from '../../src/kernel/layout';
import { cubic, ln, putPolar } from './functions';
import {
  SLOT,
  all,
  div,
  isDouble,
  line,
  magnitude,
  mul,
  mulAdd,
  mulSub,
  negated,
  plus,
  root,
  sub,
  whereLess,
} from './lanes';

export const STREAM = 2 * SLOT;

const GOLDEN = <i32>0x9e3779b9;
const FIRST_MIXER = 0x21f0aaad;
const SECOND_MIXER = 0x735a2d97;


@inline export function mix(first: i32, second: i32, counter: i32): i32 {
  let x = counter * GOLDEN + first;
  x = ((x ^ (x >>> 16)) * FIRST_MIXER) ^ second;
  return (x ^ (x >>> 15)) * SECOND_MIXER;
}


@inline function foldedLanes(x: v128, shift: i32): v128 {
  return v128.xor(x, i32x4.shr_u(x, shift));
}


@inline function mixLanes(first: v128, second: v128, counter: i32): v128 {
  const x = foldedLanes(i32x4.add(i32x4.splat(counter * GOLDEN), first), 16);
  return i32x4.mul(
    foldedLanes(v128.xor(i32x4.mul(x, i32x4.splat(FIRST_MIXER)), second), 15),
    i32x4.splat(SECOND_MIXER),
  );
}


@inline export function bits(stream: i32, index: i32): i32 {
  return mix(load<i32>(stream), load<i32>(stream, SLOT), index);
}


@inline function laneBits(stream: i32, index: i32): v128 {
  return mixLanes(load<v128>(stream), load<v128>(stream, SLOT), index);
}

export function fork<V>(child: i32, stream: i32, index: i32): void {
  if (isVector<V>()) {
    const first = load<v128>(stream),
      second = load<v128>(stream, SLOT);
    store<v128>(child, foldedLanes(mixLanes(second, first, index), 15));
    store<v128>(child, foldedLanes(mixLanes(v128.not(first), v128.not(second), index), 15), SLOT);
  } else {
    const first = load<i32>(stream),
      second = load<i32>(stream, SLOT);
    const one = mix(second, first, index),
      other = mix(~first, ~second, index);
    store<i32>(child, one ^ (one >>> 15));
    store<i32>(child, other ^ (other >>> 15), SLOT);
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

export function uniform<V>(stream: i32, index: i32): V {
  return plus(centred<V>(stream, index), 0.5);
}

/** The normal quantile of ½ + q (Wichura's PPND7). */
function quantile<V>(q: V): V {
  const inner = mulSub(q, q, all<V>(0.180625));
  const central = div(
    mul(q, cubic(inner, 3.3871327179, 50.434271938, 159.29113202, 59.10937472)),
    cubic(inner, 1, 17.895169469, 78.757757664, 67.1875636),
  );
  const outer = plus(root(negated(ln(sub(all<V>(0.5), magnitude(q))))), -1.6);
  const tail = div(
    cubic(outer, 1.4234372777, 2.75681539, 1.3067284816, 0.17023821103),
    mulAdd(line(0.7370016425, 0.12021132975, outer), outer, all<V>(1)),
  );
  return whereLess(all<V>(0.425), magnitude(q), whereLess(q, all<V>(0), negated(tail), tail), central);
}

export function normal<V>(stream: i32, index: i32): V {
  return quantile(centred<V>(stream, index));
}

/** A normal whose quantile moves on by `step` with each count. `counts` is a slot of words. */
export function steppedNormal<V>(stream: i32, index: i32, counts: i32, step: i32): V {
  if (isVector<V>()) {
    return quantile(centredLanes(i32x4.add(laneBits(stream, index), i32x4.mul(load<v128>(counts), i32x4.splat(step)))));
  } else return quantile(<V>centredWord(bits(stream, index) + load<i32>(counts) * step));
}

/** Stores a complex normal of unit power. It takes two numbers. */
@inline export function putGaussian<V>(address: i32, stream: i32, index: i32): void {
  putPolar(address, root(negated(ln(uniform<V>(stream, index)))), centred<V>(stream, index + 1));
}

/** One step of the shuffle, in one lane. It moves bits, so that they stay out of the vector registers. */
@inline function insert<V>(last: i32, place: i32, field: i32, lane: i32): void {
  if (isDouble<V>()) {
    store<i64>(last + 8 * lane, load<i64>(place + 8 * lane));
    store<i64>(place + 8 * lane, load<i64>(field));
  } else {
    store<i32>(last + 4 * lane, load<i32>(place + 4 * lane));
    store<i32>(place + 4 * lane, load<i32>(field, Field.Single));
  }
}

/** Fills a row with a table's values, in an order of each lane's own. */
export function shuffle<V>(row: i32, table: i32, length: i32, stream: i32, firstIndex: i32): void {
  for (let count = 0; count < length; count++) {
    const field = table + count * Field.Bytes,
      last = row + count * SLOT;
    if (isVector<V>()) {
      const scaled = i32x4.mul(i32x4.shr_u(laneBits(stream, firstIndex + count), 8), i32x4.splat(count + 1));
      const places = i32x4.shl(i32x4.shr_u(scaled, 24), 4);
      insert<V>(last, row + i32x4.extract_lane(places, 0), field, 0);
      insert<V>(last, row + i32x4.extract_lane(places, 1), field, 1);
      if (isDouble<V>()) continue;
      insert<V>(last, row + i32x4.extract_lane(places, 2), field, 2);
      insert<V>(last, row + i32x4.extract_lane(places, 3), field, 3);
    } else insert<V>(last, row + (((bits(stream, firstIndex + count) >>> 8) * (count + 1)) >>> 24) * SLOT, field, 0);
  }
}
