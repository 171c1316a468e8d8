// What both directions' receivers share: the covariance of what they do not decode, and the errors of their estimates.
import { Arena } from '../arena';
import { DropBlock, SINGLE_SYMBOL_LAYERS } from '../generated/blocks';
import { readDouble } from '../list';
import { COMPLEX_BYTES, im, put, re, sumOfNorms } from '../math/complex';
import { solveLower } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  fill,
  greater,
  inverse,
  mul,
  mulAdd,
  root,
  scaleRow,
  set,
  splat,
  times,
  whereLess,
} from '../math/lanes';
import { STREAM_BYTES, putGaussian } from '../math/random';
import { Lmmse, Rows, createLmmse, createRows, factorRows } from './algebra';
import { Drop, sliceOf } from './drop';


@unmanaged export class Reception {
  /** A row for each of the receiver's ports, and a column for each layer of another sector that has a matrix here. */
  interferers: Rows;
  /** The own sector's layers as they arrive, and then whitened: a row each, and the same for their estimates. */
  arriving: i32;
  signatures: i32;
  estimates: i32;
  lmmse: Lmmse;
  stream: i32;
  gaussian: i32;
}

export function createReception(arena: Arena, block: DropBlock, ports: i32, interferingLayers: i32): Reception {
  const reception = arena.create<Reception>();
  reception.interferers = createRows(arena, ports, interferingLayers);
  reception.arriving = arena.complexes(block.picks * ports);
  reception.signatures = arena.complexes(block.picks * ports);
  reception.estimates = arena.complexes(block.picks * ports);
  reception.lmmse = createLmmse(arena, block.picks, ports);
  reception.stream = arena.take(1, STREAM_BYTES);
  reception.gaussian = arena.complexes(1);
  return reception;
}

/** The mean power at a port of the interferers' columns. It must come before `factorInterference`. */
export function meanPower<V>(reception: Reception, columns: i32): V {
  const ports = reception.lmmse.ports;
  let total = splat<V>(0);
  for (let port = 0; columns > 0 && port < ports; port++)
    total = add(total, sumOfNorms<V>(reception.interferers.row(port), columns));
  return times(total, 1.0 / ports);
}

/** Factors the covariance of the interferers' columns and of white noise. */
export function factorInterference<V>(reception: Reception, columns: i32, whitePower: V): void {
  fill(reception.interferers.diagonal, reception.lmmse.ports, root(whitePower));
  factorRows<V>(reception.interferers, reception.lmmse.ports, columns);
}

/** Keeps that factor for the receiver's next report. */
export function rememberInterference<V>(reception: Reception, record: i32, power: V): void {
  const ports = reception.lmmse.ports;
  set(record, 0, power);
  copy<V>(record + VECTOR_BYTES, reception.interferers.factor, ports * ports);
}

/** The mean power of noise and interference that a receiver last met. */
export function lastLevel<V>(drop: Drop, receiver: i32, slice: i32): V {
  const white = readDouble(drop.block.exchange.whiteLevels, receiver);
  return white > 0 ? splat<V>(white) : at<V>(drop.interferenceOf(receiver, slice));
}

/** Whitens a matrix with a row for each of a receiver's ports, against the interference that it last met. */
export function whitenAsLastMet<V>(out: i32, drop: Drop, receiver: i32, slice: i32, matrix: i32, columns: i32): void {
  const white = readDouble(drop.block.exchange.whiteLevels, receiver),
    factor = drop.interferenceOf(receiver, slice) + VECTOR_BYTES;
  if (white > 0) scaleRow(out, matrix, 2 * drop.receiverPorts * columns, splat<V>(1 / sqrt(white)));
  else solveLower<V>(out, columns * COMPLEX_BYTES, COMPLEX_BYTES, factor, matrix, drop.receiverPorts, columns);
}

/** The PRBs of each sub-band of a slice. A lane that is no sub-band gets 1, so that it can be divided by. */
export function prbsOf<V>(drop: Drop, slice: i32): V {
  return greater(sliceOf<V>(drop, drop.block.subbandPrbs, 0, slice), splat<V>(1));
}

/** The deviation of a whitened estimate's error, on sub-bands with these numbers of layers. */
export function estimationError<V>(drop: Drop, slice: i32, layers: V): V {
  const pilots = drop.block.pilotsPerPrb;
  const perPrb = whereLess(splat<V>(SINGLE_SYMBOL_LAYERS), layers, splat<V>(pilots[1]), splat<V>(pilots[0]));
  return inverse(root(mul(perPrb, prbsOf<V>(drop, slice))));
}

/** Adds complex normals of `reception.stream` to some entries, from its normal number `first` on. */
export function addErrors<V>(reception: Reception, out: i32, from: i32, count: i32, first: i32, deviation: V): void {
  const gaussian = reception.gaussian;
  for (let index = 0; index < count; index++, out += COMPLEX_BYTES, from += COMPLEX_BYTES) {
    putGaussian<V>(gaussian, reception.stream, 2 * (first + index));
    put(out, mulAdd(deviation, re<V>(gaussian), re<V>(from)), mulAdd(deviation, im<V>(gaussian), im<V>(from)));
  }
}
