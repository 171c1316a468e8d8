import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { scenarioJsonSchema } from '../../src/scenario/json-schema.js';
import { numberAt, SCENARIO_KEYS, withKey } from '../../src/scenario/keys.js';
import { outageRank } from '../../src/math/outage-rank.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { engineInputOf } from '../support/engine-input.js';

const withOne = (key, value) => resolveScenario(withKey({}, key, value));

describe('defaults', () => {
  test("the empty scenario is the thesis's base case", () => {
    const { network, radio, bs, ms, modes, fading } = toSetup(resolveScenario({}));
    expect(network.sites).toHaveLength(7);
    expect(network.sites[0].sectors).toEqual([90, 210, 330].map((boresightDeg) => ({ boresightDeg, powerDbm: 40 })));
    expect(radio).toEqual({ bandwidthHz: 5e6, subbands: 128, noiseDbm: expect.closeTo(-98.0103, 4) });
    expect([bs.positions[1], ms.positions[1]]).toEqual([
      [0, 4, 0],
      [0, 0.5, 0],
    ]);
    expect(bs.pattern).toEqual({ kind: 'parabolic', beamwidthDeg: 70, floorDb: 20 });
    expect([fading, modes]).toEqual(['rays', ['none', 'full', 'lisit', 'visit']]);
  });

  test('defaults follow the environment, and keys that it lacks are left out', () => {
    const { channel, network } = resolveScenario({ environment: 'suburban-macro' });
    expect(network.shadowingCorrelation).toBe(0.5);
    expect(channel).not.toHaveProperty('aodRange');
  });

  test('a default outage level is left out where draws are too few', () => {
    expect([9, 10, 99, 100].map((draws) => withOne('sampling.draws', draws).outage)).toEqual([
      [],
      [0.1],
      [0.1],
      [0.01, 0.1],
    ]);
  });

  test('outage is the 4th and 36th of 360 snapshots, and the 7th of 100 at 7 %', () => {
    expect([outageRank(0.01, 360), outageRank(0.1, 360), outageRank(0.07, 100)]).toEqual([4, 36, 7]);
  });
});

test.each([
  ['bs.power', '10 W', 40],
  ['bs.power', '16dBW', 46],
  ['bs.power', '100 mW', 20],
  ['bs.power', '46 dbm', 46],
  ['bs.gain', '12 dBd', 14.15],
  ['radio.carrier', '1.9 GHz', 1.9e9],
  ['radio.noise', '-78 dBm', -144.9897],
  ['radio.noise', '−174 dBm/Hz', -174],
  ['ms.spacing', 'λ/8', 0.125],
  ['ms.spacing', '3 lambda / 8', 0.375],
  ['ms.spacing', '1/4', 0.25],
  ['ms.spacing', 'λ', 1],
  ['ms.spacing', 0, 0],
  ['bs.spacing', '4 lambda', 4],
  ['ms.spacing', '7.9 cm', 0.50068],
  ['network.siteDistance', '1.5 km', 1500],
  ['network.siteDistance', 866, 866],
  ['channel.aodRange', '10°', 10],
  ['channel.aodRange', '10 degrees', 10],
])('%s: %s is %d', (key, given, expected) => {
  expect(numberAt(withOne(key, given), key)).toBeCloseTo(expected, 4);
});

test.each([
  [{ bs: { power: 40 } }, 'bs.power', /"40 dBm" or "40 W"/],
  [{ bs: { power: '40 dB' } }, 'bs.power', /dBm, dBW, W/],
  [{ bs: { power: '1 MW' } }, 'bs.power', /units/],
  [{ bs: { power: '0 W' } }, 'bs.power', /from -50 dBm/],
  [{ bs: { power: '-3 W' } }, 'bs.power', /from -50 dBm/],
  [{ radio: { carrier: '1,9 GHz' } }, 'radio.carrier', /comma/],
  [{ radio: { carrier: '3.5 GHz' } }, 'radio.carrier', /800 MHz to 2000 MHz/],
  [{ radio: { subbands: 4097 } }, 'radio.subbands', /1 to 4096/],
  [{ bs: { antenas: 4 } }, 'bs.antenas', /nearest is bs\.antennas/],
  [{ draws: 4 }, 'draws', /nearest is sampling\.draws/],
  [{ 'bs.antennas': 4 }, 'bs.antennas', /bs: \{ antennas/],
  [{ bs: 4 }, 'bs', /section/],
  [{ bs: { antennas: 0 } }, 'bs.antennas', /whole number from 1 to 256/],
  [{ ms: { antennas: 2.5 } }, 'ms.antennas', /whole number from 1 to 32/],
  [{ ms: { antennas: null } }, 'ms.antennas', /empty/],
  [{ ms: { spacing: -1 } }, 'ms.spacing', /from 0 λ/],
  [{ ms: { spacing: 'λ/0' } }, 'ms.spacing', /to 10000 λ/],
  [{ ms: { spacing: NaN } }, 'ms.spacing', /NaN/],
  [{ network: { minDistance: 578 } }, 'network.minDistance', /no room/],
  [{ network: { sites: 3 } }, 'network.sites', /1, 7, 19/],
  [{ environment: 'suburban-macro', channel: { aodRange: 10 } }, 'channel.aodRange', /no such key/],
  [{ environment: 'suburban-macro', network: { shadowingCorrelation: 0.6 } }, 'network.shadowingCorrelation', /0\.52/],
  [{ csit: [] }, 'csit', /one or more of none/],
  [{ csit: ['none', 'none'] }, 'csit', /repeats/],
  [{ csit: ['none', 'perfect'] }, 'csit', /none, full, lisit, visit/],
  [{ outage: [10] }, 'outage', /between 0 and 1/],
  [{ outage: [0.01], sampling: { draws: 99 } }, 'outage', /at least 100/],
  [{ sweep: { 'bs.antennas': [1, 2] } }, 'sweep', /with sweep/],
])('%j is refused', (scenario, key, message) => {
  expect(() => resolveScenario(scenario)).toThrow(
    expect.objectContaining({ name: 'InputError', key, message: expect.stringMatching(message) }),
  );
});

test('any value at any key is refused, or resolves to a scenario that resolves to itself with finite numbers', () => {
  const key = fc.constantFrom(...SCENARIO_KEYS.map((known) => known.key));
  const unit = fc.constantFrom('', 'W', 'dBm', 'MHz', 'cm', 'dBi');
  const value = fc.oneof(
    fc.anything(),
    fc.nat(70),
    fc.tuple(fc.double(), unit).map((parts) => parts.join(' ')),
  );
  const property = fc.property(key, value, (key, value) => {
    let resolved;
    try {
      resolved = withOne(key, value);
    } catch (error) {
      return void expect(error).toBeInstanceOf(InputError);
    }
    expect(JSON.stringify(resolveScenario(JSON.parse(JSON.stringify(resolved))))).toBe(JSON.stringify(resolved));
    expect(engineInputOf(resolved)).not.toContain('null');
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('the JSON Schema has each key with its bounds and default', () => {
  const { properties, additionalProperties } = scenarioJsonSchema();
  expect(additionalProperties).toBe(false);
  expect(properties.bs.properties.antennas).toMatchObject({ type: 'integer', minimum: 1, maximum: 256, default: 2 });
});

test('the manual names every key', () => {
  const manual = readFileSync('docs/reference/scenario.md', 'utf8');
  expect(SCENARIO_KEYS.filter(({ key }) => !manual.includes(`\`${key}\``))).toEqual([]);
});
