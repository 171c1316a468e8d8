// The LMMSE filters of some layers, in a domain in which the receiver takes the noise to be white, and the SINRs that they give.
import { Arena } from '../arena';
import { COMPLEX_BYTES } from '../math/complex';
import { at, fill, set, splat } from '../math/lanes';
import { innerProducts } from '../math/products';
import { Rows, createRows, normaliseRow, regularisedInverse, sinrAmong } from './algebra';


@unmanaged export class Lmmse {
  rows: Rows;
  ports: i32;
  /** A row of unit length for each layer. */
  filters: i32;
  /** A vector for each layer: the noise that its filter passes, and then its SINR. */
  noises: i32;
  sinrs: i32;
}

export function createLmmse(arena: Arena, layers: i32, ports: i32): Lmmse {
  const lmmse = arena.create<Lmmse>();
  lmmse.rows = createRows(arena, layers, ports);
  lmmse.ports = ports;
  lmmse.filters = arena.complexes(layers * ports);
  lmmse.noises = arena.vectors(layers);
  lmmse.sinrs = arena.vectors(layers);
  return lmmse;
}

/** From a row for each layer's signature, as the receiver knows it. The noises are left as those of truly white noise. */
export function findFilters<V>(lmmse: Lmmse, estimates: i32, layers: i32): void {
  const ports = lmmse.ports;
  fill(lmmse.rows.diagonal, layers, splat<V>(1));
  fill(lmmse.noises, layers, splat<V>(1));
  regularisedInverse<V>(lmmse.filters, lmmse.rows, estimates, layers, ports);
  for (let layer = 0, filter = lmmse.filters; layer < layers; layer++, filter += ports * COMPLEX_BYTES)
    normaliseRow(filter, filter, ports, splat<V>(1));
}

/** After `findFilters`, from a row for each layer's true signature. */
export function applyFilters<V>(lmmse: Lmmse, signatures: i32, layers: i32): void {
  const gains = lmmse.rows.products,
    gainBytes = layers * COMPLEX_BYTES,
    rowBytes = lmmse.ports * COMPLEX_BYTES;
  innerProducts<V>(gains, gainBytes, COMPLEX_BYTES, lmmse.filters, layers, signatures, layers, rowBytes, lmmse.ports);
  for (let layer = 0; layer < layers; layer++)
    set(lmmse.sinrs, layer, sinrAmong(gains + layer * gainBytes, layers, layer, at<V>(lmmse.noises, layer)));
}

/** For known signatures in white noise. */
export function findSinrs<V>(lmmse: Lmmse, signatures: i32, layers: i32): void {
  findFilters<V>(lmmse, signatures, layers);
  applyFilters<V>(lmmse, signatures, layers);
}
