import { expect, test } from 'vitest';
import { feedbackBits, feedbackCodebook } from '../../src/radio/model/codebook.js';
import { RECEIVERS } from '../../src/radio/model/delivery.js';
import { MODES } from '../../src/radio/model/setup.js';
import { mobileAt } from '../../src/radio/reference/mobile.js';
import { scmLink } from '../../src/radio/reference/scm.js';
import { sectorChannel } from '../../src/radio/reference/taps.js';
import { batchOf, capacityGap, runOn, setupOf, worstGap } from '../support/engine.js';
import { linkWith, rayleighLink, usersWith } from '../support/setups.js';
import { bessel, expectMean, factorial, integral, meanOf } from '../support/theory.js';

const ROUNDING = 0.001;
const BATCH = batchOf({ positions: 50, draws: 4, users: 6 });
const many = (users = 1) => batchOf({ positions: 100, draws: 200, stratified: false, users });
const sized = (tx, rx, rest = {}) =>
  setupOf({ bs: { antennas: tx }, ms: { antennas: rx }, radio: { subbands: 16 }, ...rest });
const expectAtLeast = (more, less) =>
  expect(Math.max(...less.map((rate, at) => rate - more[at]))).toBeLessThan(ROUNDING);

test.each([
  [2, 2],
  [4, 4],
  [2, 3],
])('at %i × %i, optimal ≥ lmmse ≥ zf and mrc in every snapshot and mode', async (tx, rx) => {
  const setups = RECEIVERS.map((receiver) => ({ ...sized(tx, rx), ...linkWith({ receiver }), modes: MODES }));
  const [optimal, lmmse, zf, mrc] = (await runOn('simd', setups, BATCH)).map(({ capacity }) => capacity);
  MODES.forEach((_, mode) => {
    expectAtLeast(optimal[mode], lmmse[mode]);
    expectAtLeast(lmmse[mode], zf[mode]);
    expectAtLeast(lmmse[mode], mrc[mode]);
  });
  expect(meanOf(lmmse[0])).toBeLessThan(0.98 * meanOf(optimal[0]));
  expect(worstGap(lmmse[1], optimal[1]), 'lmmse equals optimal under full').toBeLessThan(ROUNDING);
});

test('neither a codebook nor the covariance beats full CSIT, and finer feedback never loses', async () => {
  const setups = [{ oversampling: 1 }, {}, { groupSubbands: 4 }, { groupSubbands: 1 }].map((link) => ({
    ...sized(8, 2),
    ...linkWith(link),
    modes: ['full', 'codebook', 'covariance'],
  }));
  const results = (await runOn('simd', setups, BATCH)).map(({ capacity }) => capacity);
  results.forEach(([full, codebook, covariance], index) => {
    expectAtLeast(full, codebook);
    expectAtLeast(full, covariance);
    if (index > 0) expectAtLeast(codebook, results[index - 1][1]);
  });
});

test('the long-term covariance of one ray gives the whole array gain', async () => {
  const setup = setupOf({
    environment: '38.901-uma',
    channel: { fastFading: false },
    network: { sites: 1, interference: false },
    bs: { antennas: 4 },
    ms: { antennas: 1 },
    radio: { subbands: 1 },
  });
  const [{ capacity, sinrDb }] = await runOn('simd', [{ ...setup, modes: ['covariance'] }], BATCH);
  expect(
    worstGap(
      capacity[0],
      sinrDb.map((decibels) => Math.log2(1 + 4 * 10 ** (decibels / 10))),
    ),
  ).toBeLessThan(ROUNDING);
});

test("precoders have orthonormal columns, and two ports have the six of TS 38.214's table 5.2.2.2.1-1", () => {
  const panel = setupOf({
    environment: '38.901-uma',
    bs: { antennas: 16, rows: 2, polarisation: 'cross' },
    ms: { antennas: 8 },
  });
  for (const setup of [sized(2, 2), sized(3, 4), sized(4, 4), sized(6, 8), panel]) {
    const { column, columnCount, ranks } = feedbackCodebook(setup);
    const columns = Array.from({ length: columnCount }, (_, index) => column(index));
    const overlap = (a, b) =>
      Math.hypot(
        a.reduce((sum, x, k) => sum + x * b[k], 0),
        a.reduce((sum, x, k) => sum + (k % 2 ? -x * b[k - 1] : x * b[k + 1]), 0),
      );
    const errors = ranks
      .flat()
      .flatMap((word) =>
        word.flatMap((a, i) => word.map((b, j) => Math.abs(overlap(columns[a], columns[b]) - Number(i === j)))),
      );
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-12);
  }
  expect(feedbackCodebook(sized(2, 2)).ranks.map((words) => words.length)).toEqual([4, 2]);
  expect(feedbackBits({ ...sized(2, 2), ...linkWith({ groupSubbands: 5 }) })).toBe(1 + 4 * 2);
});

