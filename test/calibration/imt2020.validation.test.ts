// On 12 drops in place of 40. `mimocell calibrate --only imt2020` runs all of it in full.
import { expect, test } from 'vitest';
import { figuresOf } from '../../src/studies/calibration/figures.js';
import { compareDrops, DROP_SET_UPS } from '../../src/studies/nr/calibration/imt2020-drops.js';
import { PUBLISHED_ROWS, publishedTable } from '../../src/studies/nr/calibration/imt2020.js';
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

// Two drops of 7 sites, and a third of the slots. That is too few users to judge a 5th percentile by more than its own interval.
test.each(['downlink', 'uplink'])(
  "Rural A's %s agrees with the published span, and its outer loop holds its target",
  async (direction) => {
    const rows = PUBLISHED_ROWS.filter((row) => row.preset === 'imt2020-rural-a' && row.direction === direction);
    let system;
    const simulateSystem = async (scenario) => ({ system: (system = (await simulate(scenario)).system) });
    const changes = { network: { sites: 7 }, nr: { warmUpSlots: 300, slots: 1000 }, sampling: { drops: 2 } };
    const {
      checks: [average, edge],
      table,
    } = await publishedTable({ simulateSystem }, rows, changes);
    expect(average.verdict).toBe('pass');
    expect(Math.abs(edge.ours - edge.reference)).toBeLessThan(
      edge.tolerance.absolute + system.fifthPercentileEfficiency.halfWidth,
    );
    expect(Math.abs(system.adaptedBler.mean - 0.1)).toBeLessThan(0.02);
    expect(table.rows[0].slice(4)).toEqual([
      expect.stringMatching(/met/),
      expect.stringMatching(/ to /),
      expect.stringMatching(/agrees/),
    ]);
  },
);

// The spans are of Huawei's, vivo's and CATT's medians, in the workbooks for TR 37.910's study of mobility.
test.each([
  ['indoor', { bs: { antennas: 8, array: 'linear', subarrayRows: 4 }, ms: { speed: '10 km/h' } }, [4, 5.4]],
  ['dense-urban', { bs: { antennas: 8, array: 'linear', subarrayRows: 8 }, ms: { speed: '30 km/h' } }, [5.3, 7.2]],
  ['rural-a', { bs: { antennas: 4 }, ms: { speed: '120 km/h' } }, [10.1, 12.6]],
  ['rural-b', { bs: { antennas: 4, array: 'linear', subarrayRows: 8 }, ms: { speed: '120 km/h' } }, [4.5, 5.4]],
])(
  "in %s, the uplink's median SINR before the receiver is within 2.5 dB of three companies'",
  async (name, arrays, [lowest, highest]) => {
    const { system } = await simulate({
      preset: `imt2020-${name}`,
      ...arrays,
      nr: { direction: 'uplink', mobilePorts: 1, warmUpSlots: 100, slots: 50 },
      sampling: { drops: 2 },
    });
    expect(system.uplink.medianPortSinrDb.mean).toBeGreaterThan(lowest - 2.5);
    expect(system.uplink.medianPortSinrDb.mean).toBeLessThan(highest + 2.5);
  },
);

test('a figure agrees up to the slack beyond its span, and no further', async () => {
  const estimate = (mean) => ({ mean, halfWidth: mean / 100, replicates: [mean, mean] });
  const system = { averageEfficiency: estimate(9.7), fifthPercentileEfficiency: estimate(0.47), userMbps: {} };
  const { table } = await publishedTable({ simulateSystem: async () => ({ system }) }, [PUBLISHED_ROWS[2]]);
  expect(table.rows.map((row) => row.slice(5))).toEqual([
    ['10.18 to 11.84', '−5 % (agrees)'],
    ['0.37 to 0.39', '+21 % (misses)'],
  ]);
});
