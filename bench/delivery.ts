// What receivers, feedback and scheduling cost, and what `optimize` saves.
import { optimize, sweep } from '../src/index.node.js';
import type { Scenario } from '../src/scenario/schema.js';
import { costOver } from './costs.js';
import type { Figure } from './figure.js';
import { NONE, sized } from './workload.js';

const withUsers = (perSector: number, slots: number, more = {}): Scenario => ({
  ...NONE,
  users: { perSector, slots, ...more },
});

async function searchFigures(): Promise<Figure[]> {
  const scenario: Scenario = { csit: 'none', outage: [], radio: { subbands: 16 }, sampling: { positions: 100 } };
  const over = {
    'bs.antennas': [2, 3],
    'bs.spacing': [0.25, 0.5, 2],
    'ms.antennas': [2, 3],
    'ms.spacing': [0.125, 0.5],
  };
  const found = await optimize(scenario, { bsWidth: 10, msWidth: 1, over });
  const { points, timing } = await sweep(scenario, over);
  const highest = points.reduce((best, point) =>
    point.capacity.none!.ergodic.mean > best.capacity.none!.ergodic.mean ? point : best,
  );
  const isSame = Object.entries(highest.at).every(([key, value]) => found.best.at[key] === value);
  const { race, final, fullSweep } = found.snapshots;
  return [
    { name: "optimize, 24 candidates: the full sweep's winner", value: Number(isSame), unit: 'of 1', atLeast: 1 },
    { name: 'optimize: snapshots', value: (race + final) / fullSweep, unit: '× the sweep', atMost: 0.25 },
    { name: 'optimize: time', value: found.timing.seconds / timing.seconds, unit: '× the sweep' },
  ];
}

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [];
  const add = async (name: string, scenario: Scenario, base: Scenario, unit: string, atMost?: number) =>
    figures.push({ name, value: await costOver(scenario, base), unit, atMost });
  for (const [modes, base] of Object.entries({ none: sized(4, 4), 'four modes': sized(4, 4, {}) })) {
    for (const receiver of ['lmmse', 'zf', 'mrc'] as const) {
      await add(`${receiver}, 4 × 4, ${modes}`, { ...base, link: { receiver } }, base, '× optimal', 1.5);
    }
  }
  for (const csit of ['codebook', 'covariance'] as const) {
    await add(`${csit}, 4 × 4`, sized(4, 4, { csit }), sized(4, 4), '× none');
  }
  await add('Ten times the users, 3 to 30', withUsers(30, 20), withUsers(3, 20), '×', 11);
  await add('The same with 4 slots, where ties are redone', withUsers(30, 4), withUsers(3, 4), '×');
  await add('Ten times the time slots, 20 to 200', withUsers(3, 200), withUsers(3, 20), '×', 11);
  const together = (users: number) => sized(4, 2, { ...withUsers(users, 20, { multiUser: true }), csit: 'full' });
  await add('Ten times the users, 4 to 40, multi-user MIMO', together(40), together(4), '×', 11);
  return [...figures, ...(await searchFigures())];
}
