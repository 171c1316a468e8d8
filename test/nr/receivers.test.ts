// What a real receiver and transmitter lose, against closed forms.
import { expect, test } from 'vitest';
import { beginDrop, traceOf } from '../support/drops.js';
import { sum } from './parts/plain.js';
import { changed, LONE } from './small.js';

const LOUD = { 'nr.rate': 'shannon', 'ms.speed': '0 km/h', 'nr.evm': '0 %' };

// Reed, Mallett and Brennan (1974): with N ports and M samples, the SINR over the optimum is Beta(M − N + 2, N − 1). The other two
// sectors' signals are white here, and far above the noise that is added to the diagonal.
test.each([
  ['downlink', 4, 16],
  ['downlink', 8, 48],
  ['uplink', 8, 16],
])(
  "in the %s, the sample covariance's loss on %d ports with %d samples follows the Beta law",
  async (direction, ports, samples) => {
    const ends = {
      downlink: { 'ms.antennas': ports, 'bs.power': '80 dBm', 'nr.csi': 'none' },
      uplink: {
        'bs.antennas': ports,
        'nr.p0': '-40 dBm',
        'nr.alpha': 1,
        'nr.mobilePower': '100 dBm',
        'nr.channelPrbs': 25,
      },
    };
    const scenario = changed(LONE, {
      ...LOUD,
      ...ends[direction],
      ...{ 'network.sectors': 3, 'network.strongestInterferers': 0, 'nr.usersPerSector': 5, 'nr.slots': 600 },
      ...{ 'nr.direction': direction, 'nr.scheduler': 'round-robin', 'nr.covarianceSamples': samples },
      ...(direction === 'downlink' && { 'nr.channelPrbs': 25 }),
    });
    // The law is for a channel that is known.
    function knowChannels({ dmrs }) {
      const choose = dmrs.choose.bind(dmrs);
      dmrs.choose = (...args) => (choose(...args), dmrs.estimateErrors.fill(0));
    }
    const sinrsWith = async (estimation) =>
      (await traceOf(changed(scenario, { 'nr.estimation': estimation }), 'simd-f64', knowChannels))
        .slice(20)
        .flatMap(({ sinrs }) => sinrs);
    const ideal = await sinrsWith('ideal');
    const ratios = (await sinrsWith('noisy')).map((sinr, index) => sinr / ideal[index]);
    const mean = (samples - ports + 2) / (samples + 1);
    const variance = (mean * (1 - mean)) / (samples + 2);
    expect(ratios.length).toBeGreaterThan(1500);
    expect(Math.abs(sum(ratios) / ratios.length - mean)).toBeLessThan(3.5 * Math.sqrt(variance / ratios.length));
    const spread = sum(ratios.map((ratio) => (ratio - mean) ** 2)) / ratios.length;
    expect(Math.abs(spread / variance - 1)).toBeLessThan(3.5 * Math.sqrt(3 / ratios.length));
  },
);

test.each([
  ['downlink', {}, 1 / 0.03 ** 2],
  ['uplink', {}, 1 / 0.03 ** 2],
  ['downlink', { 'nr.estimation': 'ideal', 'nr.evm': '10 %' }, 100],
])('in the %s with %j, the EVM caps a very strong SINR at %d', async (direction, keys, ceiling) => {
  const power =
    direction === 'uplink'
      ? { 'nr.p0': '-40 dBm', 'nr.alpha': 1, 'nr.mobilePower': '100 dBm' }
      : { 'bs.power': '90 dBm' };
  const { sinrs } = (await traceOf(changed(LONE, { 'nr.direction': direction, ...power, ...keys }), 'simd')).at(-1);
  expect(sinrs[0] / ceiling).toBeCloseTo(1, 3);
});

test("the points of the server's channel are those of a run that has as many sub-bands, and an interferer's is flat within one", async () => {
  const scenario = changed(LONE, {
    'channel.fastFading': true,
    'network.sectors': 3,
    'radio.bandwidth': '10 MHz',
    'bs.antennas': 2,
  });
  async function matricesOf(subbands, channelPrbs) {
    const { drop, slots } = await beginDrop(
      changed(scenario, { 'radio.subbands': subbands, 'nr.channelPrbs': channelPrbs }),
    );
    slots.next();
    return [0, 1].map((link) => [...drop.channels.matrixOf(0, link)]);
  }
  const [server, interferer] = await matricesOf(13, 1);
  expect(server).toEqual((await matricesOf(52, 1))[0]);
  expect(server.slice(0, 4)).not.toEqual(server.slice(4, 8));
  expect(interferer.slice(0, 4)).toEqual(interferer.slice(12, 16));
});

test('zero-forcing leaks between the points of a precoding group, and not where every point has its own precoder', async () => {
  const scenario = changed(LONE, {
    ...LOUD,
    ...{
      environment: '38.901-uma',
      'channel.fastFading': true,
      'bs.antennas': 8,
      'bs.power': '70 dBm',
      'radio.subbands': 3,
    },
    ...{ 'nr.usersPerSector': 4, 'nr.csi': 'ideal', 'nr.estimation': 'ideal', 'nr.channelPrbs': 1 },
  });
  async function medianDb(precoderPrbs) {
    const { sinrs } = (await traceOf(changed(scenario, { 'nr.precoderPrbs': precoderPrbs }), 'simd')).at(-1);
    return 10 * Math.log10(sinrs.toSorted((a, b) => a - b)[sinrs.length >> 1]);
  }
  const [each, four, whole] = [await medianDb(1), await medianDb(4), await medianDb(9)];
  expect(each).toBeGreaterThan(four + 10);
  expect(four).toBeGreaterThan(whole + 3);
});
