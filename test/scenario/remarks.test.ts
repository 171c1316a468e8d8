import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENVIRONMENT_NAMES } from '../../src/radio/environments/registry.js';
import { InputError } from '../../src/errors.js';
import { sweep } from '../../src/index.node.js';
import { getKey, SCENARIO_KEYS, withKey } from '../../src/scenario/keys.js';
import { toParsed } from '../../src/scenario/parsed.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toArea, toSetup } from '../../src/scenario/setup.js';
import { applySettings } from '../../src/scenario/text.js';
import { batchOf, capacityGap, runOn } from '../support/engine.js';
import { systemPresetNamed } from '../../src/studies/nr/presets/registry.js';

const resolved = (settings) => resolveScenario(applySettings({}, settings.split('; ')));
const remarkedKeys = (scenario) => remarksOf(scenario).map((remark) => remark.split(' ')[0]);
const UMA = 'environment=38.901-uma; network.sites=7';
const LONE = 'network.sites=1; network.sectors=1';

// Each case is a context, and a setting that does nothing there.
test.each([
  [UMA, 'bs.subarraySpacing=0.8'],
  [`${UMA}; bs.subarrayRows=2; bs.subarraySpacing=0`, 'bs.electricalTilt=6'],
  [`${UMA}; ms.indoorShare=0`, 'ms.highLossShare=1'],
  [`${UMA}; bs.rows=1`, 'bs.rowSpacing=2'],
  [`${UMA}; bs.rows=2; bs.rowSpacing=0.8`, 'bs.spacing=2'],
  [`${UMA}; bs.floor=0`, 'bs.verticalBeamwidth=10'],
  [`${UMA}; channel.fastFading=false; ms.indoorShare=0`, 'channel.release=19'],
  [`${UMA}; channel.fastFading=false; users.slots=2; users.perSector=2`, 'users.speed=90 km/h'],
  ['channel.model=rayleigh', 'ms.spacing=2'],
  ['channel.model=rayleigh', 'bs.spacing=0.5'],
  ['channel.model=rayleigh; bs.pattern=isotropic', 'channel.aodRange=5'],
  ['ms.antennas=1', 'ms.spacing=2'],
  ['ms.antennas=1', 'ms.array=circular'],
  ['bs.polarisation=cross', 'bs.spacing=10'],
  ['ms.positions=[[1, 1], [1, 1, 0]]', 'ms.spacing=3'],
  ['bs.floor=0', 'bs.beamwidth=30'],
  ['bs.gain=3 dBi; network.shadowingCorrelation=0.2', 'preset=tr25996'],
  [LONE, 'network.interference=false'],
  [LONE, 'network.load=0.5'],
  ['network.sites=1; network.reuse=3', 'network.interferers=beamforming'],
  ['network.load=0', 'network.interferers=beamforming'],
  ['bs.antennas=1', 'network.interferers=beamforming'],
  [`${LONE}; network.area=[[0, 0], [500, 0], [0, 500]]`, 'network.siteDistance=2 km'],
  ['bs.antennas=1', 'link.receiver=lmmse'],
  ['csit=full', 'link.receiver=lmmse'],
  ['bs.antennas=1', 'link.rankAdaptation=true'],
  ['csit=codebook', 'link.oversampling=1'],
  ['csit=codebook', 'link.groupSubbands=64'],
  ['users.perSector=1; users.slots=2', 'users.scheduler=max-rate'],
  ['users.perSector=2; users.slots=2; users.speed=0 km/h', 'users.slotInterval=1 ms'],
  ['outage=[]', 'sampling.quantile=interpolated'],
])('with %s, %s draws a remark and leaves the capacity as it was', async (context, setting) => {
  const [before, after] = [context, `${context}; ${setting}`].map((settings) =>
    resolved(`radio.subbands=2; ${settings}`),
  );
  const key = setting.split('=')[0];
  expect(remarkedKeys(before)).not.toContain(key);
  expect(remarkedKeys(after)).toContain(key);
  const [a, b] = await runOn('simd', [before, after].map(toSetup), batchOf({ users: 2 }));
  expect(capacityGap(a, b)).toBeLessThan(1e-3);
});

