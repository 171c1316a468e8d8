// The environments beside values from outside this code: test/fixtures/path-loss.py, and other transcriptions of the tables.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { environmentNamed } from '../../src/radio/environments/registry.js';
import { RAY_OFFSETS, SUB_CLUSTERS } from '../../src/radio/model/tr38901.js';
import { scmPathLoss } from '../../src/radio/reference/scm.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';

const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/${name}.json`, 'utf8'));
const [WORKED, TABLES] = [fixture('path-loss'), fixture('tr38901-tables')];
const close = (values) => values.map((value) => expect.closeTo(value, 5));
const propagationOf = (scenario) => toSetup(resolveScenario(scenario)).propagation;

function expectFormulas(name, [d2D, hBS, hUT, fc, hE = 1], expected, conditions = {}) {
  const { pathLoss, losProbability, departureZenith } = environmentNamed(name);
  const link = { d2D, d2DOut: d2D, d3D: Math.hypot(d2D, hBS - hUT), hBS, hUT, hE, fc };
  const both = (formulas, field) => [formulas.los(link, conditions)[field], formulas.nlos(link, conditions)[field]];
  expect([
    ...both(pathLoss, 'lossDb'),
    ...both(pathLoss, 'shadowingDb'),
    losProbability(link, conditions),
    ...both(departureZenith, 'logMean'),
    ...both(departureZenith, 'logDeviation'),
    departureZenith.nlos(link).offsetDeg,
  ]).toEqual(close(expected));
}

test.each(WORKED.tr38901)(
  '%s at %j has the loss, line of sight and zenith spread of the standard',
  (name, link, expected) => expectFormulas(name, link, expected),
);

test.each(WORKED.kinds)('so has %s with %j at %j', (environment, channel, link, expected) => {
  const [, bs, ms, ghz] = link;
  const outdoors = 'vegetation' in channel && { indoorShare: 0 };
  const scenario = {
    environment,
    channel,
    radio: { carrier: `${ghz} GHz` },
    bs: { height: bs },
    ms: { height: ms, ...outdoors },
  };
  expectFormulas(environment, link, expected, propagationOf(scenario));
});

test.each(WORKED.plywood)("at %d GHz, a suburb's homes have the loss of glass and plywood", (ghz, wallDb) => {
  const { users } = propagationOf({ environment: '38.901-sma', radio: { carrier: `${ghz} GHz` } });
  expect([...users.lowLoss, users.highLossShare, users.carShare]).toEqual(close([wallDb, 4.4, 0, 1]));
});

test("UMa's environment is 1 m high with probability 1 / (1 + C), and otherwise 12 m up to 1.5 m below the user", () => {
  // C = 1.25 · 0.65^1.5 · 1.5³ / e.
  expect(environmentNamed('38.901-uma').environmentHeight({ d2D: 150, hUT: 19.5 })).toEqual({
    probability: expect.closeTo(1 / (1 + (1.25 * 0.65 ** 1.5 * 3.375) / Math.E), 9),
    otherMetres: [12, 15, 18],
  });
});

test.each(WORKED.walls)('at %d GHz, walls have the losses of Release %d', (ghz, release, [lowDb, highDb]) => {
  for (const environment of ['38.901-uma', '38.901-umi']) {
    const { users } = propagationOf({ environment, channel: { release }, radio: { carrier: `${ghz} GHz` } });
    expect([...users.lowLoss, ...users.highLoss]).toEqual(close([lowDb, 4.4, highDb, 6.5]));
  }
});

test.each([
  ['38.901-uma', { upperFloors: true, maxDepthMetres: 25, minOutdoorMetres: 35, carShare: 0, highLossShare: 0.5 }],
  ['38.901-umi', { upperFloors: true, maxDepthMetres: 25, minOutdoorMetres: 10, carShare: 0, highLossShare: 0.5 }],
  ['38.901-rma', { upperFloors: false, maxDepthMetres: 10, minOutdoorMetres: 35, carShare: 1, highLossShare: 0 }],
])('%s places its users as sections 7.2 and 7.4.3 do', (environment, users) => {
  expect(propagationOf({ environment }).users).toMatchObject(users);
});

test.each(WORKED.scm)(
  "%s (line of sight: %s) at %j has TR 25.996's loss",
  (environment, isLos, [metres, mhz, bs, ms], expected) => {
    const hasHeights = environmentNamed(environment).keys.includes('bs.height');
    const model = propagationOf({
      environment,
      radio: { carrier: `${mhz} MHz` },
      ...(hasHeights ? { bs: { height: bs }, ms: { height: ms } } : { channel: { lineOfSight: true } }),
    });
    const { lossDb, shadowingDb } = scmPathLoss(model, metres, isLos);
    expect([lossDb, shadowingDb]).toEqual(close(expected));
  },
);

const macro = ([delayMean, delayDeviation, delayRatio], [angleMean, angleDeviation, angleRatio]) => ({
  kind: 'macro',
  delaySeconds: { logMean: delayMean, logDeviation: delayDeviation, ratio: delayRatio },
  angleDeg: { logMean: angleMean, logDeviation: angleDeviation, ratio: angleRatio },
});

test.each([
  ['suburban-macro', {}, macro([-6.8, 0.288, 1.4], [0.69, 0.13, 1.2]), [31.5, 35, 8], 0.2175, [7.2, 0.34, 5.5]],
  [
    'urban-macro',
    { angleSpread: 8 },
    macro([-6.18, 0.18, 1.7], [0.81, 0.34, 1.3]),
    [34.5, 35, 8],
    0.2175,
    [7.2, 0.34, 5.5],
  ],
  [
    'urban-macro',
    { angleSpread: 15 },
    macro([-6.18, 0.18, 1.7], [1.18, 0.21, 1.3]),
    [34.5, 35, 8],
    0.2175,
    [7.2, 0.34, 5.5],
  ],
  ['urban-micro', {}, { kind: 'micro', maxDelaySeconds: 1.2e-6, aodRangeDeg: 40 }, [34.53, 38, 10], 0.265, [8, 0, 8]],
])(
  '%s with %j has table 5.1 of TR 25.996',
  (name, keys, spreads, [interceptDb, slopeDb, shadowingDb], arrivalDecay, [meanDb, perPowerDb, deviationDb]) => {
    const environment = environmentNamed(name);
    expect(environment.spreads(keys)).toEqual(spreads);
    expect(environment).toMatchObject({
      loss: { interceptDb, slopeDb, shadowingDb },
      arrivalDecay,
      crossPolarisation: { meanDb, perPowerDb, deviationDb },
    });
  },
);

test('SCME has the loss of table 5.1 at 2 GHz, and 8 dB more at 5 GHz', () => {
  const lossAt = (carrier) =>
    scmPathLoss(propagationOf({ channel: { model: 'scme' }, radio: { carrier } }), 100, false).lossDb;
  expect([lossAt('2 GHz'), lossAt('5 GHz')]).toEqual(close([110.53, 118.53]));
});

test.each(TABLES.tables)(
  '$environment has table 7.5-6 of Release $release',
  ({ environment, release, minGHz, addGHz, states }) => {
    for (const ghz of [0.9, 7]) {
      const ours = propagationOf({
        environment,
        channel: environmentNamed(environment).keys.includes('channel.release') ? { release } : {},
        radio: { carrier: `${ghz} GHz` },
      }).states;
      const L = Math.log10(addGHz + Math.max(ghz, minGHz));
      for (const [name, { spreads, shadowingDb, riceDb, clusterDelayNs, correlation, clusters }] of Object.entries(
        states,
      )) {
        const { means, deviations, factor, clusterDelaySeconds } = ours[name];
        const withoutZsd = (values) => values.toSpliced(5, 1);
        const product = factor.map((a) => factor.map((b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0)));
        expect(ours[name]).toMatchObject(clusters);
        expect(withoutZsd(means)).toEqual(close([0, riceDb[0], ...spreads.map(([p, q]) => p + q * L)]));
        expect(withoutZsd(deviations)).toEqual(
          close([shadowingDb, riceDb[1], ...spreads.map(([, , r, s]) => r + s * L)]),
        );
        expect(clusterDelaySeconds * 1e9).toBeCloseTo(clusterDelayNs[0] + clusterDelayNs[1] * L, 9);
        expect(product).toEqual(correlation.map((row) => close(row.split(' ').map(Number))));
      }
    }
  },
);

test('rays have the offsets of table 7.5-3, in the sub-clusters of table 7.5-5', () => {
  const { rayOffsets, subClusters } = TABLES;
  expect(RAY_OFFSETS).toEqual(subClusters.flatMap(({ raysFromOne }) => raysFromOne.map((ray) => rayOffsets[ray - 1])));
  expect(SUB_CLUSTERS.map(({ delay }) => delay)).toEqual(subClusters.map(({ delayInClusterDs }) => delayInClusterDs));
});
