import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { angleSpreadDeg } from '../../src/calibration/spreads.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

test('an angle spread is taken across the cut that makes it least', () => {
  const rays = (...angles) => angles.map(([arrivalAzimuthDeg, power]) => ({ arrivalAzimuthDeg, power }));
  expect(angleSpreadDeg(rays([170, 1], [-170, 1]), 'arrivalAzimuthDeg')).toBeCloseTo(10, 6);
  expect(angleSpreadDeg(rays([720, 0.9], [-100, 0.1], [90, 0]), 'arrivalAzimuthDeg')).toBeCloseTo(30, 6);
});

test.each([
  ['tr25996', 63, 1],
  ['peer', 16, 1],
])('every check of %s passes', { timeout: 900_000 }, async (part, checks, figures) => {
  const folder = scratchFolder()();
  const { status, stdout } = await mimocell('calibrate', '--only', part, '--json', '--out', folder);
  const [found] = JSON.parse(stdout).parts;
  expect(found.checks.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
  expect([status, found.checks.length, readdirSync(folder).filter((name) => name.endsWith('.png')).length]).toEqual([
    0,
    checks,
    figures,
  ]);
});