test.each([
  ...ENVIRONMENT_NAMES.map((name) => `environment=${name}`),
  'channel.model=rayleigh',
  'ms.antennas=1; bs.polarisation=cross',
  `${UMA}; ms.indoorShare=0`,
  `${UMA}; bs.subarrayColumns=2; bs.subarraySpacing=0.7; ms.highLossShare=1`,
  `${UMA}; bs.rows=2; bs.spacing=2`,
  'bs.antennas=4; bs.polarisation=cross; bs.spacing=2; preset=tr25996',
])('%s draws no remark, and neither does its echo', (settings) => {
  const scenario = resolved(settings);
  expect([remarksOf(scenario), remarksOf(resolveScenario(scenario))]).toEqual([[], []]);
});

const QUANTITIES = {
  length: [2, 12, 40, 400],
  spacing: [0, 0.3, 2],
  angle: [3, 20],
  ratio: [0, 12],
  frequency: ['1.6 GHz', '4 GHz', '10 MHz'],
  time: ['1 ms'],
  speed: ['0 km/h', '33 km/h'],
  power: ['3 W'],
  gain: ['5 dBd'],
  noise: ['-90 dBm'],
};

/** `array`, `rows` and `positions` are three ways to describe one array, so they may restate it without a remark. */
const RESTATES_THE_ARRAY = /\.(array|rows|positions)$/;

/** Those of the snapshot engine. The keys of maps and plans have tests of their own. */
const SETTINGS = SCENARIO_KEYS.filter(
  ({ key }) => !/^(title|outage|sampling|nr|terrain|tuning|demand|targets|bs.ssbGain)/.test(key),
).flatMap(({ key, kind, choices, dimension }) => {
  const byKind = {
    flag: [true, false],
    count: [1, 2, 4],
    number: [0, 0.3, 1, 2],
    quantity: QUANTITIES[dimension],
    table: [{ 'S0/0': { power: '1 W' } }],
    text: ['utf-8'],
    points: [
      [[0, 0]],
      [
        [0, 0],
        [0, 0],
      ],
      [
        [0, 0],
        [500, 0],
        [0, 500],
      ],
    ],
  };
  // A count's one choice is the word for its default.
  return (kind === 'count' ? byKind.count : (choices ?? byKind[kind]))
    .filter((value) => !systemPresetNamed(value))
    .map((value) => [key, value]);
});

function resolvedUnlessRefused(scenario) {
  try {
    return resolveScenario(scenario);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return undefined;
  }
}

test('in any context, a key that is changed alters the setup or the area, or draws a remark or a refusal', () => {
  const settings = fc.array(fc.constantFrom(...SETTINGS), { minLength: 20, maxLength: 30 });
  const effectOf = (scenario) => JSON.stringify([toSetup(scenario), toArea(scenario)]);
  const valuesOf = (scenario) => ({ ...toParsed(scenario), written: undefined });
  const tried = new Set();
  const property = fc.property(fc.constantFrom(...ENVIRONMENT_NAMES), settings, (environment, changes) => {
    let given = { environment };
    let before = resolveScenario(given);
    for (const [key, value] of changes) {
      const after = getKey(given, key) === undefined && resolvedUnlessRefused(withKey(given, key, value));
      if (!after || isDeepStrictEqual(valuesOf(after), valuesOf(before))) continue;
      tried.add(key);
      if (effectOf(after) === effectOf(before) && !RESTATES_THE_ARRAY.test(key))
        expect(remarkedKeys(after)).toContain(key);
      [given, before] = [withKey(given, key, value), after];
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(tried.size).toBeGreaterThan(45);
});

test.each([
  [
    { environment: ['urban-macro', '38.901-uma'] },
    /radio.carrier \(1900 MHz, 3.5 GHz\), radio.bandwidth \(5 MHz, 20 MHz\)/,
  ],
  [{ 'ms.spacing': [1, 2, '4cm'] }, /4cm is a length, but 1 has no unit and is in wavelengths/],
  [{ 'ms.spacing': ['1 cm', '4cm'], 'bs.spacing': [1, 'λ/2'], 'radio.bandwidth': ['5 MHz', '10 MHz'] }, /^$/],
])('a sweep over %o says what else varies, or is in another unit', async (axes, remark) => {
  const { warnings = [] } = await sweep({ outage: [], sampling: { positions: 20, draws: 2 } }, axes, { threads: 1 });
  expect(warnings.filter((text) => /Defaults change|Among the values/.test(text)).join()).toMatch(remark);
});
