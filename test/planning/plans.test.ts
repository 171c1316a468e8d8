import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { plan } from '../../src/index.node.js';
import { Stream } from '../../src/math/random.js';
import { panelMsi } from '../support/planning.js';
import { networkOf } from './panels.js';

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
