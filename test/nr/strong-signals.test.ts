import { expect, test } from 'vitest';
import { simulate, sweep } from '../../src/index.node.js';
import { traceOf } from '../support/drops.js';
import { changed } from './small.js';

const HALL = {
  environment: '38.901-inf',
  network: { sites: 1, hallLength: '60 m', hallWidth: '40 m' },
  radio: { bandwidth: '10 MHz', subbands: 4 },
  bs: { antennas: 8, polarisation: 'cross' },
  ms: { antennas: 2 },
  nr: { usersPerSector: 8, duplex: 'DDDSU', csi: 'srs' },
  sampling: { drops: 3 },
};

test('with sounding, more power never carries less, and first attempts keep their target', async () => {
  const { points } = await sweep(HALL, { 'bs.power': ['15 dBm', '30 dBm', '60 dBm'] });
  for (const { system } of points.slice(1)) {
    expect(system.averageEfficiency.mean).toBeGreaterThan(points[0].system.averageEfficiency.mean);
    expect(system.bler.mean).toBeLessThan(0.12);
  }
});

/** The median geometry is near 77 dB. */
const LOUD = {
  environment: '38.901-uma',
  network: { sites: 1, interference: false, siteDistance: '200 m' },
  radio: { bandwidth: '10 MHz', subbands: 4 },
  bs: { antennas: 8, polarisation: 'cross', power: '70 dBm' },
  ms: { antennas: 2, indoorShare: 0 },
  nr: { usersPerSector: 4, slots: 60, warmUpSlots: 20 },
  sampling: { drops: 3 },
};

test('a receiver with more layers than ports keeps its SINRs in single precision, 100 dB above the noise', async () => {
  // Only slots in which both precisions chose the same layers can be compared.
  const scenario = changed(LOUD, {
    'nr.csi': 'type1',
    'nr.maxRank': 1,
    'nr.rate': 'shannon',
    'nr.slots': 1,
    'nr.warmUpSlots': 9,
  });
  const single = await traceOf(scenario, 'simd');
  const double = await traceOf(scenario, 'simd-f64');
  const gapsDb = single.flatMap(({ users, sinrs }, slot) =>
    users.join() === double[slot].users.join()
      ? sinrs.map((sinr, layer) => Math.abs(10 * Math.log10(sinr / double[slot].sinrs[layer])))
      : [],
  );
  expect(gapsDb.length).toBeGreaterThan(100);
  expect(Math.max(...gapsDb)).toBeLessThan(0.1);
});

test.each([{}, { 'nr.csi': 'ideal', 'nr.precoder': 'zf', 'nr.rate': 'shannon', 'bs.power': '90 dBm' }])(
  'with %j and very strong signals, single and double precision give the same efficiency',
  async (keys) => {
    const efficiencyOn = async (kernel) => (await simulate(changed(LOUD, keys), { kernel })).system.averageEfficiency;
    const single = await efficiencyOn('simd');
    const double = await efficiencyOn('simd-f64');
    // A choice that rounding turns changes later slots, as other random errors would.
    expect(Math.abs(single.mean / double.mean - 1)).toBeLessThan(0.03);
  },
);
