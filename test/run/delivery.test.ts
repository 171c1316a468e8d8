// Receivers, feedback, interferers and scheduling, from a scenario's keys to its result.
import { describe, expect, test } from 'vitest';
import { figuresOf, parseResult, toCsv, toLatex, toSvg } from '../../src/figures.node.js';
import { companionPoint, POINT_SETS } from '../../src/math/point-sets.js';
import { channels, compare, linkCapacity, resolveScenario, simulate, sweep } from '../../src/index.node.js';
import { applySettings } from '../../src/scenario/text.js';
import { setupOf } from '../support/engine.js';
import { expectMean } from '../support/theory.js';

const SMALL = { radio: { subbands: 8 }, csit: ['none'], sampling: { positions: 40, draws: 4 } };
const given = (settings) => applySettings({}, settings.split('; '));

/** Within four standard errors. Ten replicates make a half-width 2.26 of them. */
function expectEstimate({ mean, halfWidth }, expected) {
  expect(halfWidth).toBeLessThan(0.1 * expected);
  expect(Math.abs(mean - expected)).toBeLessThan((4 / 2.26) * halfWidth);
}

test.each([
  ['link.receiver=zf; bs.antennas=4', 'link.receiver'],
  ['link.rankAdaptation=true; csit=full', 'link.rankAdaptation'],
  ['link.groupSubbands=4', 'link.groupSubbands'],
  ['link.streamCap=6', 'link.streamCap'],
  ['network.load=0.5; network.interference=false', 'network.load'],
  ['network.reuse=2', 'network.reuse'],
  ['network.reuse=3; network.sectors=1; network.wrapAround=true', 'network.reuse'],
  ['users.speed=30', 'users.speed'],
  ['users.slots=1; users.speed=30 km/h', 'users.speed'],
  ['users.multiUser=true; csit=none', 'csit'],
  ['users.multiUser=true; link.receiver=mrc', 'link.receiver'],
  ['users.perSector=4; outage=0.1', 'outage'],
])('%s is refused', (settings, key) =>
  expect(() => resolveScenario(given(settings))).toThrow(expect.objectContaining({ name: 'InputError', key })),
);

test('zero-forcing takes more transmit antennas once the rank adapts, or the channel is known', () => {
  for (const setting of ['link.rankAdaptation=true', 'csit=[full, codebook]']) {
    expect(resolveScenario(given(`link.receiver=zf; bs.antennas=4; ${setting}`)).link.receiver).toBe('zf');
  }
});

test('30 m/s at 2 GHz is a Doppler shift of 200.1 Hz', () => {
  const { users } = setupOf(given('users.speed=30 m/s; users.slotInterval=500 us; radio.carrier=2 GHz'));
  expect(users.turnsPerSlot).toBeCloseTo(200.138 * 0.0005, 5);
});

test('a load of 0 gives the result of no interference', async () => {
  const [idle, alone] = [{ load: 0 }, { interference: false }].map((network) => simulate({ ...SMALL, network }));
  expect((await idle).capacity).toEqual((await alone).capacity);
});

describe('reuse 3', () => {
  test('leaves a lone site a third of the band, with no interference and a third of the noise', async () => {
    const inThirds = await simulate({ ...SMALL, network: { sites: 1, reuse: 3 }, radio: { bandwidth: '15 MHz' } });
    const alone = await simulate({ ...SMALL, network: { sites: 1, interference: false }, radio: {} });
    expect(inThirds.capacity.none.ergodic.mean).toBeCloseTo(alone.capacity.none.ergodic.mean / 3, 4);
    expect(inThirds.throughputMbps.none.ergodic.mean).toBeCloseTo(alone.throughputMbps.none.ergodic.mean, 3);
  });

  test('gives sectors that face one way one band, and neighbouring sites of one sector different bands', () => {
    const bands = (network) => setupOf({ network: { reuse: 3, ...network } }).network.sites;
    for (const { sectors } of bands({})) expect(sectors.map(({ band }) => band)).toEqual([0, 2, 1]);
    const sites = bands({ sites: 19, sectors: 1 });
    const sharing = sites.flatMap((a) =>
      sites.flatMap((b) =>
        a !== b && a.sectors[0].band === b.sectors[0].band ? Math.hypot(a.x - b.x, a.y - b.y) : [],
      ),
    );
    expect(Math.min(...sharing)).toBeCloseTo(1000 * Math.sqrt(3), 6);
  });
});

test.each([
  [{ load: 0.4 }, 1],
  [{ reuse: 3 }, 1 / 3],
  [{ interferers: 'beamforming', load: 0.7 }, 1],
])("with %j, the exported taps give each snapshot's capacity", async (network, share) => {
  const scenario = { network, bs: { antennas: 3 }, radio: { subbands: 6 } };
  for await (const { capacity, response } of channels(scenario, { snapshots: 5 })) {
    const rates = await linkCapacity(response());
    for (const mode of Object.keys(rates)) expect(capacity[mode]).toBeCloseTo(share * rates[mode], 5);
  }
});

