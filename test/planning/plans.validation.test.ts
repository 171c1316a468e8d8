// The search beside the best plan, where that is known.
import { cross, max, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { coverageMap, plan } from '../../src/index.node.js';
import { square } from '../support/planning.js';
import { networkOf, PANEL } from './panels.js';

const withKeys = (scenario, network) => ({ ...scenario, network: { ...scenario.network, ...network } });

test('on a case that can be enumerated it finds 95 % of the best gain', async () => {
  const scenario = await networkOf(['A,0,0,60,0', 'A,0,0,150,12', 'B,900,100,300,0'], {
    network: { area: square(450, 0, 700) },
    targets: { rsrp: '-100 dBm', downlink: '6 Mb/s', probability: 0.8 },
  });
  const [tilts, turns, names] = [
    [0, 6, 12],
    [-40, 0, 40],
    ['A/60', 'A/150', 'B/300'],
  ];
  const vary = { tilt: tilts, 'B.azimuth': turns };
  const servedWith = async (changes) =>
    (await coverageMap(withKeys(scenario, { changes }), { step: 35, threads: 1 })).served.mean;
  const served = [];
  for (const [first, second, third, turn] of cross(tilts, tilts, tilts, turns))
    served.push(
      await servedWith({
        [names[0]]: { tilt: first },
        [names[1]]: { tilt: second },
        [names[2]]: { tilt: third, azimuth: 300 + turn },
      }),
    );
  const { network, before, after } = await plan(scenario, { vary, step: 35, threads: 1 });
  expect(max(served) - before.served.mean).toBeGreaterThan(0.05);
  expect(after.served.mean).toBe(await servedWith(network.changes));
  expect(after.served.mean - before.served.mean).toBeGreaterThanOrEqual(0.95 * (max(served) - before.served.mean));
});

test('three sectors that are turned the wrong way are turned back, and the gain holds on another seed and a finer grid', async () => {
  const wrong = { 'S0/120': 170, 'S2/0': 310, 'S5/240': 290 };
  const changes = Object.fromEntries(Object.entries(wrong).map(([name, azimuth]) => [name, { azimuth }]));
  const scenario = {
    environment: '38.901-uma',
    bs: { ...PANEL, tilt: 9 },
    network: { sites: 7, siteDistance: 500, wrapAround: true, changes },
    targets: { downlink: '16 Mb/s', probability: 0.8 },
  };
  const result = await plan(scenario, { vary: { azimuth: '-60..60:10' }, maxChanges: 3, step: 30, threads: 1 });
  expect(result.changes.map(({ name }) => name).sort()).toEqual(Object.keys(wrong));
  for (const { name, from, to } of result.changes) {
    expect(from.azimuth).toBe(wrong[name]);
    expect(Math.abs(((to.azimuth - Number(name.split('/')[1]) + 540) % 360) - 180)).toBeLessThanOrEqual(10);
  }
  expect(result.changes.map(({ gain }) => gain)).toEqual(result.changes.map(({ gain }) => gain).sort((a, b) => b - a));
  const reseeded = { ...scenario, sampling: { seed: 99 } };
  const { change } = await coverageMap(withKeys(reseeded, result.network), { against: reseeded, step: 12, threads: 1 });
  expect(Math.abs(change.served.mean - result.gain.mean)).toBeLessThan(
    Math.hypot(result.gain.halfWidth, change.served.halfWidth),
  );
  expect(Math.abs(sum(result.changes, ({ gain }) => gain) - result.gain.mean)).toBeLessThan(2 * result.gain.halfWidth);
});
