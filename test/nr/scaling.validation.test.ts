// How a result moves with the band, the ports, the reports and the rank. Points of a sweep share their drops, so gains are paired.
import { expect, test } from 'vitest';
import { sweep } from '../../src/index.node.js';
import { changed } from './small.js';

const SITE = {
  preset: 'imt2020-dense-urban',
  network: { sites: 1 },
  nr: { warmUpSlots: 200, slots: 100 },
  sampling: { drops: 2 },
};

const averagesOver = async (keys, axes) =>
  (await sweep(changed(SITE, keys), axes)).points.map(({ system }) => system.averageEfficiency.mean);

test('at 100 MHz with sounding, the default resolution is within 2 % of a point on every PRB, and a flat sub-band is not', async () => {
  const keys = { 'radio.bandwidth': '100 MHz', 'nr.duplex': 'DDDSU', 'nr.csi': 'srs', 'sampling.drops': 1 };
  const [finest, usual, flat] = await averagesOver(keys, {
    case: { finest: { nr: { channelPrbs: 1 } }, usual: {}, flat: { nr: { channelPrbs: 16 } } },
  });
  expect(Math.abs(usual / finest - 1)).toBeLessThan(0.02);
  expect(flat / finest).toBeGreaterThan(1.02);
});

test("Dense Urban's efficiency rises from 10 to 40 MHz, as its overhead falls", async () => {
  const [narrow, middle, wide] = await averagesOver({}, { 'radio.bandwidth': ['10 MHz', '20 MHz', '40 MHz'] });
  expect([middle > 1.03 * narrow, wide > middle]).toEqual([true, true]);
});

test('frequent reports cost more than they bring, and rare ones go stale', async () => {
  const [frequent, usual, rare] = await averagesOver(
    { 'nr.warmUpSlots': 400 },
    { 'nr.csiPeriod': ['1 ms', '5 ms', '80 ms'] },
  );
  expect(usual).toBeGreaterThan(1.05 * Math.max(frequent, rare));
});

test('from 8 to 256 ports on 7 sites, no doubling gains more than 60 %', async () => {
  const light = {
    'network.sites': 7,
    'network.strongestInterferers': 2,
    'radio.subbands': 4,
    'nr.channelPrbs': 13,
    'ms.antennas': 2,
  };
  const keys = { ...light, 'nr.usersPerSector': 6, 'nr.warmUpSlots': 100, 'nr.slots': 50, 'sampling.drops': 1 };
  const averages = await averagesOver(keys, { 'bs.antennas': [8, 16, 32, 64, 128, 256] });
  expect(Math.max(...averages.slice(1).map((average, index) => average / averages[index]))).toBeLessThan(1.6);
  expect(averages[4]).toBeGreaterThan(averages[0]);
});

test('with ten users on eight ports, allowing rank 2 loses under 5 %, though a report gives both layers one CQI', async () => {
  const [one, two] = await averagesOver({ preset: 'imt2020-rural-c', 'network.sites': 7 }, { 'nr.maxRank': [1, 2] });
  expect(two / one).toBeGreaterThan(0.95);
});

test.each([{}, { 'nr.csi': 'type1' }, { 'nr.csi': 'ideal' }, { 'nr.direction': 'uplink', 'nr.mobilePorts': 4 }])(
  'with %j, allowing rank 4 loses under 2 %',
  async (keys) => {
    const [two, four] = await averagesOver(keys, { 'nr.maxRank': [2, 4] });
    expect(four / two).toBeGreaterThan(0.98);
  },
);
