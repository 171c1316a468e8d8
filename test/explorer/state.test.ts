import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FIRST_STATE, fromFragment, toFragment } from '../../src/explorer/address.js';
import { curveValues } from '../../src/explorer/form/stops.js';
import { PRESETS } from '../../src/explorer/presets.js';
import { withoutDefaults } from '../../src/explorer/settings.js';
import { inspectSnapshot } from '../../src/explorer/snapshot/snapshot.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { findKey } from '../../src/scenario/keys.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';

test.each(Object.entries(PRESETS))('the preset %s survives an address and the filling of defaults', (_, preset) => {
  const scenario = resolveScenario(preset);
  expect(fromFragment(toFragment({ ...FIRST_STATE, scenario })).scenario).toEqual(scenario);
  expect(withoutDefaults(scenario)).toEqual(preset);
});

test('any title survives an address', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme', maxLength: 20 }));
  const survives = (title) =>
    fromFragment(toFragment({ ...FIRST_STATE, scenario: { title } })).scenario.title === title;
  fc.assert(fc.property(text, survives), { seed: 1, numRuns: 500 });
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
