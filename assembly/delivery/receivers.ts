// The SINR of each stream after a receiver, and the rate that follows. Its twin is src/reference/receivers.ts.
import { Delivery, Receiver } from '../../src/kernel/layout';
import { COMPLEX, normAt, sumOfNorms } from '../math/complex';
import { log2, sumOfLogs } from '../math/functions';
import { BLOCK, addToDiagonal, cholesky, diagonalAt, invertLower, placeCholesky, solveLower } from '../math/hermitian';
import {
  SLOT,
  add,
  all,
  at,
  copy,
  div,
  greater,
  ifLess,
  inverse,
  lesser,
  line,
  mul,
  plus,
  root,
  scaleRow,
  set,
  square,
  tiny,
} from '../math/lanes';
import { gram, innerProducts, packed } from '../math/products';
import { real, spread, take, whole } from '../memory';
import { ports } from '../rate/link';
import { beamBytes } from './views';

/** MOST_NOISE_RISE of src/model/delivery.ts. */
const MOST_NOISE_RISE = 1e10;

/** What `rateStreams` reads: for each of a block of sub-bands, each stream's beam at its power. */
export let streamBeams = 0;
/** For each of those streams. */
export let sinrs = 0;
let grams = 0;
let pivots = 0;
let inverseRows = 0;
let noiseRows = 0;
let halfSolved = 0;

export function placeReceivers(layers: i32): void {
  streamBeams = take(BLOCK * layers, beamBytes);
  sinrs = take(BLOCK * layers, SLOT);
  grams = take(BLOCK, layers * layers * SLOT);
  pivots = take(BLOCK * layers, SLOT);
  inverseRows = take(layers * layers, COMPLEX);
  noiseRows = take(layers * ports, COMPLEX);
  halfSolved = take(layers * ports, COMPLEX);
  placeCholesky(max(layers, ports));
}


@inline function gramAt(k: i32, layers: i32): i32 {
  return grams + k * layers * layers * SLOT;
}


@inline function beamAt(k: i32, layers: i32, layer: i32): i32 {
  return streamBeams + (k * layers + layer) * beamBytes;
}

/** With W the Gram matrix, 1 + SINR is a pivot of I + W under cancellation, and 1 / (I + W)⁻¹ₖₖ without. */
function rejectInterference<V>(count: i32, layers: i32, cancelling: bool): V {
  const one = all<V>(1);
  for (let k = 0; k < count; k++) for (let i = 0; i < layers; i++) addToDiagonal(gramAt(k, layers), i, one);
  const strain = cholesky(grams, count, layers, sinrs, one, all<V>(0));
  for (let k = 0; k < count && !cancelling; k++) {
    invertLower<V>(inverseRows, gramAt(k, layers), layers);
    for (let i = 0; i < layers; i++)
      set(sinrs, k * layers + i, inverse(sumOfNorms<V>(inverseRows + (i * layers + i) * COMPLEX, layers - i)));
  }
  for (let index = 0; index < count * layers; index++)
    set(sinrs, index, greater(plus(at<V>(sinrs, index), -1), all<V>(0)));
  return strain;
}

/**
 * With K the Gram matrix and N the coloured beams, stream k's noise is the squared length of row k of K⁻¹N. The beams
 * are first brought to unit length, with their powers left in `sinrs`.
 */
function forceZeros<V>(count: i32, layers: i32): V {
  const width = beamBytes / SLOT,
    bytes = ports * COMPLEX;
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < layers; i++) {
      const beam = beamAt(k, layers, i),
        power = sumOfNorms<V>(beam, ports);
      set(sinrs, k * layers + i, power);
      scaleRow(beam, beam, width, inverse(root(add(power, tiny<V>()))));
    }
    gram<V>(gramAt(k, layers), beamAt(k, layers, 0), layers, beamBytes, ports, false);
    for (let i = 0; i < layers; i++) set(packed(gramAt(k, layers), i, i), 0, all<V>(1));
  }
  const strain = cholesky(grams, count, layers, pivots, all<V>(0.01 / MOST_NOISE_RISE), all<V>(0));
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < layers; i++) copy<V>(noiseRows + i * bytes, beamAt(k, layers, i) + bytes, 2 * ports);
    solveLower<V>(halfSolved, COMPLEX, layers * COMPLEX, gramAt(k, layers), noiseRows, layers, ports);
    invertLower<V>(inverseRows, gramAt(k, layers), layers);
    innerProducts<V>(noiseRows, COMPLEX, bytes, halfSolved, ports, inverseRows, layers, layers * COMPLEX, layers);
    for (let i = 0; i < layers; i++) {
      const rise = sumOfNorms<V>(inverseRows + i * layers * COMPLEX, layers);
      const sinr = div(at<V>(sinrs, k * layers + i), add(sumOfNorms<V>(noiseRows + i * bytes, ports), tiny<V>()));
      set(sinrs, k * layers + i, ifLess(rise, all<V>(MOST_NOISE_RISE), sinr));
    }
  }
  return strain;
}

function matchFilters<V>(count: i32, layers: i32): void {
  for (let k = 0; k < count; k++) {
    const products = gramAt(k, layers);
    for (let i = 0; i < layers; i++) {
      let unwanted = add(sumOfNorms<V>(beamAt(k, layers, i) + ports * COMPLEX, ports), tiny<V>());
      for (let j = 0; j < layers; j++)
        if (j != i) unwanted = add(unwanted, normAt<V>(packed(products, max(i, j), min(i, j))));
      set(sinrs, k * layers + i, div(square(diagonalAt<V>(products, i)), unwanted));
    }
  }
}

export function streamRate<V>(delivery: i32, sinr: V): V {
  const bits = log2(line(1, 1 / real(delivery, Delivery.SinrEfficiency), sinr));
  return lesser(mul(bits, spread<V>(delivery, Delivery.BandwidthEfficiency)), spread<V>(delivery, Delivery.Cap));
}

/** Writes the rates of `count` sub-bands from `sinrs`. */
export function sumStreams<V>(out: i32, delivery: i32, count: i32, layers: i32): void {
  for (let k = 0, row = sinrs; k < count; k++, row += layers * SLOT) {
    let total = all<V>(0);
    if (whole(delivery, Delivery.Lossy)) {
      for (let i = 0; i < layers; i++) total = add(total, streamRate(delivery, at<V>(row, i)));
    } else {
      for (let i = 0; i < layers; i++) set(row, i, plus(at<V>(row, i), 1));
      total = sumOfLogs<V>(row, layers);
    }
    set(out, k, total);
  }
}

/** Writes the rates of `count` sub-bands from `streamBeams`, and returns the strain. */
export function rateStreams<V>(out: i32, delivery: i32, count: i32, layers: i32): V {
  const receiver = whole(delivery, Delivery.Receiver);
  let strain = all<V>(0);
  for (let k = 0; k < count && receiver != Receiver.Zf; k++)
    gram<V>(gramAt(k, layers), beamAt(k, layers, 0), layers, beamBytes, ports, false);
  if (receiver == Receiver.Zf) strain = forceZeros<V>(count, layers);
  else if (receiver == Receiver.Mrc) matchFilters<V>(count, layers);
  else strain = rejectInterference<V>(count, layers, receiver == Receiver.Optimal);
  sumStreams<V>(out, delivery, count, layers);
  return strain;
}
