import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figuresOf, toSvg } from '../../src/figures.node.js';
import { optimize, readScenario, simulate, sweep } from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const STUDIES = [...readdirSync('examples').filter((name) => name.endsWith('.yaml')), 'own-network/network.yaml'];

async function runSmall(name) {
  const given = await readScenario(`examples/${name}`);
  if (given.preset?.startsWith('imt2020')) {
    const nr = { ...given.nr, usersPerSector: 4, warmUpSlots: 30, slots: given.nr?.traffic ? 400 : 20 };
    const small = { ...given, network: { sites: 1 }, radio: { subbands: 4 }, nr, sampling: { drops: 1 } };
    return { given, result: await (given.sweep ? sweep : simulate)(small) };
  }
  if (given.nr) {
    const nr = { ...given.nr, usersPerSector: 1, warmUpSlots: 30, slots: 20 };
    return { given, result: await sweep({ ...given, nr, sampling: { drops: 1 } }) };
  }
  const scenario = {
    ...given,
    radio: { ...given.radio, subbands: given.sweep?.['link.groupSubbands'] ? given.radio.subbands : 4 },
    sampling: { positions: 2, draws: given.outage ? 10 : 1 },
  };
  return { given, result: await (given.optimize ? optimize : given.sweep ? sweep : simulate)(scenario) };
}

/** The mean capacity at the point with these values of the swept keys, in their order. */
const reader =
  ({ points }) =>
  (mode, ...values) =>
    points.find(({ at }) => Object.values(at).join() === values.join()).capacity[mode].ergodic.mean;

const expectRising = (...values) =>
  values.slice(1).forEach((value, at) => expect(value, `${values}`).toBeGreaterThan(values[at]));

/** What each example is there to show. The points of a sweep share their draws, so a few are enough. */
const LESSONS = {
  'achievable-rate.yaml': (result, at = reader(result)) => {
    expectRising(at('codebook', '20 dBm', 'shannon'), at('codebook', '50 dBm', 'shannon'));
    expectRising(at('codebook', '50 dBm', 'mogensen'), at('codebook', '50 dBm', 'shannon'));
  },
  'bandwidth-study.yaml': ({ points }) => {
    for (const model of ['scm', 'scme', '38.901']) {
      const own = points.filter(({ scenario }) => scenario.channel.model === model);
      expect(own).toHaveLength(5);
      expectRising(...own.map(({ throughputMbps }) => throughputMbps.none.ergodic.mean));
    }
  },
  'best-array.yaml': ({ front, target }) => {
    expect(target.value).toBe(60 / 5);
    expect(front.length).toBeGreaterThan(3);
    for (const { at, cost } of front) expect(cost).toBe(3 * at['bs.antennas'] + at['ms.antennas']);
  },
  'energy.yaml': ({ points }) => {
    expectRising(...points.map(({ system }) => system.energy.relativePower.mean).reverse());
    expectRising(...points.slice(1).map(({ system }) => system.traffic.fileDelaySeconds.mean));
  },
  'xr-capacity.yaml': ({ points, xrCapacities }) => {
    expect(xrCapacities).toHaveLength(2);
    expectRising(...[0, 6].map((index) => points[index].system.packetDelayMs.median.mean));
  },
  'cell-free.yaml': ({ points }) =>
    expectRising(...[0, 5, 3].map((index) => points[index].system.averageEfficiency.mean)),
  'feedback.yaml': (result, at = reader(result)) => {
    expectRising(at('codebook', 32), at('codebook', 1), at('full', 1));
    expectRising(...result.points.map(({ feedbackBits }) => feedbackBits).reverse());
  },
  'imt2020-dense-urban.yaml': ({ system }) => {
    expect(system.requirement).toEqual({ average: 7.8, fifthPercentile: 0.225 });
    expect(system.layers.mean).toBeGreaterThan(2);
  },
  'offered-load.yaml': ({ points, targetLoads }) => {
    expectRising(...[0, 2, 5].map((index) => points[index].system.resourceUse.mean));
    expectRising(...[2, 0].map((index) => points[index].system.userMbps.mean.mean));
    expect(targetLoads).toMatchObject([{ targetMbps: 5 }]);
  },
  'shannon-to-delivered.yaml': ({ points }) =>
    expectRising(...points.map(({ system }) => system.averageEfficiency.mean).reverse()),
  'interferers.yaml': (result, at = reader(result)) => {
    expectRising(at('full', 1, 'reuse 1'), at('full', 0, 'reuse 1'));
    expectRising(at('full', 0, 'reuse 3'), at('full', 0, 'reuse 1'));
    expect(at('full', 0, 'beamforming')).toBeCloseTo(at('full', 0, 'reuse 1'), 3);
  },
  'massive-mimo.yaml': ({ capacity }) => expectRising(1.2 * capacity.none.ergodic.mean, capacity.full.ergodic.mean),
  'multi-user.yaml': (result, at = reader(result)) =>
    expectRising(at('full', 1, false), at('full', 8, false), at('full', 8, true)),
  'receivers.yaml': (result, at = reader(result)) => {
    for (const simple of ['zf', 'mrc'])
      expectRising(...[simple, 'lmmse', 'optimal'].map((name) => at('none', 0.5, name)));
  },
  'schedulers.yaml': (result, at = reader(result)) =>
    expectRising(...['round-robin', 'proportional-fair', 'max-rate'].map((name) => at('none', 4, name))),
  'suburban-4x4.yaml': ({ capacity }) => expectRising(capacity.none.ergodic.mean, capacity.full.ergodic.mean),
  'own-network/network.yaml': ({ layout, scenario }) => {
    const rows = readFileSync('examples/own-network/sites.csv', 'utf8').trim().split('\n').slice(1);
    expect(layout.sites).toHaveLength(new Set(rows.map((row) => row.split(',')[0])).size);
    expect(Object.keys(scenario.files).sort()).toEqual(['panel.csv', 'sites.csv']);
  },
};

test.each(STUDIES)('examples/%s shows what it is there to show, and is drawn under its title', async (name) => {
  const { given, result } = await runSmall(name);
  LESSONS[name](result);
  const svg = toSvg(figuresOf(result)[0]);
  expect(svg).toContain(`<title>${given.title} — `);
  expect(svg).not.toMatch(/NaN|undefined/);
});

test("the command copies them, and leaves a user's changes alone", async () => {
  const path = scratchFolder();
  writeFileSync(path('receivers.yaml'), 'mine');
  expect((await mimocell('examples', path())).stderr).toContain('left the 1');
  expect(readdirSync(path())).toEqual(readdirSync('examples'));
  expect(readFileSync(path('receivers.yaml'), 'utf8')).toBe('mine');
});
