// Threads, start-up, memory, and growth with ten times the work.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { runCommand } from './command.js';
import { costOver } from './costs.js';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';
import { median } from './timing.js';
import { NONE } from './workload.js';

function run(positions: number, ...flags: string[]) {
  const outcome = runCommand(
    'run',
    '--json',
    '--set',
    'csit=[none]',
    '--set',
    `sampling.positions=${positions}`,
    ...flags,
  );
  if (outcome.status !== 0) throw new Error('A run failed.');
  return { ...outcome, runSeconds: JSON.parse(outcome.output).timing.seconds as number };
}

const fiveTimes = <Outcome>(measure: () => Outcome): Outcome[] => Array.from({ length: 5 }, measure);

function threadScaling(): Figure[] {
  return [...new Set([2, availableParallelism()])]
    .filter((threads) => threads > 1)
    .map((threads) => ({
      name: `${threads} threads, 600 positions`,
      value: median(
        fiveTimes(() => run(600, '--threads', '1').runSeconds / run(600, '--threads', `${threads}`).runSeconds),
      ),
      unit: '× one',
      atLeast: threads === 2 ? 1.8 : undefined,
    }));
}

export async function measure(): Promise<Figure[]> {
  const [base, tenfold] = [run(300), run(3000)];
  const tiny = fiveTimes(() => run(2, '--set', 'sampling.draws=1').wallSeconds);
  return [
    ...threadScaling(),
    { name: 'Start-up: the command on two snapshots', value: median(tiny), unit: 's' },
    {
      name: 'The base case, four modes, by the command',
      value: median([1, 2, 3].map(() => runCommand('run').wallSeconds)),
      unit: 's',
    },
    { name: 'simd.wasm', value: statSync(pathOf('wasm/simd.wasm')).size / 1000, unit: 'kB' },
    { name: 'Peak memory', value: base.megabytes, unit: 'MB', atMost: 200 },
    { name: 'Ten times the positions: memory', value: tenfold.megabytes / base.megabytes, unit: '×', atMost: 1.1 },
    { name: 'Ten times the positions: time', value: tenfold.runSeconds / base.runSeconds, unit: '×' },
    {
      name: 'Ten times the sub-bands: time',
      value: await costOver({ ...NONE, radio: { subbands: 1280 } }, NONE),
      unit: '×',
    },
    {
      name: 'Ten times the paths, 2 to 20: time',
      value: await costOver({ ...NONE, channel: { paths: 20 } }, { ...NONE, channel: { paths: 2 } }),
      unit: '×',
    },
  ];
}
