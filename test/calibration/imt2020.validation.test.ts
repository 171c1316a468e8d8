// On 12 drops in place of 40. `mimocell calibrate --only imt2020` runs all of it in full.
import { expect, test } from 'vitest';
import { figuresOf } from '../../src/studies/calibration/figures.js';
import { compareDrops, DROP_SET_UPS } from '../../src/studies/nr/calibration/imt2020-drops.js';
import { ituTable } from '../../src/studies/nr/calibration/imt2020.js';
import { loadPortableKernel } from '../../src/runtime/executors/node/choose-kernel.node.js';
import { toSvg } from '../../src/figures.node.js';
import { resolveScenario, simulate } from '../../src/index.node.js';
import { populatedDrops } from '../../src/studies/nr/lone-drops.js';

const kernel = await loadPortableKernel();
const drops = (scenario) => populatedDrops(kernel, resolveScenario(scenario));

test.each(DROP_SET_UPS)(
  "coupling gain and geometry in drops of $preset lie on 3GPP's, but for known misses",
  async (setUp) => {
    const findings = await compareDrops({ drops }, [setUp], 12);
    expect(findings.checks).toHaveLength(22);
    expect(findings.checks.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
    expect(toSvg(figuresOf('imt2020', 'Title', findings)[0])).not.toMatch(/NaN|undefined/);
  },
);

// One short drop of each preset, on at most 7 sites. That is too few users to judge a 5th percentile.
test("the engine's own averages meet the ITU's requirements, and outdoors lie within 3GPP's bounds", async () => {
  const smaller = (scenario) =>
    scenario.preset === 'imt2020-indoor' ? scenario : { ...scenario, network: { sites: 7 } };
  const { checks, table } = await ituTable(
    { simulateSystem: (scenario) => simulate(smaller(scenario)) },
    { nr: { warmUpSlots: 150, slots: 100 }, sampling: { drops: 1 } },
  );
  const averages = checks.filter(({ metric }) => /average/.test(metric));
  expect(averages.map(({ ours, reference }) => Math.abs(ours / reference - 1) < 0.15).slice(1)).toEqual([true, true]);
  expect(table.rows.filter((row) => /average/.test(row[2])).map((row) => row[4])).not.toContainEqual(
    expect.stringMatching(/missed/),
  );
});

test("the ITU's table sets each efficiency beside its requirement and 3GPP's bounds", async () => {
  const estimate = (mean) => ({ mean, halfWidth: mean / 100, replicates: [mean, mean] });
  const system = {
    ...{ averageEfficiency: estimate(10), fifthPercentileEfficiency: estimate(0.2), userMbps: {} },
    requirement: { average: 7.8, fifthPercentile: 0.225 },
  };
  const { checks, table } = await ituTable({ simulateSystem: async () => ({ system }) });
  expect(checks.map(({ verdict }) => verdict).slice(0, 5)).toEqual(['pass', 'fail', 'pass', 'fail', 'fail']);
  expect(table.rows).toHaveLength(12);
  expect(table.rows.slice(4, 6).map((row) => row.slice(4))).toEqual([
    ['7.8 (met)', '11.04 (9.38 to 12.7)', '−9 % (within)'],
    ['0.225 (missed)', expect.stringMatching(/^0.37 \(0.27\d to 0.46\d\)/), '−46 % (outside)'],
  ]);
});
