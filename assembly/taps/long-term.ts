// The serving sector's long-term covariance: the mean of Hᵀ conj(H) over the fast fading, for one receive port.
import { SectorRays } from '../antennas/coefficients';
import { Arena } from '../arena';
import { exists } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { anywhere, at, copy, fill, mul, mulAdd, set, splat } from '../math/lanes';
import { gram, packed } from '../math/products';


@unmanaged export class LongTermCovariance {
  txPorts: i32;
  /** Packed Hermitian matrices: the covariance, and scratch for one term of it. */
  matrix: i32;
  term: i32;
  /** Scratch for a full square matrix. */
  factorRows: i32;
}

export function createLongTermCovariance(arena: Arena, txPorts: i32): LongTermCovariance {
  const covariance = arena.create<LongTermCovariance>();
  covariance.txPorts = txPorts;
  covariance.matrix = arena.vectors(txPorts * txPorts);
  covariance.term = arena.vectors(txPorts * txPorts);
  covariance.factorRows = arena.complexes(txPorts * txPorts);
  return covariance;
}

/** Whether a covariance is wanted, and the sector has a part in it. */
@inline export function addsToLongTerm<V>(covariance: LongTermCovariance, sector: SectorRays): bool {
  return exists(covariance) && anywhere(at<V>(sector.serves));
}

/** Adds weight · A A*, in the lanes that the sector serves. A has a row for each port. */
export function addLongTerm<V>(
  covariance: LongTermCovariance,
  sector: SectorRays,
  rows: i32,
  stride: i32,
  length: i32,
  weight: V,
): void {
  const share = mul(at<V>(sector.serves), weight),
    matrix = covariance.matrix,
    term = covariance.term,
    size = covariance.txPorts;
  gram<V>(term, rows, size, stride, length, false);
  for (let index = 0; index < size * size; index++)
    set(matrix, index, mulAdd(at<V>(term, index), share, at<V>(matrix, index)));
}

/** The same where A is a packed lower triangle, or the identity if `factor` is 0. */
export function addLongTermOfFactor<V>(
  covariance: LongTermCovariance,
  sector: SectorRays,
  factor: i32,
  weight: V,
): void {
  const size = covariance.txPorts,
    rows = covariance.factorRows;
  fill(rows, 2 * size * size, splat<V>(0));
  for (let i = 0; i < size; i++) {
    const row = rows + i * size * COMPLEX_BYTES;
    if (factor) copy<V>(row, packed(factor, i, 0), 2 * i + 1);
    else set(row, 2 * i, splat<V>(1));
  }
  addLongTerm(covariance, sector, rows, size * COMPLEX_BYTES, size, weight);
}
