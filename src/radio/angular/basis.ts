// The angular domain of a uniform linear array (Kuang, section 3.1.3). Angles run from broadside, as everywhere in the
// model, so the directional cosine Ω of the thesis, which measures from the array's axis, is −sin(angle) here.
import { InputError } from '../../errors.js';
import {
  checkMatrix,
  conjugateTranspose,
  entryOf,
  matrixOf,
  multiply,
  type ComplexMatrix,
} from '../../math/complex-matrix.js';
import { checkAngle, checkArray, checkRange, radians, type LinearArray } from './linear-array.js';

/** Unit columns whose phase advances by `turnsPerElement(column)` from each antenna to the next. */
function phaseRamps(antennas: number, columns: number, turnsPerElement: (column: number) => number) {
  const size = 1 / Math.sqrt(antennas);
  return matrixOf(antennas, columns, (element, column) => {
    const phase = 2 * Math.PI * element * turnsPerElement(column);
    return [size * Math.cos(phase), size * Math.sin(phase)];
  });
}

/** The unit column that a plane wave leaves on the array: exp(j 2π i d sin angle) / √n at antenna i [3.19, 3.20]. */
export function spatialSignature(array: LinearArray, angleDeg: number): ComplexMatrix {
  checkArray(array);
  checkAngle(angleDeg, 'angleDeg');
  return phaseRamps(array.antennas, 1, () => array.spacing * Math.sin(radians(angleDeg)));
}

/** The unitary matrix whose column k is the signature at sin angle = k / (n d). The spacing d cancels out of it. */
export function angularBasis(antennas: number): ComplexMatrix {
  checkArray({ antennas, spacing: 0 });
  return phaseRamps(antennas, antennas, (beam) => beam / antennas);
}

/** The amplitude gain, from 0 to 1, of column `beam` of the angular basis towards each angle [3.29]. */
export function beamPattern(array: LinearArray, beam: number, anglesDeg: ArrayLike<number>): number[] {
  checkArray(array);
  checkRange(beam, 'beam', 0, array.antennas - 1);
  if (!Number.isInteger(beam)) throw new InputError(`beam must be a whole number, not ${beam}.`, 'beam');
  if (typeof anglesDeg?.length !== 'number') throw new InputError('anglesDeg must be a list of angles.', 'anglesDeg');
  const weights = conjugateTranspose(phaseRamps(array.antennas, 1, () => beam / array.antennas));
  return Array.from(anglesDeg, (angleDeg) =>
    Math.hypot(...entryOf(multiply(weights, spatialSignature(array, angleDeg)), 0, 0)),
  );
}

/**
 * A channel matrix (rx, tx) between beams instead of antennas [3.27]. A ray of the model is e_R e_Tᵀ, so this is
 * U_R* H conj(U_T), and entry (k, l) gathers the rays that leave by beam l and arrive by beam k.
 */
export function angularRepresentation(channel: ComplexMatrix): ComplexMatrix {
  checkMatrix(channel, 'channel');
  const [rx, tx] = channel.shape;
  // The basis is symmetric, so its conjugate is its conjugate transpose.
  const [receive, transmit] = [rx, tx].map((antennas) => conjugateTranspose(angularBasis(antennas)));
  return multiply(multiply(receive, channel), transmit);
}
