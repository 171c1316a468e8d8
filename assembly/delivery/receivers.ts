// The SINR of each stream after a receiver, and the rate that follows. Its twin is src/radio/reference/receivers.ts.
import { Arena } from '../arena';
import { DeliveryBlock, MAX_NOISE_RISE, Receiver } from '../generated/blocks';
import { COMPLEX_BYTES, normAt, sumOfNorms } from '../math/complex';
import { log2, sumOfLogs } from '../math/functions';
import {
  CholeskyScratch,
  MATRICES_AT_ONCE,
  addToDiagonal,
  cholesky,
  createCholeskyScratch,
  diagonalAt,
  invertLower,
  solveLower,
} from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  affine,
  at,
  copy,
  div,
  greater,
  ifLess,
  inverse,
  isDouble,
  lesser,
  plus,
  root,
  scaleRow,
  set,
  splat,
  square,
  times,
  tiny,
} from '../math/lanes';
import { gram, innerProducts, packed } from '../math/products';
import { ChannelForms } from './channel-forms';

/** The streams of up to `MATRICES_AT_ONCE` sub-bands. */
@unmanaged export class Streams {
  block: DeliveryBlock;
  forms: ChannelForms;
  /** What a receiver starts from: for each sub-band, each stream's signature at its power. */
  signatures: i32;
  /** What it gives: a vector for each of those streams. */
  sinrs: i32;
  grams: i32;
  pivots: i32;
  inverseRows: i32;
  noiseRows: i32;
  halfSolved: i32;
  cholesky: CholeskyScratch;


  @inline signatureAt(k: i32, layers: i32, layer: i32): i32 {
    return this.signatures + (k * layers + layer) * this.forms.signatureBytes;
  }


  @inline gramAt(k: i32, layers: i32): i32 {
    return this.grams + k * layers * layers * VECTOR_BYTES;
  }
}

export function createStreams(arena: Arena, block: DeliveryBlock, forms: ChannelForms): Streams {
  const streams = arena.create<Streams>(),
    layers = block.maxLayers,
    ports = forms.link.rxPorts;
  streams.block = block;
  streams.forms = forms;
  streams.signatures = arena.take(MATRICES_AT_ONCE * layers, forms.signatureBytes);
  streams.sinrs = arena.vectors(MATRICES_AT_ONCE * layers);
  streams.grams = arena.vectors(MATRICES_AT_ONCE * layers * layers);
  streams.pivots = arena.vectors(MATRICES_AT_ONCE * layers);
  streams.inverseRows = arena.complexes(layers * layers);
  streams.noiseRows = arena.complexes(layers * ports);
  streams.halfSolved = arena.complexes(layers * ports);
  streams.cholesky = createCholeskyScratch(arena, layers);
  return streams;
}


@inline function writeGrams<V>(streams: Streams, count: i32, layers: i32): void {
  const forms = streams.forms;
  for (let k = 0; k < count; k++)
    gram<V>(
      streams.gramAt(k, layers),
      streams.signatureAt(k, layers, 0),
      layers,
      forms.signatureBytes,
      forms.link.rxPorts,
      false,
    );
}

/** With W the Gram matrix, 1 + SINR is a pivot of I + W under successive cancellation, and 1 / (I + W)⁻¹ₖₖ without. */
function mmseSinr<V>(streams: Streams, count: i32, layers: i32, cancels: bool): V {
  const one = splat<V>(1),
    sinrs = streams.sinrs,
    inverseRows = streams.inverseRows;
  writeGrams<V>(streams, count, layers);
  for (let k = 0; k < count; k++) for (let i = 0; i < layers; i++) addToDiagonal(streams.gramAt(k, layers), i, one);
  const conditionEstimate = cholesky(streams.cholesky, streams.grams, count, layers, sinrs, one, splat<V>(0));
  for (let k = 0; k < count && !cancels; k++) {
    invertLower<V>(inverseRows, streams.gramAt(k, layers), layers);
    for (let i = 0; i < layers; i++)
      set(sinrs, k * layers + i, inverse(sumOfNorms<V>(inverseRows + (i * layers + i) * COMPLEX_BYTES, layers - i)));
  }
  for (let index = 0; index < count * layers; index++)
    set(sinrs, index, greater(plus(at<V>(sinrs, index), -1), splat<V>(0)));
  return conditionEstimate;
}

/**
 * With K the Gram matrix and N the coloured signatures, stream k's noise is the squared length of row k of K⁻¹N. The
 * signatures are first brought to unit length, with their powers left in `sinrs`.
 */
