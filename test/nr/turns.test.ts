// A policy's side of a drop, on the calling thread: what it is shown, and what becomes of what it sends.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import zeroForcing from '../../examples/policies/zero-forcing.mjs';
import { layOutGrants } from '../../src/studies/nr/policy/downlink-grants.js';
import { beginDrop, gapDb, traceOf, traceUnder } from '../support/drops.js';
import { DROP_CASES } from './cases.js';
import { changed, SMALL } from './small.js';

const DOWNLINKS = Object.entries(DROP_CASES).filter(([, { nr }]) => nr.direction !== 'uplink');

const traceDeciding = (decide, ...rest) => traceUnder({ decide }, ...rest);

test.each(DOWNLINKS)('with %s, a policy gets the same from the kernel and the reference', async (_, scenario) => {
  const kernel = await traceDeciding(zeroForcing, scenario, 'simd-f64');
  const reference = await traceDeciding(zeroForcing, scenario, 'reference');
  expect(reference.flatMap(({ sinrs }) => sinrs).length).toBeGreaterThan(30);
  reference.forEach((slot, number) => {
    expect(kernel[number].users).toEqual(slot.users);
    expect(gapDb(kernel[number].sinrs, slot.sinrs)).toBeLessThan(1e-4);
    expect(gapDb(kernel[number].expected, slot.expected)).toBeLessThan(1e-4);
  });
  expect(await traceDeciding(zeroForcing, scenario, 'scalar')).toEqual(
    await traceDeciding(zeroForcing, scenario, 'simd'),
  );
});

test.each(['ideal', 'type1', 'etype2'])(
  "at Shannon's rate with %s, the example zero-forcing delivers the built-in one's bits",
  async (csi) => {
    const scenario = changed(DROP_CASES['enhanced Type II'], {
      'nr.estimation': 'ideal',
      'nr.csi': csi,
      'nr.precoder': 'zf',
      'nr.precoderPrbs': 5,
      'nr.rate': 'shannon',
    });
    const [own, builtIn] = [
      await traceDeciding(zeroForcing, scenario, 'simd-f64'),
      await traceOf(scenario, 'simd-f64'),
    ];
    expect(Math.min(...builtIn.at(-1).bits)).toBeGreaterThan(0);
    builtIn.at(-1).bits.forEach((bits, user) => expect(own.at(-1).bits[user] / bits).toBeCloseTo(1, 7));
  },
);

test('with ideal reports, channel is the true matrix of the slot that was measured, after the delay', async () => {
  const scenario = changed(SMALL, {
    'nr.csi': 'ideal',
    'nr.csiDelay': '3 ms',
    'nr.csiPeriod': '2 ms',
    'nr.channelPrbs': 4,
  });
  const [truth, ages] = [new Map(), new Set()];
  await traceDeciding(({ slot, users }, drop) => {
    for (const { id, channel, reportSlot } of users) {
      truth.set(`${id} ${slot}`, drop.channels.matrixOf(id, 0).slice());
      expect(channel.data).toEqual(reportSlot < 0 ? channel.data.map(() => 0) : truth.get(`${id} ${reportSlot}`));
      if (reportSlot >= 0) ages.add(slot - reportSlot);
      else expect(slot).toBeLessThan(4);
    }
    return [];
  }, scenario);
  expect([...ages].sort()).toEqual([3, 4]);
});

test("with Type I, a row of channel has the codebook's one magnitude at every port, and rows past the rank are zero", async () => {
  let rows = 0;
  await traceDeciding(
    ({ users }) => {
      for (const { channel } of users.filter(({ reportSlot }) => reportSlot >= 0)) {
        const powers = [0, 1, 2, 3, 4, 5, 6, 7].map((at) => channel.data[2 * at] ** 2 + channel.data[2 * at + 1] ** 2);
        for (const port of [1, 2, 3]) expect(powers[port] / powers[0]).toBeCloseTo(1, 5);
        expect(powers.slice(4)).toEqual([0, 0, 0, 0]);
        rows++;
      }
      return [];
    },
    changed(SMALL, { 'nr.csi': 'type1', 'nr.maxRank': 1 }),
  );
  expect(rows).toBeGreaterThan(100);
});

test('a user without a file shows no channel, and what it is granted stays silent', async () => {
  const scenario = DROP_CASES['small files'];
  const idle = new Set();
  const trace = await traceDeciding(({ slot, users }, { queues }) => {
    for (const { id, channel, queuedBits } of users) {
      if (queuedBits === 0) idle.add(`${id} ${slot}`);
      if (!queues.oldestPacket(id)) expect(channel.data.some(Boolean)).toBe(false);
    }
    const precoder = { shape: [5, 2, 1], data: new Array(20).fill(0.5) };
    return [{ user: users[slot % users.length].id, precoder }];
  }, scenario);
  const served = trace.flatMap(({ users }, slot) => users.filter((id) => id >= 0).map((id) => `${id} ${slot}`));
  expect(Math.min(idle.size, served.length)).toBeGreaterThan(20);
  expect(served.filter((place) => idle.has(place))).toEqual([]);
});

test('each column with any power becomes one layer, in order, and power past 1 is refused', async () => {
  const { drop } = await beginDrop(changed(SMALL, { 'radio.subbands': 2 }));
  const user = drop.topology.usersBySector[0];
  const entries = fc.array(fc.constantFrom(0, 0, 0, 0, 0, 0, 0.25, -0.5), { minLength: 32, maxLength: 32 });
  const property = fc.property(entries, (data) => {
    const read = () => layOutGrants({ drop, ready: [user] }, [{ user, precoder: { shape: [2, 4, 2], data } }]);
    const halves = [data.slice(0, 16), data.slice(16)];
    if (halves.some((half) => half.reduce((total, part) => total + part * part, 0) > 1))
      return void expect(read).toThrow('sent a power of');
    const { layerUsers, precoders } = read();
    halves.forEach((half, subband) => {
      const columns = [0, 1]
        .map((layer) => half.filter((_, at) => (at >> 1) % 2 === layer))
        .filter((own) => own.some(Boolean));
      expect([...layerUsers.subarray(4 * subband, 4 * subband + 4)].filter((id) => id >= 0)).toHaveLength(
        columns.length,
      );
      expect([...precoders.subarray(32 * subband, 32 * subband + 8 * columns.length)]).toEqual(columns.flat());
    });
  });
  fc.assert(property, { seed: 18 });
});
