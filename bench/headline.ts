// The kernel's targets: against native code, and of one mode or model against another.
import { simulate } from '../src/index.node.js';
import { costOver } from './costs.js';
import type { Figure } from './figure.js';
import { native } from './native.js';
import { measurePeak } from './peak.js';
import { race, ratio } from './timing.js';
import { ALL_MODES, contestant, NONE, sized } from './workload.js';

const OVER_NATIVE = { 2: 1.5, 4: 1.25, 8: 1 };

/** Through `simulate`, with the geometry and the statistics. */
async function wholeRun(): Promise<Figure> {
  const [baseline, ratios] = [native(2), []] as [() => number, number[]];
  for (let turn = 0; turn < 5; turn++) {
    const { snapshots, timing } = await simulate(NONE, { threads: 1 });
    ratios.push(snapshots / timing.seconds / baseline());
  }
  return {
    name: 'A whole run of the base case, none, one thread',
    value: ratios.sort((a, b) => a - b)[2],
    unit: '× native',
    atLeast: 1,
  };
}

export async function measure(): Promise<Figure[]> {
  const figures: Figure[] = [
    { name: 'Peak of four-lane operations', value: (await measurePeak()) / 1e9, unit: 'billion/s' },
  ];
  for (const [size, atLeast] of Object.entries(OVER_NATIVE)) {
    const [ours, theirs] = race([await contestant(sized(Number(size), Number(size))), native(Number(size))], 15);
    const name = `scm, none, ${size} × ${size}`;
    figures.push(
      { name: `${name}: native`, value: theirs.median, unit: 'snapshots/s' },
      { name: `${name}: simd`, value: ours.median, unit: 'snapshots/s' },
      { name, value: ratio(ours, theirs), unit: '× native', atLeast },
    );
  }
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
  return [...figures, await wholeRun()];
}
