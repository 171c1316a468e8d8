import { cross, max, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { coverageMap, plan } from '../../src/index.node.js';
import { Stream } from '../../src/math/random.js';
import { panelMsi, square, withOwnFiles } from '../support/planning.js';

const PANEL = { gain: '17 dBi', verticalBeamwidth: 8, power: '43 dBm', height: '30 m' };
const networkOf = (sites, rest = {}, files = {}) =>
  withOwnFiles(
    { environment: '38.901-uma', bs: PANEL, ...rest, network: { sites: 'sites.csv', ...rest.network } },
    { 'sites.csv': `site,x,y,azimuth,tilt\n${sites.join('\n')}`, ...files },
  );
const withKeys = (scenario, network) => ({ ...scenario, network: { ...scenario.network, ...network } });
const QUICK = { step: 100, threads: 1 };

/** So many homes in a square of 300 m round each place. */
function villages(...places) {
  const random = new Stream(7, 0);
  const rows = places.flatMap(([x, y, count], village) =>
    range(count).map((home) =>
      [x, y].map((middle, axis) => middle + 300 * (random.fork(village).uniform(2 * home + axis) - 0.5)),
    ),
  );
  return { 'homes.csv': `x,y\n${rows.join('\n')}` };
}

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

const RURAL = { demand: 'homes.csv', targets: { rsrp: '-112 dBm' } };
const CANDIDATES = [
  { site: 'Useless', x: -5000, y: -5000 },
  { site: 'Hamlet', x: 200, y: 5000 },
  { site: 'Village', x: 5200, y: 0 },
  { site: 'Beside the village', x: 5000, y: 250 },
];
const rural = () => networkOf(['A,0,0,90,4'], RURAL, villages([300, 0, 30], [5000, 0, 50], [0, 5000, 20]));

test('it builds the candidates that pay, the best first, and never a useless one or a second for the same homes', async () => {
  const scenario = await rural();
  const all = await plan(scenario, { candidates: CANDIDATES, choose: 4, ...QUICK });
  expect(all.changes.map(({ name, gain }) => [name.includes('illage'), Math.round(100 * gain)])).toEqual([
    [true, 50],
    [false, 20],
  ]);
  expect([all.changes[1].name, all.before.served.mean, all.after.served.mean]).toEqual(['Hamlet', 0.3, 1]);
  // A new site takes the tilt of those that stand.
  expect(all.network.changes.Hamlet).toEqual({ x: 200, y: 5000, tilt: 4 });
  for (const limit of [{ choose: 1 }, { maxChanges: 1 }])
    expect((await plan(scenario, { candidates: CANDIDATES, ...limit, ...QUICK })).after.served.mean).toBe(0.8);
});

test("the changes' gains add up to the whole, and a candidate has the pattern of its own antenna model", async () => {
  const files = { ...villages([600, 0, 60], [5000, 0, 50]), 'x.msi': panelMsi({ gainDbi: 21 }) };
  const scenario = await networkOf(['A,0,0,90,12'], { ...RURAL, network: { patterns: { X: 'x.msi' } } }, files);
  const candidates = [{ site: 'B', x: 4500, y: 0, azimuth: 90, antenna: 'X' }];
  const { changes, gain, map } = await plan(scenario, {
    candidates,
    vary: { power: '40..46:3 dBm', tilt: '0..12:4' },
    ...QUICK,
  });
  expect([changes.length, sum(changes, (own) => own.gain)]).toEqual([2, expect.closeTo(gain.mean, 9)]);
  expect(map.sectors.map(({ gainDbi }) => gainDbi)).toEqual([17, 21]);
});

test('no change is proposed where none pays', async () => {
  const scenario = await networkOf(['A,0,0,90,4'], RURAL, villages([300, 0, 30]));
  const vary = { tilt: '0..12', azimuth: '-30..30', power: '40..46 dBm', height: '25..35', electricalTilt: '0..4' };
  const result = await plan(scenario, { vary, candidates: CANDIDATES, ...QUICK });
  expect([result.changes, result.network, result.gain.mean]).toEqual([[], {}, 0]);
});

test.each([
  ['power', '43..58 dBm', 58, { tilt: 2, metres: 1000 }],
  // The loss of UMa out of sight does not depend on the mast's height, and that of RMa does.
  ['height', '30..150:10', 150, { tilt: 2, metres: 2000, environment: '38.901-rma' }],
  ['electricalTilt', '-12..0', 0, { tilt: 14, metres: 600 }],
  ['tilt', '3..14', 14, { tilt: 14, metres: 600 }],
])(
  '%s mends a sector that falls short, within its own limits',
  async (key, values, most, { tilt, metres, ...rest }) => {
    const scenario = await networkOf([`A,0,0,90,${tilt}`], { ...RURAL, ...rest }, villages([metres, 0, 40]));
    const { changes, gain } = await plan(scenario, { vary: { [`a/90.${key}`]: values }, ...QUICK });
    expect([Object.keys(changes[0].to), gain.mean > 0.3, changes[0].to[key] <= most]).toEqual([[key], true, true]);
  },
);

test('a stopped search gives its best so far', async () => {
  const [scenario, controller] = [await rural(), new AbortController()];
  const onProgress = ({ done }) => done > CANDIDATES.length && controller.abort();
  const result = await plan(scenario, {
    candidates: CANDIDATES,
    vary: { tilt: '0..8' },
    signal: controller.signal,
    onProgress,
    ...QUICK,
  });
  expect([result.complete, result.after.served.mean >= result.before.served.mean]).toEqual([false, true]);
});

test.each([
  [{}, /needs something to change/],
  [{ vary: { gain: '0..3' } }, /can vary tilt, electricalTilt, azimuth, height, power/],
  [{ vary: { 'Z.tilt': '0..3' } }, /no site or sector is named "Z"/],
  [{ vary: { tilt: '0..200' } }, /Its values must be from/],
  [{ vary: { power: '40..46' } }, /needs its unit/],
  [{ vary: { tilt: 'a few' } }, /vary has tilt = "a few"/],
  [{ vary: { tilt: '0..4' }, choose: 2 }, /choose needs candidates/],
  [{ vary: { tilt: '0..4' }, maxChanges: 0 }, /maxChanges is 0/],
  [{ vary: { tilt: '0..4' }, checkpoint: 'a' }, /checkpoint/],
  [{ candidates: [{ site: 'B', x: 5, y: 900 }, { site: 'C' }] }, /candidates: .*row 2/],
  [{ candidates: [{ site: 'a', x: 5, y: 900 }] }, /another site has that name/],
  [{ candidates: [{ site: 'B', x: 0, y: 0 }] }, /Two sites stand in one place/],
  [{ candidates: [{ latitude: 45, longitude: 7 }] }, /the sites have x and y/],
])('%j is refused', async (options, message) => expect(plan(await rural(), options)).rejects.toThrow(message));

test('a tilt is refused in an environment without elevation', () =>
  expect(plan({}, { vary: { tilt: '0..4' } })).rejects.toThrow(/has no elevation/));
