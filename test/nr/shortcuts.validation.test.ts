// A shortcut is a default only if it moves no figure by half its interval. The runs are paired, and shorter than a default one.
import { expect, test } from 'vitest';
import { compare, simulate, sweep } from '../../src/index.node.js';
import { onCity } from './city.js';
import { changed } from './small.js';

const gainIn = (name, one, other) => compare(one.system[name], other.system[name]).gain;

// The half-widths are those of the presets' default runs, as shares of the average and of the 5th percentile.
test.each([
  ['imt2020-dense-urban', 'downlink', [0.019, 0.07]],
  ['imt2020-indoor', 'downlink', [0.035, 0.13]],
  ['imt2020-dense-urban', 'uplink', [0.029, 0.13]],
])(
  "in %s's %s, holding interferers and whitening the weak ones moves neither efficiency by half its interval",
  async (preset, direction, halfWidths) => {
    const none = { nr: { holdTurns: 0, ...(direction === 'downlink' && { leastInterferer: '0 %' }) } };
    const drops = preset === 'imt2020-indoor' ? 5 : 1;
    const scenario = { preset, nr: { direction, warmUpSlots: 60, slots: 190, controlDrops: 0 }, sampling: { drops } };
    const [quick, full] = (await sweep(scenario, { case: { quick: {}, none } })).points;
    ['averageEfficiency', 'fifthPercentileEfficiency'].forEach((name, index) =>
      expect(Math.abs(gainIn(name, quick, full).mean)).toBeLessThan(halfWidths[index] / 2),
    );
  },
);

test("in 1000 sectors of Dense Urban, the far sites' floor moves the average by under 0.5 %, and the edge by under half its interval", async () => {
  const light = {
    preset: 'imt2020-dense-urban',
    radio: { subbands: 4 },
    bs: { antennas: 4 },
    ms: { antennas: 2 },
    nr: { usersPerSector: 3, channelPrbs: 13, rate: 'shannon', warmUpSlots: 10, slots: 40 },
    sampling: { drops: 1 },
  };
  const city = onCity(light, 334);
  const [usual, whole] = [await simulate(city), await simulate(changed(city, { 'nr.nearbySites': 334 }))];
  const { mean } = gainIn('averageEfficiency', usual, whole);
  expect(mean).not.toBe(0);
  expect(Math.abs(mean)).toBeLessThan(0.005);
  const [edge, wholeEdge] = [usual, whole].map(({ system }) => system.fifthPercentileEfficiency);
  expect(Math.abs(edge.mean - wholeEdge.mean)).toBeLessThan(wholeEdge.halfWidth / 2);
});

test('a covariance from one sample fewer than ports, which is never formed, loses as much as one from as many', async () => {
  const scenario = {
    preset: 'imt2020-dense-urban',
    network: { sites: 7 },
    nr: {
      direction: 'uplink',
      rate: 'shannon',
      scheduler: 'round-robin',
      usersPerSector: 4,
      warmUpSlots: 30,
      slots: 30,
    },
    sampling: { drops: 1 },
  };
  const { points } = await sweep(scenario, { 'nr.covarianceSamples': [30, 31, 32, 33] });
  const [first, across, last] = [1, 2, 3].map((point) => gainIn('averageEfficiency', points[point], points[point - 1]));
  for (const step of [first, last])
    expect(Math.abs(across.mean - step.mean)).toBeLessThan(1.5 * Math.hypot(across.halfWidth, step.halfWidth));
});
