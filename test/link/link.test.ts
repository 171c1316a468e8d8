import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figuresOf, toCsv, toSvg } from '../../src/figures.node.js';
import { InputError, link } from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { integral } from '../support/theory.js';

/** Four standard errors. */
const expectWithin = ({ mean, halfWidth }, expected) =>
  expect(Math.abs(mean - expected)).toBeLessThan(2.05 * halfWidth);

// From SciPy's quadrature of theorem 2 in Telatar's paper.
test.each([
  ['1x1', '10 dB', 2.906515],
  ['2x2', '10 dB', 5.549228],
  ['4x2', '20 dB', 12.48754],
  ['2x4', '0 dB', 2.860975],
  ['4x4', '30 dB', 34.896962],
  ['8x1', '10 dB', 3.384797],
  ['64x32', '10 dB', 100.011879],
])('a Rayleigh link of %s at %s carries %f b/s/Hz, as Telatar found', async (size, snr, expected) => {
  const { capacity, closedForm } = await link({ size, snr, snapshots: size === '64x32' ? 50 : 4000 });
  expect(closedForm.none).toBeCloseTo(expected, 5);
  expectWithin(capacity.none.ergodic, expected);
});

test('the 10 % outage of a single Rayleigh link is log2(1 − SNR ln 0.9)', async () => {
  const { capacity } = await link({ size: '1x1', snr: '10 dB' });
  expectWithin(capacity.none.outage[0.1], Math.log2(1 - 10 * Math.log(0.9)));
});

test('two ports that correlate by ρ are two branches of mean gains 1 + ρ and 1 − ρ', async () => {
  const density = (x) => (Math.exp(-x / 1.9) - Math.exp(-x / 0.1)) / 1.8;
  const expected = integral((x) => Math.log2(1 + 10 * x) * density(x), 0, 60);
  const { points } = await link({ model: 'kronecker', correlation: 0.9, size: '2x1,1x2', snr: '10 dB' });
  for (const { capacity, closedForm } of points) {
    expect(closedForm.full).toBeCloseTo(expected, 6);
    expectWithin(capacity.full.ergodic, expected);
  }
});

test("a single Rician link has the mean rate of Rice's density", async () => {
  const [k, besselI0] = [10 ** 0.6, (x) => integral((t) => Math.exp(x * Math.cos(t)), 0, Math.PI, 100) / Math.PI];
  const density = (x) => (k + 1) * Math.exp(-k - (k + 1) * x) * besselI0(2 * Math.sqrt(k * (k + 1) * x));
  const expected = integral((x) => Math.log2(1 + 10 * x) * density(x), 0, 12, 4000);
  const { capacity, closedForm } = await link({ model: 'rician', kFactor: '6 dB', size: '1x1', snr: '10 dB' });
  expect(closedForm.none).toBeCloseTo(expected, 6);
  expectWithin(capacity.none.ergodic, expected);
});

test('every closed form lies within its simulated interval', async () => {
  const given = { model: 'rician,tdl-b,tdl-d', size: '3x1,1x4', correlation: 0.6, snr: '-10,20dB', subbands: 4 };
  for (const { capacity, closedForm } of (await link({ ...given, snapshots: 1500 })).points)
    for (const [mode, exact] of Object.entries(closedForm)) expectWithin(capacity[mode].ergodic, exact);
  expect((await link({ model: 'kronecker', snr: '0 dB', snapshots: 2 })).closedForm).toBeUndefined();
});

test('fully correlated arrays have one eigenmode, which takes all the power', async () => {
  const given = { model: 'kronecker', correlation: 1, size: '4x3', snr: '100 dB', powers: true, snapshots: 2000 };
  const { gains, powers, capacity } = await link({ ...given, csit: 'none,full,covariance' });
  expect(gains.slice(1)).toEqual([0, 0]);
  expect(powers.map(({ mean }) => mean)).toEqual([expect.closeTo(1, 9), 0, 0]);
  expect(capacity.full.ergodic.mean - capacity.none.ergodic.mean).toBeCloseTo(2, 6);
  expect(capacity.covariance.ergodic.mean).toBeCloseTo(capacity.full.ergodic.mean, 6);
});

