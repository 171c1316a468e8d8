import { matrixOf, type Complex, type ComplexMatrix } from '../../math/complex-matrix.js';
import { cosDeg, sinDeg } from '../../math/portable-math.js';
import { checkAngle, checkArray, checkRange, radians, type LinearArray } from './linear-array.js';

/** Power that arrives evenly from `centreDeg` ± `halfWidthDeg`, measured from broadside. */
export interface AngularSpread {
  centreDeg: number;
  halfWidthDeg: number;
}

/** Nodes and weights of the five-point Gauss–Legendre rule on (−1, 1). */
const GAUSS_LEGENDRE = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((side) =>
    [-1, 1].map((inner) => [
      (side * Math.sqrt(5 - inner * 2 * Math.sqrt(10 / 7))) / 3,
      (322 + inner * 13 * Math.sqrt(70)) / 900,
    ]),
  ),
];

/** The mean of exp(j 2π d sin b) over the spread, in panels across which the phase moves by a radian at most. */
function meanPhasor(distanceWavelengths: number, { centreDeg, halfWidthDeg }: AngularSpread): Complex {
  const panels = Math.ceil(2 * radians(halfWidthDeg) * (2 * Math.PI * distanceWavelengths + 4)) + 1;
  let [re, im] = [0, 0];
  for (let panel = 0; panel < panels; panel++) {
    for (const [node, weight] of GAUSS_LEGENDRE) {
      const phaseDeg =
        360 * distanceWavelengths * sinDeg(centreDeg + halfWidthDeg * ((2 * panel + 1 + node) / panels - 1));
      re += weight * cosDeg(phaseDeg);
      im += weight * sinDeg(phaseDeg);
    }
  }
  return [re / (2 * panels), im / (2 * panels)];
}

/** The Salz–Winters correlation matrix: entry (i, k) is the mean of exp(j 2π d (i − k) sin b) over the spread [3.54]. */
export function salzWintersCorrelation(array: LinearArray, spread: AngularSpread): ComplexMatrix {
  checkArray(array);
  checkRange(array.spacing * (array.antennas - 1), "the array's length in wavelengths", 0, 1000);
  checkAngle(spread?.centreDeg, 'centreDeg');
  checkRange(spread.halfWidthDeg, 'halfWidthDeg', 0, 180);
  const byLag = Array.from({ length: array.antennas }, (_, lag): Complex => {
    return lag === 0 ? [1, 0] : meanPhasor(lag * array.spacing, spread);
  });
  return matrixOf(array.antennas, array.antennas, (row, column) => {
    const [re, im] = byLag[Math.abs(row - column)];
    return [re, row < column ? -im : im];
  });
}
