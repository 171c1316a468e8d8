// The spreads of TDL and CDL, measured on the matrices as a channel sounder would measure them.
import { expect, test } from 'vitest';
import { link } from '../../src/index.node.js';
import { streamOf } from '../../src/runtime/plan/round.js';
import { LinkChannel } from '../../src/studies/link/channel.js';
import { checkedLinkJob } from '../../src/studies/link/options.js';
import { CDL } from '../../src/studies/link/profiles.js';
import { expectMean, meanOf } from '../support/theory.js';

/** `measure` of each snapshot's channel. */
function sounded(options, snapshots, measure) {
  const channel = new LinkChannel(checkedLinkJob(options).links[0], streamOf(1, 0).key);
  return Array.from({ length: snapshots }, (_, snapshot) => {
    channel.draw(snapshot);
    return measure(channel);
  });
}

/** The real and imaginary part of conj(a) b, for two entries. */
const product = (a, i, b, k) => [
  a[2 * i] * b[2 * k] + a[2 * i + 1] * b[2 * k + 1],
  a[2 * i] * b[2 * k + 1] - a[2 * i + 1] * b[2 * k],
];

const LETTERS = [...'abcde'];
const PROFILES = ['tdl', 'cdl'].flatMap((family) => LETTERS.map((letter) => ({ model: `${family}-${letter}` })));

// Over a small step in frequency, the correlation's magnitude falls as 1 − (2π Δf σ)² / 2.
test.each([...PROFILES, { model: 'tdl-e', kFactor: '3 dB' }])('%j has its delay spread, within 2 %', (options) => {
  const isCdl = options.model.startsWith('cdl');
  const arrays = isCdl ? { size: '8x4', txSpacing: 40, rxSpacing: 30 } : { size: '4x4' };
  const given = { ...options, ...arrays, delaySpread: '300 ns', bandwidth: '2 kHz', subbands: 2 };
  const sums = [0, 0, 0, 0];
  sounded(given, isCdl ? 600 : 1200, (channel) => {
    const [low, high] = [channel.response(0).data.slice(), channel.response(1).data];
    for (let k = 0; k < low.length / 2; k++)
      [...product(low, k, high, k), product(low, k, low, k)[0], product(high, k, high, k)[0]].forEach(
        (term, at) => (sums[at] += term),
      );
  });
  const spread = Math.sqrt(1 - (sums[0] ** 2 + sums[1] ** 2) / (sums[2] * sums[3])) / (2 * Math.PI * 1e3);
  const tablesOwn = options.model.endsWith('-d') ? 0.9937 : 1;
  expect(Math.abs(spread / (300e-9 * tablesOwn) - 1)).toBeLessThan(0.02);
});

// ASD, ASA, ZSD and ZSA by equation A-1, from NumPy on Sionna's tables.
test.each([
  ['cdl-a', [71.03, 86.57, 28.31, 20.88]],
  ['cdl-b', [41.99, 60.11, 5.96, 10.39]],
  ['cdl-c', [37.4, 71.45, 4.07, 10.42]],
  ['cdl-d', [14.39, 15.61, 2.45, 1.54]],
  ['cdl-e', [12.44, 27.55, 1.42, 2.39]],
])('the rays of %s have the angle spreads %j', async (model, expected) => {
  const { angleSpreadsDeg } = await link({ model, snapshots: 1, snr: '0 dB' });
  expect(Object.values(angleSpreadsDeg)).toEqual(expected.map((degrees) => expect.closeTo(degrees, 1)));
});

const OFFSETS = [0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551].flatMap((x) => [
  x,
  -x,
]);
const sinDeg = (degrees) => Math.sin((degrees * Math.PI) / 180);

/** The mean of exp(2πj d sin θ sin φ) over the table's rays, at one end. */
function spatialCorrelation({ isLos, clusters, clusterSpreads }, end, spacing) {
  const rays = clusters.flatMap(([, powerDb, ...angles], cluster) => {
    const offsets = isLos && cluster === 0 ? [0] : OFFSETS;
    const sines = (angle) => offsets.map((offset) => sinDeg(angles[angle] + clusterSpreads[angle] * offset));
    const power = 10 ** (powerDb / 10) / offsets.length ** 2;
    return sines(end).flatMap((a) => sines(end + 2).map((z) => ({ power, phase: 2 * Math.PI * spacing * a * z })));
  });
  const total = meanOf(rays.map(({ power }) => power));
  return [Math.cos, Math.sin].map((part) => meanOf(rays.map(({ power, phase }) => power * part(phase))) / total);
}

test.each(LETTERS)("the ports of cdl-%s correlate as the table's angles say", (letter) => {
  const options = {
    model: `cdl-${letter}`,
    size: '2x2',
    txSpacing: 1.5,
    rxSpacing: 0.4,
    subbands: 4,
    bandwidth: '400 MHz',
  };
  const products = sounded(options, 900, (channel) => {
    const bands = [0, 1, 2, 3].map((subband) => channel.response(subband).data.slice());
    const rows = bands.map((h) => [...product(h, 0, h, 1), ...product(h, 0, h, 2), product(h, 0, h, 0)[0]]);
    return rows[0].map((_, at) => meanOf(rows.map((row) => row[at])));
  });
  const expected = [...spatialCorrelation(CDL[letter], 0, 1.5), ...spatialCorrelation(CDL[letter], 1, 0.4), 1];
  expected.forEach((value, at) =>
    expectMean(
      products.map((own) => own[at]),
      value,
      1.2,
    ),
  );
});

test.each([
  { model: 'cdl-b', polarisation: 'cross' },
  { model: 'cdl-d', polarisation: 'cross' },
  { model: 'cdl-a' },
  { model: 'rician', kFactor: '0 dB', txCorrelation: 0.8, rxCorrelation: 0.3 },
])('what `covariance` knows of %j is the mean of H* H', (options) => {
  const given = { ...options, size: '4x4' };
  const [expected] = sounded(given, 1, ({ fading }) => fading.meanGram().data);
  const rows = sounded(given, 1000, (channel) => {
    const h = channel.response(0).data;
    const entry = (k) =>
      [0, 1].map((part) => 4 * meanOf([0, 4, 8, 12].map((row) => product(h, row + 1, h, row + k)[part])));
    return [0, 1, 2, 3].flatMap(entry);
  });
  for (const at of [0, 1, 2, 4, 5, 6, 7])
    expectMean(
      rows.map((row) => row[at]),
      expected[8 + at],
      8,
    );
});
