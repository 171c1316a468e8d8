// What a study costs: the thesis's whole one, and a grid of antenna counts beside its single runs.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate, sweep } from '../src/index.node.js';
import { reproduce } from '../src/studies/capacity/thesis/reproduce.node.js';
import { widestErgodicPercent } from '../src/studies/capacity/thesis/study-page.js';
import type { Figure } from './figure.js';

/** Over all threads. */
async function cpuSeconds<Outcome>(work: () => Promise<Outcome>): Promise<[number, Outcome]> {
  const before = process.cpuUsage();
  const outcome = await work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, outcome];
}

async function measureGrid(): Promise<Figure> {
  const axes = { 'bs.antennas': '1..4', 'ms.antennas': '1..4' };
  const [together, { points }] = await cpuSeconds(() => sweep({ sampling: { positions: 100 } }, axes, { threads: 1 }));
  const [apart] = await cpuSeconds(async () => {
    for (const { scenario } of points) await simulate(scenario, { threads: 1 });
  });
  return {
    name: 'A 4 × 4 grid of antenna counts, CPU time',
    value: together / apart,
    unit: '× its 16 runs',
    atMost: 0.5,
  };
}

/** Given the C++ baseline's speed on one core, it also states the study's cost in the baseline's snapshots. */
export async function measure(baselineSnapshotsPerSecond?: number): Promise<Figure[]> {
  const folder = await mkdtemp(join(tmpdir(), 'mimocell-study-'));
  const [seconds, { results }] = await cpuSeconds(() =>
    reproduce({ folder, run: (scenario) => sweep(scenario) }),
  ).finally(() => rm(folder, { recursive: true }));
  // Of the check on sub-bands, only paired differences are reported.
  const shown = Object.values(results).filter((result) => result !== results.subbands);
  const inSnapshots = (speed: number) => ({
    name: 'reproduce, as work of the C++ baseline',
    value: (seconds * speed) / 1e6,
    unit: 'million snapshots',
    atMost: 9,
  });
  return [
    { name: 'reproduce, CPU time', value: seconds, unit: 's' },
    ...(baselineSnapshotsPerSecond ? [inSnapshots(baselineSnapshotsPerSecond)] : []),
    {
      name: 'reproduce, widest ergodic interval',
      value: widestErgodicPercent(shown),
      unit: '± %',
      atMost: 1.2,
    },
    await measureGrid(),
  ];
}
