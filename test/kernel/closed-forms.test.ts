import { expect, test } from 'vitest';
import { createInspector } from '../../src/kernel/inspect.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { SectorDraw } from '../../src/radio/model/draws.js';
import { Stream } from '../../src/math/random.js';
import { batchOf, runOn, setupOf, worstGap } from '../support/engine.js';
import { rayleighLink } from '../support/setups.js';
import { bessel, expectMean, factorial, integral } from '../support/theory.js';

const MANY = batchOf({ positions: 100, draws: 400, stratified: false });

/** Telatar (1999), theorem 2. */
function telatar(tx, rx, snr) {
  const [least, excess] = [Math.min(tx, rx), Math.abs(tx - rx)];
  const laguerre = (k, x) =>
    k < 1
      ? Number(k === 0)
      : ((2 * k - 1 + excess - x) * laguerre(k - 1, x) - (k - 1 + excess) * laguerre(k - 2, x)) / k;
  const terms = (x) =>
    Array.from({ length: least }, (_, k) => (factorial(k) / factorial(k + excess)) * laguerre(k, x) ** 2);
  return integral(
    (x) => Math.log2(1 + (snr * x) / tx) * terms(x).reduce((a, b) => a + b) * x ** excess * Math.exp(-x),
    0,
    80,
  );
}

test('a single Rayleigh link at 10 dB carries e^0.1 E1(0.1) / ln 2 = 2.9065 b/s/Hz', async () => {
  const [{ capacity }] = await runOn('simd', [rayleighLink(1, 1, 10)], MANY);
  expectMean(capacity[0], 2.9065);
});

test.each([
  [2, 2],
  [4, 4],
  [1, 3],
  [5, 2],
  [3, 4],
])("%i × %i independent Rayleigh antennas carry Telatar's capacity", async (tx, rx) => {
  const [{ capacity }] = await runOn('simd', [rayleighLink(tx, rx, 10)], MANY);
  expectMean(capacity[0], telatar(tx, rx, 10));
});

/** Salz and Winters (1994): the mean of exp(jz sin b) over centre ± Δ is Σ Jₖ(z) exp(jk · centre) sin(kΔ) / kΔ. */
function salzWinters(z, centre, halfWidth) {
  const sum = [0, 0];
  for (let k = -70; k <= 70; k++) {
    const size = bessel(k, z) * (k === 0 ? 1 : Math.sin(k * halfWidth) / (k * halfWidth));
    sum[0] += size * Math.cos(k * centre);
    sum[1] += size * Math.sin(k * centre);
  }
  return sum;
}

test.each([0.3, 4])(
  "Kronecker taps %f wavelengths apart have the correlation of Salz and Winters's Bessel series",
  async (spacing) => {
    const bs = {
      ...rayleighLink(2, 1, 1).bs,
      positions: [
        [0, 0, 0],
        [0, spacing, 0],
      ],
    };
    const batch = batchOf({ positions: 6, draws: 1 });
    const snapshots = [
      ...(await createInspector(await loadKernel('simd')))(rayleighLink(2, 1, 1, { fading: 'kronecker', bs }), batch),
    ];
    snapshots.forEach(({ links, taps }, index) => {
      // The tap is c (x₀, ρ x₀ + √(1 − |ρ|²) x₁), so its ratio is ρ + √(1 − |ρ|²) x₁ / x₀.
      const sector = [index, 0, 0, 0].reduce((stream, fork) => stream.fork(fork), new Stream(...batch.key));
      const ratio = ([a, b, c, d]) => [(c * a + d * b) / (a * a + b * b), (d * a - c * b) / (a * a + b * b)];
      const independent = ratio([
        ...sector.gaussian(SectorDraw.Gaussians),
        ...sector.gaussian(SectorDraw.Gaussians + 2),
      ]);
      const rho = salzWinters(
        2 * Math.PI * spacing,
        ((links[0].rays[0].departureAzimuthDeg - 90) * Math.PI) / 180,
        (8.5 * Math.PI) / 180,
      );
      const rest = Math.sqrt(1 + 1e-9 - (rho[0] ** 2 + rho[1] ** 2));
      expect(
        worstGap(
          ratio(taps),
          rho.map((part, k) => part + rest * independent[k]),
        ),
      ).toBeLessThan(1e-6);
    });
  },
);

test('full CSIT is never below another mode, and equals lisit with one receive antenna', async () => {
  const setups = [1, 2, 3].map((antennas) =>
    setupOf({ bs: { antennas: 3 }, ms: { antennas }, radio: { subbands: 16 } }),
  );
  const results = await runOn('simd', setups, batchOf({ positions: 50, draws: 4 }));
  for (const { capacity } of results) {
    for (const other of capacity)
      expect(Math.max(...other.map((rate, at) => rate - capacity[1][at]))).toBeLessThan(1e-4);
  }
  expect(worstGap(results[0].capacity[1], results[0].capacity[2])).toBeLessThan(1e-4);
});
