export type { ComplexMatrix } from '../../math/complex-matrix.js';
export { angularBasis, angularRepresentation, beamPattern, spatialSignature } from './basis.js';
export type { LinearArray } from './linear-array.js';
export { salzWintersCorrelation, type AngularSpread } from './salz-winters.js';