test('waterfilling goes from one eigenmode at low SNR to equal powers at high SNR', async () => {
  const { points } = await link({ size: '4x2', snr: '-60,60dB', powers: true, csit: 'none', snapshots: 200 });
  expect(points.map(({ powers }) => powers.map(({ mean }) => Number(mean.toFixed(4))))).toEqual([
    [1, 0],
    [0.5, 0.5],
  ]);
});

test('a result is plain data, its options give it again, and a link does not depend on the others', async () => {
  const result = await link({ model: ['rician', 'cdl-e'], size: '2x2,1x2', snr: '0,5dB', snapshots: 20, seed: 7 });
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(await link(result.options)).toEqual(result);
  const alone = { model: 'cdl-e', size: '1x2', snr: '5 dB', snapshots: 20 };
  expect((await link({ ...alone, seed: 7 })).capacity).toEqual(result.points.at(-1).capacity);
  expect((await link(alone)).capacity).not.toEqual(result.points.at(-1).capacity);
});

test('a stored result of format 1 is drawn, and its options give its numbers again', async () => {
  const stored = JSON.parse(readFileSync('test/fixtures/link-1/result.json', 'utf8'));
  expect(figuresOf(stored).map(({ name }) => name)).toEqual(['capacity', 'powers']);
  expect((await link(stored.options)).points).toEqual(stored.points);
});

test('a link tells its progress, and stops at a signal', async () => {
  const controller = new AbortController();
  const onProgress = ({ total }) => controller.abort(new Error(`Stopped before ${total}`));
  await expect(link({ snapshots: 1e8 }, { signal: controller.signal, onProgress })).rejects.toThrow('before 100000000');
});

test.each([
  [{ model: 'tdl-f' }, /choices are rayleigh, .*cdl-e/],
  [{ size: '4' }, /transmit × receive/],
  [{ size: '2x33' }, /256x32/],
  [{ size: [] }, /transmit × receive/],
  [{ snr: 10 }, /needs its unit/],
  [{ snr: '200 dB' }, /-100 to 100 dB/],
  [{ kFactor: '3 dB' }, /no effect on rayleigh\. It is for rician, tdl-d/],
  [{ model: 'rician', kFactor: 3 }, /needs its unit/],
  [{ model: 'kronecker', correlation: 1.2 }, /from 0 to 1/],
  [{ model: 'tdl-a', delaySpread: '100' }, /needs its unit/],
  [{ model: 'cdl-a', txSpacing: '5 cm' }, /λ/],
  [{ model: 'cdl-a', size: '3x2', polarisation: 'cross' }, /must be even/],
  [{ snapshots: 5, outage: 0.1 }, /needs 10 snapshots/],
  [{ snapshots: null }, /whole number/],
  [{ sizes: '2x2' }, /Unknown option "sizes"/],
])('%j is refused', async (options, message) => {
  const error = await link(options).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('sizes and models share a figure, with the closed form, and the powers have one of their own', async () => {
  const result = await link({ model: 'rayleigh,tdl-d', size: '2x2,4x2', snr: '0,9dB', snapshots: 9, powers: true });
  const [capacity, powers] = figuresOf(result).map((figure) => toSvg(figure));
  for (const text of ['Rayleigh 2 × 2, No CSIT', 'TDL-D 4 × 2, Full CSIT', 'Closed form', 'SNR (dB)'])
    expect(capacity).toContain(text);
  expect(powers).toContain('Eigenmode 2');
  expect(toCsv(result).trim().split('\n')).toHaveLength(1 + 8 * (4 + 2));
});

test("the command prints the function's result, and names its own flags in a refusal", async () => {
  const out = scratchFolder()('curve.csv');
  const flags = ['link', '--model', 'tdl-a', '--size', '4x2', '--snr', '0..30dB:10', '--snapshots', '30'];
  const [printed, refused] = await Promise.all([
    mimocell(...flags, '--delay-spread', '30 ns', '--json', '--out', out),
    mimocell(...flags, '--k-factor', '3 dB'),
  ]);
  const result = await link({ model: 'tdl-a', size: '4x2', snr: '0..30dB:10', snapshots: 30, delaySpread: '30 ns' });
  expect(JSON.parse(printed.stdout)).toEqual(result);
  expect(result.points[1]).toMatchObject({ at: { snr: '10 dB' }, tx: 4, rx: 2 });
  expect(readFileSync(out, 'utf8')).toBe(toCsv(result));
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('--k-factor has no effect on tdl-a') });
});
