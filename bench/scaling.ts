// Threads, start-up, memory, and growth with ten times the work.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { mimocell } from '../test/support/command.js';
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

const SCALING_POSITIONS = 1000;

/** Separate processes share nothing but the machine, so they show how free its cores are. */
async function threadScaling(threads: number): Promise<Figure[]> {
  const flags = [
    'run',
    '--json',
    '--set',
    'csit=[none]',
    '--threads',
    '1',
    '--set',
    `sampling.positions=${SCALING_POSITIONS / 2}`,
  ];
  const turns = [];
  for (let turn = 0; turn < 3; turn++) {
    const [one, many] = [1, threads].map((count) => run(SCALING_POSITIONS, '--threads', `${count}`).runSeconds);
    const apart = await Promise.all(Array.from({ length: threads }, () => mimocell(...flags)));
    const speeds = apart.map(({ stdout }) => 0.5 / JSON.parse(stdout).timing.seconds);
    turns.push({ together: one / many, apart: one * speeds.reduce((total, speed) => total + speed) });
  }
  return [
    {
      name: `${threads} threads`,
      value: median(turns.map(({ together }) => together)),
      unit: '× one',
      atLeast: threads === 2 ? 1.8 : undefined,
    },
    { name: `${threads} separate processes`, value: median(turns.map(({ apart }) => apart)), unit: '× one' },
  ];
}

export async function measure(): Promise<Figure[]> {
  const [base, tenfold] = [run(300), run(3000)];
  const tiny = fiveTimes(() => run(2, '--set', 'sampling.draws=1').wallSeconds);
  return [
    ...(await threadScaling(2)),
    ...(availableParallelism() > 2 ? await threadScaling(availableParallelism()) : []),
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
