// Large arrays in TR 38.901's urban macro cell, with cross-polarised ports at both ends.
import { simulate } from '../src/index.node.js';
import { ownInstructionSet } from '../src/kernel/native/processor.node.js';
import type { Scenario } from '../src/scenario/schema.js';
import type { Figure } from './figure.js';
import { releaseContestant } from './release.js';
import { race, ratio } from './timing.js';
import { contestant, NONE, RUN_POSITIONS, workload } from './workload.js';

export const uma = (antennas: number, network: Scenario['network'] = {}): Scenario => ({
  ...NONE,
  environment: '38.901-uma',
  radio: { subbands: 52 },
  network,
  bs: { antennas, polarisation: 'cross' },
  ms: { antennas: 4, polarisation: 'cross' },
});

async function speedFigures(): Promise<Figure[]> {
  const entrants = [
    [uma(32), 'simd'],
    [uma(32), 'native'],
    [uma(32, { strongestInterferers: 8 }), 'simd'],
    [uma(32, { strongestInterferers: 8 }), 'native'],
  ] as const;
  const ours = await Promise.all(entrants.map(([scenario, kernel]) => contestant(scenario, kernel, {}, RUN_POSITIONS)));
  const [release, ...speeds] = race([await releaseContestant(uma(32), RUN_POSITIONS), ...ours], 7);
  const bounds = {
    simd: 1.25,
    native: ownInstructionSet()?.lanes === 16 ? 2.5 : 2,
    'simd, 8 strongest': undefined,
    'native, 8 strongest': 8,
  };
  return [
    { name: '32 × 4: the release', value: release.median, unit: 'snapshots/s' },
    ...Object.entries(bounds).flatMap(([name, atLeast], index) => [
      { name: `32 × 4: ${name}`, value: speeds[index].median, unit: 'snapshots/s' },
      { name: `32 × 4: ${name}, over the release`, value: ratio(speeds[index], release), unit: '×', atLeast },
    ]),
  ];
}

const ERROR_BATCHES = 8;

/** On the same snapshots, so that the difference is not hidden by chance. */
async function errorFigures(siteDistance: number): Promise<Figure[]> {
  const totalWith = async (strongestInterferers: number | 'all'): Promise<number> => {
    const { totalAt } = await workload(uma(32, { siteDistance, strongestInterferers }), 'native', {}, RUN_POSITIONS);
    return Array.from({ length: ERROR_BATCHES }, (_, batch) => totalAt(batch)).reduce((total, sum) => total + sum);
  };
  const [full, figures] = [await totalWith('all'), [] as Figure[]];
  for (const count of [0, 2, 4, 8, 12, 20]) {
    const value = 100 * ((await totalWith(count)) / full - 1);
    figures.push({
      name: `${count} strongest at ${siteDistance} m: change in mean capacity`,
      value,
      unit: '%',
      ...(count === 8 && siteDistance === 500 && { atLeast: -0.3, atMost: 0.3 }),
    });
  }
  return figures;
}

async function growthFigures(kernel: string): Promise<Figure[]> {
  const loads = await Promise.all([64, 256].map((ports) => workload(uma(ports), kernel, {}, 4)));
  const [small, large] = race(await Promise.all([64, 256].map((ports) => contestant(uma(ports), kernel, {}, 4))), 5);
  return [
    { name: `256 ports over 64, ${kernel}: time`, value: ratio(small, large), unit: '×', atMost: 5 },
    {
      name: `256 ports over 64, ${kernel}: a thread's memory`,
      value: loads[1].bytes / loads[0].bytes,
      unit: '×',
      atMost: 5,
    },
    { name: `256 ports, ${kernel}: a thread's memory`, value: loads[1].bytes / 1e6, unit: 'MB' },
  ];
}

/**
 * With 10 positions each batch has one snapshot, so its lanes are full only if the users fill them.
 * The scenario is large enough that starting a run takes little of its time.
 */
async function fewPositions(kernel: string): Promise<Figure> {
  const secondsFor = async (positions: number): Promise<number> => {
    const scenario = { ...uma(16), users: { perSector: 16, slots: 10 }, sampling: { positions, draws: 1 }, outage: [] };
    return (await simulate(scenario, { threads: 1, kernel })).timing.seconds;
  };
  await secondsFor(10);
  return {
    name: `With users, 10 positions over 40, ${kernel}: time`,
    value: (await secondsFor(10)) / (await secondsFor(40)),
    unit: '×',
    atMost: 0.4,
  };
}

export async function measure(): Promise<Figure[]> {
  const figures = [...(await speedFigures()), ...(await errorFigures(500)), ...(await errorFigures(200))];
  for (const kernel of ['simd', 'native']) figures.push(...(await growthFigures(kernel)), await fewPositions(kernel));
  return figures;
}
