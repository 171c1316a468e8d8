import { expect, test } from 'vitest';
import { angleSpreadDeg } from '../../src/studies/calibration/spreads.js';

test('an angle spread is taken across the cut that makes it least', () => {
  const rays = (...angles) => angles.map(([arrivalAzimuthDeg, power]) => ({ arrivalAzimuthDeg, power }));
  expect(angleSpreadDeg(rays([170, 1], [-170, 1]), 'arrivalAzimuthDeg')).toBeCloseTo(10, 6);
  expect(angleSpreadDeg(rays([720, 0.9], [-100, 0.1], [90, 0]), 'arrivalAzimuthDeg')).toBeCloseTo(30, 6);
});
