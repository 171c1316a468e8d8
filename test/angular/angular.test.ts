import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conjugateTranspose, entryOf, matrixOf, multiply } from '../../src/math/complex-matrix.js';
import {
  angularBasis,
  angularRepresentation,
  beamPattern,
  salzWintersCorrelation,
  spatialSignature,
} from '../../src/radio/angular/index.js';
import { InputError } from '../../src/errors.js';

const near = (values) => values.map((value) => expect.closeTo(value, 9));
const sine = (degrees) => Math.sin((degrees * Math.PI) / 180);
const between = (min, max) => fc.double({ min, max, noNaN: true });
const arrays = fc.record({ antennas: fc.integer({ min: 1, max: 8 }), spacing: between(0, 10) });

test('a wave from 30° turns by a quarter between antennas half a wavelength apart', () => {
  const { data } = spatialSignature({ antennas: 4, spacing: 0.5 }, 30);
  expect(Array.from(data)).toEqual(near([0.5, 0, 0, 0.5, -0.5, 0, 0, -0.5]));
});

test.each([1, 2, 3, 8])('the angular basis of %i antennas is unitary', (antennas) => {
  const basis = angularBasis(antennas);
  const identity = matrixOf(antennas, antennas, (row, column) => [Number(row === column), 0]);
  expect([...multiply(conjugateTranspose(basis), basis).data]).toEqual(near([...identity.data]));
});

test('a beam is the Dirichlet kernel sin(nπx) / (n sin πx)', () => {
  const [gain] = beamPattern({ antennas: 3, spacing: 1 / 3 }, 1, [20]);
  const x = Math.PI * (sine(20) / 3 - 1 / 3);
  expect(gain).toBeCloseTo(Math.abs(Math.sin(3 * x) / (3 * Math.sin(x))), 12);
});

test('the beams of any array share all the power from any direction', () => {
  const property = fc.property(arrays, between(-360, 360), (array, angle) => {
    const powers = Array.from({ length: array.antennas }, (_, beam) => beamPattern(array, beam, [angle])[0] ** 2);
    expect(powers.reduce((sum, power) => sum + power)).toBeCloseTo(1, 10);
  });
  fc.assert(property, { seed: 1 });
});

test('a ray along one beam at each end fills one entry of the angular representation', () => {
  // Four receive antennas at λ/2 have beam 1 at 30°; three transmit antennas at 4λ/3 have beam 2 there.
  const ray = matrixOf(4, 3, (rx, tx) => {
    const phase = 2 * Math.PI * (rx * 0.5 + (tx * 4) / 3) * sine(30);
    return [Math.cos(phase), Math.sin(phase)];
  });
  const expected = matrixOf(4, 3, (row, column) => [row === 1 && column === 2 ? Math.sqrt(12) : 0, 0]);
  expect(Array.from(angularRepresentation(ray).data)).toEqual(near([...expected.data]));
});

test.each([
  [1, 0.7651976865579666],
  [2.404825557695773, 0],
  [100, 0.01998585030422312],
])('power from all round correlates as J0(%f) = %f', (argument, bessel) => {
  const array = { antennas: 2, spacing: argument / (2 * Math.PI) };
  expect(entryOf(salzWintersCorrelation(array, { centreDeg: 17, halfWidthDeg: 180 }), 1, 0)).toEqual(near([bessel, 0]));
});

test('power from one quadrant correlates as J0 + j H0, the Struve function', () => {
  const matrix = salzWintersCorrelation({ antennas: 3, spacing: 0.25 / Math.PI }, { centreDeg: 45, halfWidthDeg: 45 });
  expect(entryOf(matrix, 2, 0)).toEqual(near([0.7651976865579666, 0.568656627048288]));
  expect(entryOf(matrix, 0, 2)).toEqual(near([0.7651976865579666, -0.568656627048288]));
});

test('with no spread the correlation is that of one plane wave', () => {
  const matrix = salzWintersCorrelation({ antennas: 2, spacing: 0.5 }, { centreDeg: 30, halfWidthDeg: 0 });
  expect(Array.from(matrix.data)).toEqual(near([1, 0, 0, -1, 0, 1, 1, 0]));
});

test.each([
  [/antennas/, () => angularBasis(2.5)],
  [/spacing/, () => spatialSignature({ antennas: 2, spacing: -1 }, 0)],
  [/angleDeg/, () => spatialSignature({ antennas: 2, spacing: 1 }, NaN)],
  [/beam/, () => beamPattern({ antennas: 2, spacing: 1 }, 2, [0])],
  [/8 numbers/, () => angularRepresentation({ shape: [2, 2], data: [1, 2, 3, 4] })],
  [/finite/, () => angularRepresentation({ shape: [1, 1], data: [1, NaN] })],
  [/halfWidthDeg/, () => salzWintersCorrelation({ antennas: 2, spacing: 1 }, { centreDeg: 0, halfWidthDeg: 200 })],
])('bad input is refused, naming %s', (message, call) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
