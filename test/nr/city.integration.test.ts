import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { onCity } from './city.js';

test('a drop of over 2 GiB gives the same bits on one thread and on two', async () => {
  const scenario = onCity(
    {
      preset: 'imt2020-dense-urban',
      radio: { bandwidth: '100 MHz' },
      bs: { antennas: 64 },
      nr: { duplex: 'DDDSU', csi: 'srs', csiPeriod: '2.5 ms', csiDelay: '0 ms', warmUpSlots: 5, slots: 1 },
      sampling: { drops: 1 },
    },
    70,
  );
  const [one, two] = [await simulate(scenario, { threads: 1 }), await simulate(scenario, { threads: 2 })];
  expect(two.timing.threads).toBe(2);
  expect(one.system.averageEfficiency.mean).toBeGreaterThan(0);
  expect(two.system).toEqual(one.system);
});