test('a report of four ports to two takes 6 bits: one for the rank and five for 32 precoders', async () => {
  const result = await simulate({ ...SMALL, bs: { antennas: 4 }, csit: ['codebook', 'full'] });
  expect(result.feedbackBits).toBe(6);
  expect(toCsv(result, 'feedback')).toBe('bits\n6\n');
  expect(compare(result.capacity.full.ergodic, result.capacity.codebook.ergodic).gain.mean).toBeGreaterThan(0);
});

test('users who are there together stand independently, and each is spread evenly', () => {
  const drops = Array.from({ length: 4096 }, (_, index) => [
    POINT_SETS.stratified([7, 8], index),
    ...[1, 2].map((user) => companionPoint(POINT_SETS.stratified, [7, 8], index, user)),
  ]);
  for (const axis of [0, 1]) {
    for (const user of [1, 2]) {
      expect(drops.filter((points) => points[user][axis] < 0.25)).toHaveLength(1024);
      expectMean(
        drops.map((points) => points[user][axis] * points[user - 1][axis]),
        0.25,
      );
    }
  }
});

describe('scheduled users', () => {
  const drops = (users, positions = 1000) => ({ ...SMALL, users: { slots: 2, ...users }, sampling: { positions } });

  test('round-robin carries what one mobile does, 8.655 b/s/Hz, whatever the number of users', async () => {
    const { capacity, users } = await simulate(drops({ perSector: 4, scheduler: 'round-robin' }));
    expectEstimate(capacity.none.ergodic, 8.655);
    expectEstimate(users.none.meanMbps, (8.655 * 5) / 3 / 4);
  });

  test("with a quarter of the band each, standing users get a quarter of a lone mobile's rates", async () => {
    const flat = { channel: { paths: 1 }, radio: { subbands: 4 } };
    const { users } = await simulate({
      ...drops({ perSector: 4, scheduler: 'round-robin', speed: '0 km/h' }, 2000),
      ...flat,
    });
    const { distributions } = await simulate({ ...SMALL, ...flat, sampling: { positions: 40_000, draws: 1, seed: 2 } });
    const { probabilities, capacity } = distributions;
    expectEstimate(users.none.fifthPercentileMbps, (capacity.none[probabilities.indexOf(0.05)] * 5) / 4);
    expect(users.none.quantilesMbps[probabilities.indexOf(0.05)]).toBe(users.none.fifthPercentileMbps.mean);
  });

  test("on one flat instant max-rate serves one user in five: Jain's index is 1/5, and most get nothing", async () => {
    const scenario = { ...drops({ perSector: 5, scheduler: 'max-rate', slots: 1 }, 100), channel: { paths: 1 } };
    const { users, distributions } = await simulate(scenario);
    expect(users.none.jainIndex.mean).toBeCloseTo(0.2, 6);
    expect(users.none.fifthPercentileMbps).toMatchObject({ mean: 0, halfWidth: 0 });
    expect(distributions.probabilities[users.none.quantilesMbps.findIndex(Boolean)]).toBeCloseTo(0.805, 1);
  });

  test('the map shows where a user stands: near the site it gets more than at the edge', async () => {
    const { regions } = await simulate(drops({ perSector: 4 }));
    expect(regions.B.capacity.none.ergodic.mean).toBeGreaterThan(1.5 * regions.H.capacity.none.ergodic.mean);
  });

  test('they give the same bits on any threads, and in a sweep, and reach every table and figure', async () => {
    const scenario = drops({ perSector: 3 }, 50);
    const [one, three] = [await simulate(scenario, { threads: 1 }), await simulate(scenario, { threads: 3 })];
    const swept = await sweep(scenario, { 'users.perSector': [2, 3] });
    for (const other of [three, swept.points[1]])
      expect([other.capacity, other.users]).toEqual([one.capacity, one.users]);
    expect(parseResult(JSON.stringify(swept))).toEqual(swept);
    expect(toCsv(swept, 'users')).toContain(`3,none,jain_index,${one.users.none.jainIndex.mean},`);
    expect(toLatex(one)).toContain("Jain's index");
    for (const [result, name] of [
      [one, 'users-cdf'],
      [swept, 'users'],
    ]) {
      const svg = toSvg(figuresOf(result).find((figure) => figure.name === name));
      expect(svg).toContain('(Mb/s)');
      expect(svg).not.toContain('NaN');
    }
  });

  test('they cannot be exported', () =>
    expect(channels({ users: { perSector: 2 } }).next()).rejects.toMatchObject({ key: 'users' }));
});