test.each([
  [2, 2],
  [2, 4],
])('zero-forcing %i Rayleigh streams on %i antennas has a chi-squared SINR', async (tx, rx) => {
  const [{ capacity }] = await runOn('simd', [rayleighLink(tx, rx, 10, linkWith({ receiver: 'zf' }))], many());
  const density = (x) => (x ** (rx - tx) * Math.exp(-x)) / factorial(rx - tx);
  expectMean(capacity[0], tx * integral((x) => Math.log2(1 + (10 * x) / tx) * density(x), 0, 60));
});

test("Mogensen's rate of one stream is min(cap, bandwidth · log₂(1 + SINR / loss))", async () => {
  const efficiency = { bandwidth: 0.6, sinr: 2, cap: 2 };
  const [shannon, found] = await runOn(
    'simd',
    [rayleighLink(1, 2, 10), rayleighLink(1, 2, 10, linkWith({ efficiency }))],
    BATCH,
  );
  const expected = shannon.capacity[0].map((rate) => Math.min(2, 0.6 * Math.log2(1 + (2 ** rate - 1) / 2)));
  expect(worstGap(found.capacity[0], expected)).toBeLessThan(ROUNDING);
});

test.each([2, 8])(
  'max-rate among %i equal Rayleigh users carries the rate of the greatest of as many exponentials',
  async (count) => {
    const [{ capacity }] = await runOn(
      'simd',
      [rayleighLink(1, 1, 10, usersWith({ count, scheduler: 'max-rate', slots: 1 }))],
      many(count),
    );
    expectMean(
      capacity[0],
      integral((x) => Math.log2(1 + 10 * x) * count * Math.exp(-x) * (1 - Math.exp(-x)) ** (count - 1), 0, 60),
    );
  },
);

test.each([0.15, 0.6])(
  'fading after %f turns of Doppler has the correlation J₀, in the kernel and the reference',
  async (turnsPerSlot) => {
    for (const fading of ['rayleigh', 'rays']) {
      const setup = rayleighLink(1, 1, 1, { fading, ...usersWith({ count: 1, slots: 2, turnsPerSlot }) });
      const batch = batchOf({ positions: 80, draws: 100, stratified: false });
      const pairs = batch.positions.flatMap((position) =>
        Array.from({ length: batch.draws }, (_, draw) => {
          const mobile = mobileAt(setup.network, batch, position, draw, 0);
          const [[site], [sector]] = [mobile.sites, setup.network.sites[0].sectors];
          const link = scmLink(setup.propagation, setup, mobile, site);
          return [0, 1].map(
            (slot) => sectorChannel(setup, mobile, link, sector, site.random.fork(0), slot).taps[0].data,
          );
        }),
      );
      expectMean(
        pairs.map(([a, b]) => a[0] * b[0] + a[1] * b[1]),
        bessel(0, 2 * Math.PI * turnsPerSlot),
        1,
      );
      const rates = pairs.map((pair) => meanOf(pair.map(([re, im]) => Math.log2(1 + re * re + im * im))));
      expect(worstGap((await runOn('simd', [setup], batch))[0].capacity[0], rates)).toBeLessThan(ROUNDING);
    }
  },
);

test('a load of 0 is no interference, and capacity falls as the load rises', async () => {
  const loaded = [0, 0.5, 1].map((load) => ({ ...sized(2, 2), interferers: { load, bandShare: 1 } }));
  const [none, idle, half, full] = await runOn(
    'simd',
    [sized(2, 2, { network: { interference: false } }), ...loaded],
    BATCH,
  );
  expect(capacityGap(idle, none)).toBe(0);
  expectAtLeast(idle.capacity[0], half.capacity[0]);
  expectAtLeast(half.capacity[0], full.capacity[0]);
  expect(meanOf(half.capacity[0])).toBeGreaterThan(1.1 * meanOf(full.capacity[0]));
});

test('an interferer with one antenna has no beam to form', async () => {
  const beamed = {
    ...sized(1, 2),
    interferers: { load: 1, bandShare: 1, beamforming: { halfWidthDeg: 60, reachMetres: 500, heightMetres: 0 } },
  };
  const [plain, found] = await runOn('simd', [sized(1, 2), beamed], BATCH);
  expect(capacityGap(found, plain)).toBeLessThan(ROUNDING);
});

test('max-rate carries most, proportional fairness has the greater sum of logarithms, and one user is the plain link', async () => {
  const drop = (scheduler, count = 6) => ({
    ...sized(2, 2),
    modes: ['none'],
    ...usersWith({ count, scheduler, slots: count > 1 ? 12 : 1 }),
  });
  const setups = [drop('max-rate'), drop('proportional-fair'), drop('round-robin'), drop('max-rate', 1), sized(2, 2)];
  const [greedy, fair, inTurn, single, plain] = await runOn('simd', setups, BATCH);
  expectAtLeast(greedy.capacity[0], fair.capacity[0]);
  expectAtLeast(greedy.capacity[0], inTurn.capacity[0]);
  expect(meanOf(fair.userRates[0].map(Math.log))).toBeGreaterThan(meanOf(inTurn.userRates[0].map(Math.log)));
  expect(worstGap(single.capacity[0], plain.capacity[0])).toBeLessThan(ROUNDING);
});
