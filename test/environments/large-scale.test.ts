import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/index.node.js';
import { largeScaleOf } from '../../src/radio/large-scale.js';
import { toSetup } from '../../src/scenario/setup.js';

test("a path in UMa has the direction of its geometry, and TR 38.901's loss and chance of line of sight", () => {
  const { propagation } = toSetup(resolveScenario({ environment: '38.901-uma', radio: { carrier: '3.5 GHz' } }));
  const { azimuthDeg, zenithDeg, losProbability, los } = largeScaleOf(propagation).pathTo({ x: -60, y: 80 });
  expect(azimuthDeg).toBeCloseTo(126.87, 2);
  expect(zenithDeg).toBeCloseTo(90 + (180 / Math.PI) * Math.atan(23.5 / 100), 6);
  expect(losProbability).toBeCloseTo(0.18 + 0.82 * Math.exp(-100 / 63), 9);
  expect(los.lossDb).toBeCloseTo(28 + 22 * Math.log10(Math.hypot(100, 23.5)) + 20 * Math.log10(3.5), 6);
});
