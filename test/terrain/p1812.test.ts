import fc from 'fast-check';
import { readFile } from 'node:fs/promises';
import { describe, expect, test } from 'vitest';
import { loadTerrainKernel, openTerrainKernel } from '../../src/kernel/terrain.js';
import type { P1812Path } from '../../src/radio/terrain/p1812-path.js';
import { p1812 } from '../../src/radio/terrain/p1812.js';
import { medianConditions } from '../../src/radio/terrain/profile.js';

interface Case {
  profile: string;
  points: number;
  GHz: number;
  mastMetres: number;
  clutterMetres: number;
  lossDb: number;
}

const { profiles, cases }: { profiles: Record<string, number[]>; cases: Case[] } = JSON.parse(
  await readFile('test/fixtures/p1812.json', 'utf8'),
);
const { kernel } = openTerrainKernel(await loadTerrainKernel(readFile));

const pathOver = (ground: number[], clutter: number, gigahertz: number, mast: number, mobile = 1.5): P1812Path => ({
  ...medianConditions(gigahertz * 1e9, 47),
  distancesKm: ground.map((_, point) => 0.03 * point),
  groundMetres: ground,
  clutterMetres: ground.map(() => clutter),
  transmitterMetres: mast,
  receiverMetres: mobile,
});

function onKernel(path: P1812Path) {
  const steps = path.distancesKm.length - 1;
  new Float32Array(kernel.memory.buffer, kernel.groundRow.value).set(path.groundMetres);
  new Float32Array(kernel.memory.buffer, kernel.clutterRow.value).set(path.clutterMetres);
  kernel.setConditions(path.frequencyGhz, path.latitudeDeg, path.refractivityLapse, path.seaLevelRefractivity);
  const lossDb = kernel.medianLossDb(path.distancesKm[steps], steps, path.transmitterMetres, path.receiverMetres);
  return { lossDb, isClear: kernel.isClear.value !== 0 };
}

describe.each([
  ['the reference', p1812],
  ['the kernel', onKernel],
])('%s', (_, lossOf) => {
  test('gives the losses of an independent program within 0.01 dB', () => {
    expect(cases).toHaveLength(24);
    for (const { profile, points, GHz, mastMetres, clutterMetres, lossDb } of cases) {
      const path = pathOver(profiles[profile].slice(0, points), clutterMetres, GHz, mastMetres);
      expect(Math.abs(lossOf(path).lossDb - lossDb), `${profile} at ${GHz} GHz`).toBeLessThan(0.01);
    }
  });

  test('a clear path has the loss of free space, and a ridge hides it', () => {
    const clear = lossOf(pathOver(profiles.flat, 0, 3.5, 30, 30));
    expect(clear).toEqual({ isClear: true, lossDb: expect.closeTo(92.4 + 20 * Math.log10(3.5 * 3), 3) });
    expect(lossOf(pathOver(profiles.ridge, 0, 3.5, 30, 30)).isClear).toBe(false);
  });

  test('a roof that just grazes the line costs the 6.03 dB of a knife edge, with its Bullington correction', () => {
    const path = pathOver(profiles.flat, 0, 3.5, 30, 30);
    const bulgeMetres = (500 * 1.5 * 1.5) / ((6371 * 157) / 112);
    const clutterMetres = profiles.flat.map((_, point) => (point === 50 ? 30 - bulgeMetres : 0));
    const extraDb = lossOf({ ...path, clutterMetres }).lossDb - lossOf(path).lossDb;
    expect(extraDb).toBeCloseTo(6.033 + (1 - Math.exp(-6.033 / 6)) * 10.06, 1);
  });
});

const paths = fc
  .record({
    steps: fc.oneof(fc.integer({ min: 2, max: 60 }), fc.integer({ min: 60, max: 2500 })),
    hills: fc.array(fc.record({ metres: fc.integer({ min: 0, max: 150 }), period: fc.integer({ min: 5, max: 900 }) }), {
      maxLength: 3,
    }),
    clutter: fc.constantFrom(0, 10, 20),
    megahertz: fc.integer({ min: 100, max: 6000 }),
    mast: fc.integer({ min: 3, max: 200 }),
    mobile: fc.constantFrom(1.5, 7.5, 22.5),
    latitudeDeg: fc.integer({ min: -80, max: 80 }),
  })
  .map(({ steps, hills, clutter, megahertz, mast, mobile, latitudeDeg }) => {
    const ground = Array.from({ length: steps + 1 }, (_, point) =>
      Math.fround(
        hills.reduce((total, { metres, period }) => total + metres * Math.sin(period + (6 * point) / period), 800),
      ),
    );
    return { ...pathOver(ground, clutter, megahertz / 1000, mast, mobile), latitudeDeg };
  });

test('the kernel follows the reference on any hills, out to where ducts and troposcatter count', () => {
  fc.assert(
    fc.property(paths, (path) => void expect(Math.abs(onKernel(path).lossDb - p1812(path).lossDb)).toBeLessThan(0.01)),
    { seed: 1812, numRuns: 1000 },
  );
});

test('the loss is the same both ways, and a rarer share of the time has less', () => {
  fc.assert(
    fc.property(paths, (path) => {
      const { lossDb } = p1812(path);
      const groundMetres = Array.from(path.groundMetres).reverse();
      const back = {
        ...path,
        groundMetres,
        transmitterMetres: path.receiverMetres,
        receiverMetres: path.transmitterMetres,
      };
      expect(p1812(back).lossDb).toBeCloseTo(lossDb, 3);
      expect(p1812({ ...path, timePercent: 1 }).lossDb).toBeLessThan(lossDb);
    }),
    { seed: 1812, numRuns: 100 },
  );
});

test('nine places in ten have at most 1.28 deviations more than the median', () => {
  const path = pathOver(profiles.ridge, 10, 0.8, 30);
  const places = { percent: 90, deviationDb: 5 };
  expect(p1812({ ...path, places }).lossDb - p1812(path).lossDb).toBeCloseTo(5 * 1.2816, 2);
});
