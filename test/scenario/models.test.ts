import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { SCENARIO_KEYS, withKey } from '../../src/scenario/keys.js';
import { toGround } from '../../src/scenario/network.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { expandSweep } from '../../src/scenario/sweep.js';
import { applySettings, parseAxis, parseScenario } from '../../src/scenario/text.js';
import { engineInputOf } from '../support/engine-input.js';

const resolved = (settings) => resolveScenario(applySettings({}, settings.split('; ')));
const setupOf = (settings) => toSetup(resolved(settings));
const close = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 9)));

test.each([
  ['uma', 500, 25, 35, 0.8],
  ['umi', 200, 10, 10, 0.8],
  ['rma', 1732, 35, 35, 0.5],
])("38.901-%s has the standard's layout and element", (name, distance, bsHeightMetres, minDistance, indoorShare) => {
  const scenario = resolved(`environment=38.901-${name}`);
  const { network, propagation, bs } = toSetup(scenario);
  expect([scenario.channel.model, network.sites.length, network.wrapShifts.length]).toEqual(['38.901', 19, 6]);
  expect(toGround(scenario).area).toEqual({ siteDistance: distance, minDistance });
  expect(propagation).toMatchObject({ bsHeightMetres, users: { indoorShare, heightMetres: 1.5 } });
  expect(bs).toEqual({
    pattern: { kind: 'parabolic', beamwidthDeg: 65, verticalBeamwidthDeg: 65, floorDb: 30 },
    gainDbi: 8,
    positions: close([
      [0, 0, 0],
      [0, 0.5, 0],
    ]),
  });
});

test("the preset has TR 25.996's gains and correlation; one sector is isotropic", () => {
  expect(setupOf('preset=tr25996')).toMatchObject({ bs: { gainDbi: 14 }, propagation: { shadowingCorrelation: 0.5 } });
  expect(setupOf('preset=tr25996; network.sectors=6').bs).toMatchObject({
    gainDbi: 17,
    pattern: { beamwidthDeg: 35, floorDb: 23 },
  });
  expect(setupOf('network.sectors=1').bs.pattern).toEqual({ kind: 'isotropic' });
  expect([1, 3, 6].map((count) => toGround(resolved(`network.sectors=${count}`)).sectorsPerCell)).toEqual([1, 3, 6]);
});

test.each([7, 19])('with wrap-around, each of %d sites has six neighbours', (count) => {
  const { sites, wrapShifts } = setupOf(`network.sites=${count}; network.wrapAround=true`).network;
  const copies = [{ x: 0, y: 0 }, ...wrapShifts].flatMap((shift) =>
    sites.map(({ x, y }) => [x + shift.x, y + shift.y]),
  );
  for (const site of sites)
    expect(copies.filter(([x, y]) => Math.hypot(x - site.x, y - site.y) < 1001)).toHaveLength(7);
});

test.each([
  [
    'bs.antennas=4; bs.array=circular; bs.spacing=2',
    [
      [0, 0, 0],
      [-Math.SQRT2, Math.SQRT2, 0],
      [-2 * Math.SQRT2, 0, 0],
      [-Math.SQRT2, -Math.SQRT2, 0],
    ],
  ],
  [
    'bs.positions=[[1, 1], [1, 3], [2, 1]]; bs.spacing=0.5',
    [
      [0, 0, 0],
      [0, 1, 0],
      [0.5, 0, 0],
    ],
  ],
  [
    'bs.antennas=4; bs.polarisation=cross',
    [
      [0, 0, 0],
      [0, 4, 0],
    ],
  ],
  [
    'environment=38.901-uma; bs.antennas=4; bs.array=planar; bs.spacing=2',
    [
      [0, 0, 0],
      [0, 2, 0],
      [0, 0, 2],
      [0, 2, 2],
    ],
  ],
  [
    'environment=38.901-uma; bs.rows=2; bs.subarrayRows=3',
    [
      [0, 0, 0],
      [0, 0, 1.5],
    ],
  ],
])('%s places the ports', (settings, positions) => expect(setupOf(settings).bs.positions).toEqual(close(positions)));

