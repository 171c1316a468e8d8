import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveValues } from '../../src/explorer/form/stops.js';
import { NR_PRESETS, PRESETS } from '../../src/explorer/presets.js';
import { commandLine, withoutDefaults } from '../../src/explorer/settings.js';
import { inspectSnapshot } from '../../src/explorer/snapshot/snapshot.js';
import { fromFragment, toFragment } from '../../src/explorer/state/address.js';
import { withoutDisplaced } from '../../src/explorer/state/edits.js';
import { FIRST_STATE, stateSchema } from '../../src/explorer/state/state.js';
import { fromRecord, toRecord } from '../../src/explorer/state/storage.js';
import { rewritten, toText } from '../../src/scenario/yaml-text.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { findKey, withKey } from '../../src/scenario/keys.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { applySettings, parseScenario } from '../../src/scenario/text.js';

const keysOf = (text) => parseScenario(text).scenario;
const throughLink = (scenario) =>
  keysOf(fromFragment(toFragment({ ...FIRST_STATE, text: toText(scenario) }, scenario)).text);

test.each(Object.entries(PRESETS))('the preset %s survives an address and the filling of defaults', (_, preset) => {
  const scenario = resolveScenario(preset);
  expect(throughLink(scenario)).toEqual(scenario);
  expect(withoutDefaults(scenario)).toEqual(preset);
});

test.each(Object.entries(NR_PRESETS))('a link to the preset %s opens the system view', (_, preset) => {
  const state = fromFragment(toFragment(FIRST_STATE, preset));
  expect([state.view, resolveScenario(keysOf(state.text))]).toEqual(['system', resolveScenario(preset)]);
});

test('any title survives an address', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme', maxLength: 20 }));
  fc.assert(
    fc.property(text, (title) => throughLink({ title }).title === title),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  { nr: {} },
  { bs: { antenas: 4 } },
  { bs: 4 },
  { sweep: { 'bs.antennas': [1, 2] } },
  { optimize: { budget: 3 } },
])('a link keeps %j, which no list of settings can say', (scenario) => expect(throughLink(scenario)).toEqual(scenario));

test('a link of release 0.1 opens, and is written as it was', () => {
  const files = encodeURIComponent('{"p.csv":{"horizontalDb":[0,3,20,3]}}');
  const fragment = `bs.antennas=4&bs.power=46+dBm&bs.pattern=p.csv&files=${files}&view=curve&over=ms.antennas&values=1..4`;
  const state = fromFragment(fragment);
  expect(keysOf(state.text)).toEqual({ bs: { antennas: 4, power: '46 dBm', pattern: 'p.csv' } });
  expect(toFragment(state, keysOf(state.text), state.embedded)).toBe(fragment);
});

test('the command of an empty nr section is still system-level', () => {
  expect(commandLine(['run'], { nr: {} })).toBe('mimocell run --set nr.direction=downlink');
});

test.each([{}, null])('the command of nr.energy: %j meters energy', (energy) => {
  const settings = [...commandLine(['run'], { nr: { energy } }).matchAll(/--set '?([^' ]+)/g)].map(([, own]) => own);
  expect(resolveScenario(applySettings({}, settings)).nr.energy).toMatchObject({ sleep: 'micro' });
});

test('after any changes a text says the new scenario, and keeps every comment', () => {
  const text =
    '# top\ntitle: Mine # name\nbs:\n  # above\n  antennas: 3 # count\n  power: 40 dBm\nms: { spacing: 1 } # flow\n# end\n';
  const key = fc.constantFrom('title', 'bs.antennas', 'bs.power', 'ms.spacing', 'outage', 'radio.carrier');
  const value = fc.constantFrom(undefined, 4, '4', 'a: b # c', [0.1, 0.2], true);
  const holds = (changes) => {
    let own = text;
    for (const [name, next] of changes) {
      const scenario = withKey(keysOf(own), name, next);
      own = rewritten(own, scenario);
      expect(keysOf(own)).toEqual(keysOf(toText(scenario)));
    }
    for (const comment of ['top', 'name', 'above', 'count', 'flow', 'end']) expect(own).toContain(`# ${comment}`);
  };
  fc.assert(fc.property(fc.array(fc.tuple(key, value)), holds), { seed: 1, numRuns: 60 });
});

test('a change to a value that an anchor shares changes that one alone', () => {
  const text = 'bs: &both { antennas: 4 }\nms: *both\n';
  expect(keysOf(rewritten(text, withKey(keysOf(text), 'bs.antennas', 8)))).toEqual({
    bs: { antennas: 8 },
    ms: { antennas: 4 },
  });
});

test('a new environment displaces its missing keys and model by name, and no value that is merely wrong', () => {
  const before = { environment: 'urban-micro', channel: { model: 'scme', aodRange: 30 }, bs: { power: 40 } };
  const { scenario, note } = withoutDisplaced(before, { ...before, environment: '38.901-uma' });
  expect(scenario).toEqual({ environment: '38.901-uma', channel: {}, bs: { power: 40 } });
  expect(note).toMatch(/channel\.model: scme, channel\.aodRange: 30/);
});

test('a record of another format, or a damaged one, is not taken for a state', () => {
  const records = [toRecord(FIRST_STATE), { format: 2, value: FIRST_STATE }, toRecord({ text: 4 }), null];
  expect(records.map((record) => fromRecord(stateSchema, record))).toEqual([
    FIRST_STATE,
    undefined,
    undefined,
    undefined,
  ]);
});

test("a curve's values lie round the scenario's own, with their units", () => {
  const values = (key) => curveValues(findKey(key), resolveScenario());
  expect(values('bs.antennas')).toEqual([1, 2, 3, 4]);
  expect(values('bs.power')).toEqual([25, 30, 35, 40, 45, 50, 55].map((dbm) => `${dbm} dBm`));
});

test.each([
  { bs: { antennas: 3 } },
  { ms: { antennas: 4 }, network: { interference: false } },
  { environment: '38.901-umi' },
])("the eigenmodes drawn for %j, filled to one level, carry the kernel's capacity with full CSIT", async (scenario) => {
  const setup = toSetup(resolveScenario({ ...scenario, csit: ['full'], radio: { subbands: 8 } }));
  const batch = { key: [1, 2], positions: [{ x: 50, y: 60, index: 3 }], draws: 1, stratified: false };
  const { gains, powers, capacity } = await inspectSnapshot({ kernel: await loadKernel('simd'), setup, batch });
  const rates = gains.flatMap((modes, s) => modes.map((gain, mode) => Math.log2(1 + gain * powers[s][mode])));
  expect(rates.reduce((sum, rate) => sum + rate) / 8).toBeCloseTo(capacity[0], 2);
});
