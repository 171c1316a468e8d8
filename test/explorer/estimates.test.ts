// The numbers that the page works out for itself.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pour } from '../../src/explorer/link/waterfilling.js';
import { spotExplainer } from '../../src/explorer/map/spot.js';
import { cautious } from '../../src/studies/capacity/output/cautious.js';
import { openPlayback } from '../../src/explorer/system/playback.js';
import { resolveScenario, simulate } from '../../src/index.node.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { createInlineExecutor } from '../../src/runtime/executors/inline.js';
import { NODE_HOST } from '../../src/runtime/executors/node/host.node.js';
import { roundOf } from '../../src/runtime/plan/round.js';
import { makerOf, untimed } from '../../src/runtime/result.js';
import { planned } from '../support/stages.js';

test("the base case's first two batches agree by chance, and their interval is widened to hold the answer", async () => {
  const { spec, stage, plan } = await planned({ sampling: { positions: 6000, draws: 1 } });
  const kernel = await loadKernel('simd');
  const maker = makerOf(kernel, spec);
  const reducer = spec.reducer(maker);
  const executor = await createInlineExecutor(kernel, stage, NODE_HOST);
  async function estimateAfter(batches) {
    await executor.run({ round: roundOf(plan, 0), batches: Uint32Array.from(batches) }, (summary) =>
      reducer.accept(summary),
    );
    return reducer.result(untimed(maker));
  }
  // A separate simulation gives 8.67.
  const holds = ({ capacity }) => Math.abs(capacity.none.ergodic.mean - 8.67) < capacity.none.ergodic.halfWidth;
  const first = await estimateAfter([0, 1]);
  expect([holds(first), holds(cautious(first))]).toEqual([false, true]);
  const ofAllReplicates = await estimateAfter([2, 3, 4, 5, 6, 7, 8, 9]);
  expect(cautious(ofAllReplicates)).toBe(ofAllReplicates);
});

test('a spot ahead of a lone site has the powers of TR 25.996', () => {
  const loops = new WebAssembly.Module(readFileSync('wasm/map.wasm'));
  const scenario = resolveScenario({ network: { sites: 1 }, radio: { noise: '-100 dBm' } });
  const { server, interferers, noiseDbm, noiseShare } = spotExplainer(loops, scenario, { sinrDb: 0 })({ x: 0, y: 500 });
  // 40 dBm less the urban microcell's loss. The other sectors arrive at their pattern's floor, 20 dB down.
  const powerDbm = 40 - (34.53 + 38 * Math.log10(500));
  expect(server).toMatchObject({ name: 'S0/0', metres: 500, bearingDeg: 0, powerDbm: expect.closeTo(powerDbm, 1) });
  expect(interferers.map((own) => own.powerDbm)).toEqual([1, 2].map(() => expect.closeTo(powerDbm - 20, 1)));
  expect(noiseDbm).toBeCloseTo(-100, 6);
  expect(noiseShare).toBeCloseTo(1 / (1 + 2 * 10 ** ((powerDbm - 20 + 100) / 10)), 2);
});

test("a played drop has its run's schedule, and a lobe points at its user", async () => {
  const scenario = resolveScenario({
    environment: '38.901-rma',
    network: { sites: 1, siteDistance: '300 m' },
    radio: { subbands: 2 },
    bs: { antennas: 8, spacing: 0.5, polarisation: 'vertical' },
    ms: { antennas: 1, polarisation: 'vertical', indoorShare: 0 },
    nr: { usersPerSector: 4, csi: 'ideal', precoder: 'single-user', slots: 12, warmUpSlots: 10 },
    sampling: { drops: 1 },
  });
  const { cast, advance } = await openPlayback(await loadKernel('simd'), scenario);
  const sector = cast.typicalSector;
  const members = cast.users.flatMap((user, index) => (user.sector === sector ? [index] : []));
  const frames = Array.from({ length: 22 }, () => advance('one', sector, 1)[0]).slice(10);
  expect(
    frames.map(({ schedule }) => schedule[sector].map((owners) => owners.map((user) => members.indexOf(user) + 1))),
  ).toEqual((await simulate(scenario, { threads: 1 })).schedule.users);
  const misses = frames.flatMap(({ lobes }) =>
    lobes.map(({ user, gains }) => {
      const peakDeg = (360 * gains.indexOf(Math.max(...gains))) / gains.length;
      return Math.abs(
        ((peakDeg - (180 / Math.PI) * Math.atan2(cast.users[user].y, cast.users[user].x) + 540) % 360) - 180,
      );
    }),
  );
  // Most of so small a rural cell is in line of sight, and eight ports make a beam 13° wide.
  expect(misses.toSorted((a, b) => a - b)[misses.length >> 1]).toBeLessThan(6.5);
});

test('waterfilling over gains of 4 and 1 at 0 dB gives them 7/8 and 1/8', () => {
  const { powers, poured, even } = pour({ gains: [4, 1], tx: 2 }, 0);
  expect([...powers, poured, even]).toEqual(
    [7 / 8, 1 / 8, Math.log2(4.5 * 1.125), Math.log2(3 * 1.5)].map((own) => expect.closeTo(own, 9)),
  );
});
