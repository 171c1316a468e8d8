// The thesis's study: against the C++ baseline and the first release, and one mode or model against another.
import { simulate } from '../src/index.node.js';
import { baseline } from './baseline.js';
import { costOver } from './costs.js';
import type { Figure } from './figure.js';
import { measurePeak } from './peak.js';
import { releaseContestant } from './release.js';
import { median, race, ratio } from './timing.js';
import { ALL_MODES, contestant, NONE, RUN_POSITIONS, sized } from './workload.js';

const NATIVE_OVER_BASELINE = { 2: 2, 4: 3, 8: 2.5 };

/** Through `simulate`, with the geometry and the statistics. */
async function wholeRun(kernel: string): Promise<Figure> {
  const [theirs, ratios] = [baseline(2), []] as [() => number, number[]];
  for (let turn = 0; turn < 5; turn++) {
    const { snapshots, timing } = await simulate(NONE, { threads: 1, kernel });
    ratios.push(snapshots / timing.seconds / theirs());
  }
  return {
    name: `A whole run of the base case, none, one thread: ${kernel}`,
    value: median(ratios),
    unit: '× baseline',
  };
}

async function sizeFigures(size: number, atLeast: number): Promise<Figure[]> {
  const [scenario, name] = [sized(size, size), `${size} × ${size}`];
  const ours = await Promise.all(['native', 'simd'].map((kernel) => contestant(scenario, kernel, {}, RUN_POSITIONS)));
  const [native, simd, release, theirs] = race(
    [...ours, await releaseContestant(scenario, RUN_POSITIONS), baseline(size)],
    15,
  );
  return [
    ...Object.entries({ baseline: theirs, simd, native }).map(([who, speed]) => ({
      name: `${name}: ${who}`,
      value: speed.median,
      unit: 'snapshots/s',
    })),
    { name: `${name}: native over the baseline`, value: ratio(native, theirs), unit: '×', atLeast },
    { name: `${name}: simd over the baseline`, value: ratio(simd, theirs), unit: '×' },
    {
      name: `${name}: simd over the release`,
      value: ratio(simd, release),
      unit: '×',
      atLeast: size === 2 ? 1.1 : 0.95,
    },
  ];
}

export async function measure(): Promise<Figure[]> {
  const [vectorised, scalar] = race([baseline(2), baseline(2, 'scalar')], 3);
  const figures: Figure[] = [
    { name: 'Peak of four-lane operations', value: (await measurePeak()) / 1e9, unit: 'billion/s' },
    {
      name: 'The baseline, over itself without vector instructions',
      value: ratio(vectorised, scalar),
      unit: '×',
      atLeast: 2,
    },
  ];
  for (const [size, atLeast] of Object.entries(NATIVE_OVER_BASELINE))
    figures.push(...(await sizeFigures(Number(size), atLeast)));
  for (const size of [2, 4]) {
    const [base, kronecker] = [sized(size, size), sized(size, size, { ...NONE, channel: { model: 'kronecker' } })];
    figures.push(
      {
        name: `All four modes, ${size} × ${size}`,
        value: await costOver(sized(size, size, ALL_MODES), base),
        unit: '× none',
        atMost: size === 2 ? 1.6 : 4,
      },
      { name: `kronecker, ${size} × ${size}`, value: await costOver(kronecker, base), unit: '× scm', atMost: 1.5 },
    );
  }
  return [...figures, await wholeRun('simd'), await wholeRun('native')];
}
