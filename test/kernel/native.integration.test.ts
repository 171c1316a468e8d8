// The native kernel at both of its widths. A width that this processor has no register for takes several registers.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { loadKernel } from '../../src/kernel/load.node.js';
import { compileAddon } from '../../src/kernel/native/compile.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { traceOf, traceUnder } from '../support/drops.js';
import { batchOf, runOn, setupOf } from '../support/engine.js';
import { installedAddon } from '../support/native.js';
import { CLUSTER_CASES, DROP_CASES } from '../nr/cases.js';
import { SETUPS } from './cases.js';
import { conformanceSuite } from './conformance.js';

const PLAIN_C = { name: 'plain C', arch: process.arch, features: [] };
const [KERNELS, FOLDER] = [{}, mkdtempSync(join(tmpdir(), 'mimocell-native-'))];

beforeAll(async () => {
  for (const lanes of [8, 16]) {
    const shared = lanes === ownInstructionSet()?.lanes && (await installedAddon());
    const set = { ...(ownInstructionSet() ?? PLAIN_C), lanes };
    // One width is compiled as a single unit, and the other as one for each core.
    const path = shared
      ? join(shared.cache, shared.name)
      : await compileAddon(set, mkdtempSync(join(FOLDER, 'width-')), { threads: 1 });
    KERNELS[`${lanes} lanes`] = { ...(await loadKernel('simd')), addon: { path, lanes } };
  }
}, 600_000);

afterAll(() => rmSync(FOLDER, { recursive: true }));

conformanceSuite(KERNELS);

const BIT_CASES = {
  ...SETUPS,
  '4 × 4': setupOf({ bs: { antennas: 4 }, ms: { antennas: 4 } }),
  'suburban over 20 MHz': setupOf({ environment: 'suburban-macro', radio: { bandwidth: '20 MHz' } }),
};

test.each(Object.keys(BIT_CASES))('native gives the bits of simd on %s', async (name) => {
  const batch = batchOf({ positions: 25, draws: 3, users: 4 });
  const [expected] = await runOn('simd', [BIT_CASES[name]], batch);
  expect(Object.keys(KERNELS)).toHaveLength(2);
  for (const kernel of Object.values(KERNELS))
    expect((await runOn(kernel, [BIT_CASES[name]], batch))[0]).toEqual(expected);
});

const DROPS = Object.entries({ ...DROP_CASES, ...CLUSTER_CASES });

test.each(DROPS)('native gives the bits of simd in a drop with %s', async (_, scenario) => {
  const expected = await traceOf(scenario, 'simd');
  for (const kernel of Object.values(KERNELS)) expect(await traceOf(scenario, kernel)).toEqual(expected);
});

const halved = ({ shape, data }) => ({ shape, data: data.map((part) => part / 2) });

/** It reads the kernel's views, and gives it reports and precoders of its own. */
const POLICY = {
  report: ({ modes }) => ({ modes: halved(modes), bits: 0 }),
  decide: ({ builtIn }) => builtIn().map((grant) => ({ ...grant, precoder: halved(grant.precoder) })),
};

test.each(DROPS)('native gives the bits of simd under a policy, with %s', async (_, scenario) => {
  const expected = await traceUnder(POLICY, scenario, 'simd');
  for (const kernel of Object.values(KERNELS)) expect(await traceUnder(POLICY, scenario, kernel)).toEqual(expected);
});
