import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compare, simulate } from '../../src/index.node.js';
import { changed, SMALL } from '../nr/small.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const estimate = (mean, halfWidth, count) => ({ mean, halfWidth, replicates: new Array(count).fill(mean) });

test('estimates that cannot be paired are taken as independent, and decibels have no gain', () => {
  const figures = compare(
    { kind: 'nr', rate: estimate(10, 3, 4), levelDb: estimate(5, 1, 4), only: estimate(1, 1, 4) },
    { kind: 'nr', rate: estimate(5, 4, 6), levelDb: estimate(2, 1, 4) },
  );
  expect(Object.keys(figures)).toEqual(['rate', 'levelDb']);
  expect(figures.rate).toMatchObject({ difference: { mean: 5, halfWidth: 5 }, isPaired: false });
  expect(figures.rate.gain).toEqual({ mean: 1, halfWidth: expect.closeTo(2 * Math.hypot(3 / 10, 4 / 5), 12) });
  expect(figures.levelDb).not.toHaveProperty('gain');
  expect(() => compare({ kind: 'nr' }, { kind: 'map' })).toThrow('no estimate in common');
});

test('the command compares two stored results, paired on their drops', async () => {
  const path = scratchFolder();
  const [own, baseline] = [await simulate(changed(SMALL, { 'nr.csi': 'ideal' })), await simulate(SMALL)];
  writeFileSync(path('own.json'), JSON.stringify(own));
  writeFileSync(path('baseline.json'), JSON.stringify(baseline));
  const words = ['compare', path('own.json'), path('baseline.json')];
  const { gain } = JSON.parse((await mimocell(...words, '--json')).stdout)['system.sectorMbps'];
  expect(compare(own.system.sectorMbps, baseline.system.sectorMbps).gain).toMatchObject(gain);
  expect((await mimocell(...words)).stdout).toMatch(/^system.reports.similarity +1/m);
});
