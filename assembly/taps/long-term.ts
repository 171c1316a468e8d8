// The serving sector's mean of Hᵀ conj(H) over the fast fading, for one receive port, packed.
import { Taps } from '../../src/kernel/layout';
import { COMPLEX } from '../math/complex';
import { SLOT, all, at, copy, fill, mul, mulAdd, set } from '../math/lanes';
import { gram, packed } from '../math/products';
import { take, whole } from '../memory';
import { serves, txPorts } from './store';

/** 0 if no mode needs it. */
export let longTerm = 0;
let term = 0;
let square = 0;

export function placeLongTerm(block: i32): void {
  longTerm = 0;
  if (!whole(block, Taps.LongTerm)) return;
  longTerm = take(txPorts * txPorts, SLOT);
  term = take(txPorts * txPorts, SLOT);
  square = take(txPorts * txPorts, COMPLEX);
}

export function clearLongTerm<V>(): void {
  if (longTerm) fill(longTerm, txPorts * txPorts, all<V>(0));
}

/** Adds weight · A A*, in the lanes that the sector serves. A has a row for each port. */
export function addLongTerm<V>(sector: i32, rows: i32, stride: i32, length: i32, weight: V): void {
  const share = mul(serves<V>(sector), weight);
  gram<V>(term, rows, txPorts, stride, length, false);
  for (let index = 0; index < txPorts * txPorts; index++)
    set(longTerm, index, mulAdd(at<V>(term, index), share, at<V>(longTerm, index)));
}

/** The same for a packed lower triangle, or for the identity if there is none. */
export function addLongTermOfFactor<V>(sector: i32, factor: i32, weight: V): void {
  fill(square, 2 * txPorts * txPorts, all<V>(0));
  for (let i = 0; i < txPorts; i++) {
    const row = square + i * txPorts * COMPLEX;
    if (factor) copy<V>(row, packed(factor, i, 0), 2 * i + 1);
    else set(row, 2 * i, all<V>(1));
  }
  addLongTerm(sector, square, txPorts * COMPLEX, txPorts, weight);
}