function zeroForcingSinr<V>(streams: Streams, count: i32, layers: i32): V {
  const ports = streams.forms.link.rxPorts,
    width = streams.forms.signatureBytes / VECTOR_BYTES,
    bytes = ports * COMPLEX_BYTES;
  const sinrs = streams.sinrs,
    noiseRows = streams.noiseRows,
    inverseRows = streams.inverseRows,
    halfSolved = streams.halfSolved;
  for (let stream = 0; stream < count * layers; stream++) {
    const signature = streams.signatureAt(0, layers, stream),
      power = sumOfNorms<V>(signature, ports);
    set(sinrs, stream, power);
    scaleRow(signature, signature, width, inverse(root(add(power, tiny<V>()))));
  }
  writeGrams<V>(streams, count, layers);
  for (let k = 0; k < count; k++)
    for (let i = 0; i < layers; i++) set(packed(streams.gramAt(k, layers), i, i), 0, splat<V>(1));
  const conditionEstimate = cholesky(
    streams.cholesky,
    streams.grams,
    count,
    layers,
    streams.pivots,
    splat<V>(0.01 / MAX_NOISE_RISE),
    splat<V>(0),
  );
  for (let k = 0; k < count; k++) {
    const factor = streams.gramAt(k, layers);
    for (let i = 0; i < layers; i++)
      copy<V>(noiseRows + i * bytes, streams.signatureAt(k, layers, i) + bytes, 2 * ports);
    solveLower<V>(halfSolved, COMPLEX_BYTES, layers * COMPLEX_BYTES, factor, noiseRows, layers, ports);
    invertLower<V>(inverseRows, factor, layers);
    innerProducts<V>(
      noiseRows,
      COMPLEX_BYTES,
      bytes,
      halfSolved,
      ports,
      inverseRows,
      layers,
      layers * COMPLEX_BYTES,
      layers,
    );
    for (let i = 0; i < layers; i++) {
      const noiseRise = sumOfNorms<V>(inverseRows + i * layers * COMPLEX_BYTES, layers);
      const sinr = div(at<V>(sinrs, k * layers + i), add(sumOfNorms<V>(noiseRows + i * bytes, ports), tiny<V>()));
      set(sinrs, k * layers + i, ifLess(noiseRise, splat<V>(MAX_NOISE_RISE), sinr));
    }
  }
  // A stream that cannot be separated is given up, so double precision is enough however singular K is.
  return isDouble<V>() ? splat<V>(0) : conditionEstimate;
}

/** It inverts nothing, so its condition estimate is 0. */
function matchedFilterSinr<V>(streams: Streams, count: i32, layers: i32): V {
  const ports = streams.forms.link.rxPorts;
  writeGrams<V>(streams, count, layers);
  for (let k = 0; k < count; k++) {
    const products = streams.gramAt(k, layers);
    for (let i = 0; i < layers; i++) {
      let unwanted = add(sumOfNorms<V>(streams.signatureAt(k, layers, i) + ports * COMPLEX_BYTES, ports), tiny<V>());
      for (let j = 0; j < layers; j++)
        if (j != i) unwanted = add(unwanted, normAt<V>(packed(products, max(i, j), min(i, j))));
      set(streams.sinrs, k * layers + i, div(square(diagonalAt<V>(products, i)), unwanted));
    }
  }
  return splat<V>(0);
}

/** Writes `sinrs`, and returns the sum of the sub-bands' condition estimates. */
@inline function receive<V>(streams: Streams, count: i32, layers: i32): V {
  switch (streams.block.receiver) {
    case Receiver.Optimal:
      return mmseSinr<V>(streams, count, layers, true);
    case Receiver.Lmmse:
      return mmseSinr<V>(streams, count, layers, false);
    case Receiver.Zf:
      return zeroForcingSinr<V>(streams, count, layers);
    case Receiver.Mrc:
      return matchedFilterSinr<V>(streams, count, layers);
  }
  return unreachable();
}

/** min(cap, bandwidth efficiency · log₂(1 + SINR / SINR efficiency)) */
export function streamRate<V>(block: DeliveryBlock, sinr: V): V {
  const shannon = log2(affine(1, 1 / block.sinrEfficiency, sinr));
  return lesser(times(shannon, block.bandwidthEfficiency), splat<V>(block.cap));
}

/** Writes the rates of `count` sub-bands from their streams' SINRs. */
export function sumStreamRates<V>(out: i32, streams: Streams, count: i32, layers: i32): void {
  for (let k = 0, row = streams.sinrs; k < count; k++, row += layers * VECTOR_BYTES) {
    let total = splat<V>(0);
    if (streams.block.hasEfficiency) {
      for (let i = 0; i < layers; i++) total = add(total, streamRate(streams.block, at<V>(row, i)));
    } else {
      for (let i = 0; i < layers; i++) set(row, i, plus(at<V>(row, i), 1));
      total = sumOfLogs<V>(row, layers);
    }
    set(out, k, total);
  }
}

/** Writes the rates of `count` sub-bands from their streams' signatures. Returns the sum of their condition estimates. */
export function rateStreams<V>(out: i32, streams: Streams, count: i32, layers: i32): V {
  const conditionEstimate = receive<V>(streams, count, layers);
  sumStreamRates<V>(out, streams, count, layers);
  return conditionEstimate;
}