test.each([
  ['channel.model=38.901', 'channel.model'],
  ['environment=38.901-uma; channel.model=scm', 'channel.model'],
  ['environment=38.901-uma; channel.paths=6', 'channel.paths'],
  ['environment=38.901-uma; network.shadowingCorrelation=0.5', 'network.shadowingCorrelation'],
  ['environment=38.901-uma; radio.carrier=101 GHz', 'radio.carrier'],
  ['environment=38.901-rma; radio.carrier=28 GHz', 'radio.carrier'],
  ['environment=38.901-uma; bs.electricalTilt=5', 'bs.electricalTilt'],
  ['environment=38.901-uma; bs.antennas=6; bs.rows=4', 'bs.rows'],
  ['environment=urban-macro; channel.lineOfSight=true', 'channel.lineOfSight'],
  ['environment=urban-macro; bs.height=10', 'bs.height'],
  ['channel.angleSpread=15', 'channel.angleSpread'],
  ['channel.model=scme; radio.carrier=6 GHz', 'radio.carrier'],
  ['channel.model=scme; radio.bandwidth=200 MHz', 'radio.bandwidth'],
  ['channel.model=kronecker; bs.polarisation=cross', 'bs.polarisation'],
  ['channel.model=kronecker; bs.spacing=1001', 'bs.spacing'],
  ['channel.model=rayleigh; ms.array=circular', 'ms.array'],
  ['bs.height=30', 'bs.height'],
  ['bs.tilt=5', 'bs.tilt'],
  ['bs.array=planar', 'bs.array'],
  ['bs.positions=[[0, 0, 0], [0, 0, 1]]', 'bs.positions'],
  ['bs.positions=[[0, 0]]; bs.antennas=2', 'bs.antennas'],
  ['bs.antennas=3; bs.polarisation=cross', 'bs.antennas'],
  ['bs.pattern=isotropic; bs.beamwidth=60', 'bs.beamwidth'],
  ['network.sites=1; network.wrapAround=true', 'network.wrapAround'],
])('%s is refused', (settings, key) =>
  expect(() => resolved(settings)).toThrow(expect.objectContaining({ name: 'InputError', key })),
);

const SETTINGS = SCENARIO_KEYS.flatMap(({ key, kind, choices }) => {
  const values = {
    choice: choices,
    file: choices,
    flag: [true, false],
    count: [1, 2, 4],
    number: [0.2, 0.4],
    quantity: [2, 12, 40],
  }[kind];
  // Only maps and plans read the last two, and test/planning holds them to their effects.
  return /^(sampling|title|tuning.(error|model|carrier)|targets|bs.ssbGain)/.test(key)
    ? []
    : (values ?? []).map((value) => [key, value]);
});

test('whatever keys go together resolve to themselves, and give finite numbers', () => {
  const environment = fc.constantFrom(
    ...SETTINGS.filter(([key, name]) => key === 'environment' && name !== 'ray-traced'),
  );
  const property = fc.property(
    environment,
    fc.array(fc.constantFrom(...SETTINGS), { minLength: 8 }),
    (first, others) => {
      let given = withKey({}, ...first);
      for (const setting of others) {
        try {
          resolveScenario(withKey(given, ...setting));
          given = withKey(given, ...setting);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }
      const scenario = resolveScenario(given);
      expect(JSON.stringify(resolveScenario(JSON.parse(JSON.stringify(scenario))))).toBe(JSON.stringify(scenario));
      expect(engineInputOf(scenario)).not.toContain('null');
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each(['urban-micro', 'urban-macro', '38.901-uma', '38.901-rma', '38.901-sma', '38.901-inh', '38.901-inf'])(
  'in %s, every key that is accepted takes effect',
  (environment) => {
    const base = environment.startsWith('38')
      ? { environment, bs: { antennas: 4, rows: 2, subarrayRows: 2 } }
      : { environment };
    const effects = new Map();
    for (const [key, value] of SETTINGS) {
      try {
        const scenario = resolveScenario(withKey(base, key, value));
        effects.set(key, [...(effects.get(key) ?? []), engineInputOf(scenario)]);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
    expect(effects.size).toBeGreaterThan(20);
    expect([...effects].filter(([, all]) => all.length > 1 && new Set(all).size === 1).map(([key]) => key)).toEqual([]);
  },
);

test('the bandwidth study puts three models side by side, and its grid is valid as input', () => {
  const grid = expandSweep(parseScenario(readFileSync('examples/bandwidth-study.yaml', 'utf8')).scenario);
  expect(grid.points.map(({ at, scenario }) => at.case === scenario.channel.model)).toEqual(new Array(15).fill(true));
  expect(expandSweep(JSON.parse(JSON.stringify(grid.scenario)))).toEqual(grid);
  expect(() => expandSweep(grid.scenario, { 'channel.model': ['scm'] })).toThrow(/case cannot set channel.model/);
  const [{ at }] = expandSweep(
    { environment: '38.901-uma' },
    Object.fromEntries([parseAxis('channel.model=38.901')]),
  ).points;
  expect(at).toEqual({ 'channel.model': '38.901' });
});
