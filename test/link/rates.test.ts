// The rates of `link`, beside those that the kernel and the reference give for the same matrices.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { link, linkCapacity } from '../../src/index.node.js';
import { matrixOf, multiply } from '../../src/math/complex-matrix.js';
import { Stream } from '../../src/math/random.js';
import { linearPositions } from '../../src/radio/model/antenna.js';
import { feedbackCodebook } from '../../src/radio/model/codebook.js';
import { PLAIN_LINK } from '../../src/radio/model/delivery.js';
import { eigenmodes, identity } from '../../src/radio/reference/algebra.js';
import { longTermPrecoder, ratesByCodebook } from '../../src/radio/reference/feedback.js';
import { subbandRate } from '../../src/radio/reference/receivers.js';
import { streamOf } from '../../src/runtime/plan/round.js';
import { LinkChannel } from '../../src/studies/link/channel.js';
import { writeGains } from '../../src/studies/link/gains.js';
import { meanOf } from '../support/theory.js';

test("a matrix of any shape and rank has the reference's gains", () => {
  const size = fc.integer({ min: 1, max: 12 });
  const drawn = (rows, columns, random) => matrixOf(rows, columns, (i, k) => random.gaussian(2 * (i * columns + k)));
  const check = (matrix) => {
    const [expected, gains] = [eigenmodes(matrix).gains, new Float64Array(Math.min(...matrix.shape))];
    writeGains(matrix, gains);
    gains.forEach((gain, mode) => expect(Math.abs(gain - expected[mode])).toBeLessThanOrEqual(1e-12 * expected[0]));
  };
  fc.assert(
    fc.property(size, size, size, fc.nat(), (rows, rank, columns, seed) =>
      check(multiply(drawn(rows, rank, new Stream(seed, 1)), drawn(rank, columns, new Stream(seed, 2)))),
    ),
    { seed: 1 },
  );
  [identity(5), matrixOf(4, 6, () => [0, 0]), matrixOf(32, 40, () => [1, 0])].forEach(check);
});

test.each([
  { model: 'cdl-c', size: '4x2', polarisation: 'cross', subbands: 3, snr: '0 dB' },
  { model: 'tdl-d', size: '3x4', correlation: 0.5, subbands: 4, snr: '25 dB' },
  { model: 'kronecker', size: '8x3', snr: '-8 dB' },
])('a snapshot of %j has the same rate in all six modes', async (options) => {
  const result = await link({ ...options, snapshots: 1, csit: 'none,full,lisit,visit,codebook,covariance' });
  const [{ tx, rx, subbands, polarisation }, snr] = [result, 10 ** (result.snrDb / 10)];
  const channel = new LinkChannel(result.links[0], streamOf(1, 0).key);
  channel.draw(0);
  const times = ({ shape, data }, factor) => ({ shape, data: data.map((part) => factor * part) });
  const bands = Array.from({ length: subbands }, (_, subband) => ({
    channel: times(channel.response(subband), Math.sqrt(snr)),
    covariance: identity(rx),
  }));
  const slantsDeg = polarisation ? [45, -45] : [0];
  const [bs, ms] = [tx, rx].map((ports) => ({ positions: linearPositions(ports / slantsDeg.length, 0.5), slantsDeg }));
  const longTerm = longTermPrecoder(times(channel.fading.meanGram(), snr), tx);
  const data = bands.flatMap((band) => [...band.channel.data]);
  const expected = {
    ...(await linkCapacity({ channel: { shape: [subbands, rx, tx], data } })),
    codebook: meanOf(ratesByCodebook(feedbackCodebook({ bs, ms }), PLAIN_LINK, bands)),
    covariance: meanOf(bands.map((band) => subbandRate(PLAIN_LINK, band, longTerm))),
  };
  for (const [mode, rate] of Object.entries(expected)) expect(result.capacity[mode].ergodic.mean).toBeCloseTo(rate, 9);
});
