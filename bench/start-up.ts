// How long the smallest runs take, which is mostly their start, against the previous release.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { timeProgram } from './command.js';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';
import { builtCheckout } from './release.js';
import { median, TURNS } from './timing.js';

/** The releases differ in their default estimates, so those are named. */
const TINY_NETWORK = {
  preset: 'imt2020-rural-a',
  network: { sites: 1 },
  nr: { usersPerSector: 1, slots: 5, warmUpSlots: 5, estimation: 'ideal' },
  sampling: { drops: 2 },
};

const flagsOf = (scenario: object): string[] =>
  Object.entries(scenario).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);

/** A checkout's Python package, laid out as its wheel is. Returns the folder to import it from. */
function pythonPackage(checkout: string, folder: string): string {
  cpSync(join(checkout, 'python/src/mimocell'), join(folder, 'mimocell'), { recursive: true });
  symlinkSync(checkout, join(folder, 'mimocell/engine'));
  return folder;
}

/** One call, after the import. */
function timePythonCall(folder: string, scenario: object) {
  const script = `import json, os, sys, time, mimocell
cpu = lambda: time.process_time() + sum(os.times()[2:4])
start, spent = time.perf_counter(), cpu()
mimocell.simulate(json.loads(sys.argv[1]))
print(json.dumps({"wallSeconds": time.perf_counter() - start, "seconds": cpu() - spent}))`;
  const args = ['-W', 'ignore', '-c', script, JSON.stringify(scenario)];
  return JSON.parse(execFileSync(process.env.PYTHON ?? '/usr/bin/python3', args, { cwd: folder, encoding: 'utf8' }));
}

function compared(name: string, time: (release: number) => { wallSeconds: number; seconds: number }): Figure[] {
  const turns = Array.from({ length: TURNS }, () => [time(0), time(1)]);
  const ratio = (key: 'wallSeconds' | 'seconds') => median(turns.map(([own, previous]) => own[key] / previous[key]));
  return [
    { name, value: median(turns.map(([own]) => own.wallSeconds)), unit: 's' },
    { name: `${name}, over the previous release`, value: ratio('wallSeconds'), unit: '×', atMost: 0.5 },
    { name: `${name}, in CPU time`, value: ratio('seconds'), unit: '×' },
  ];
}

export async function measure(): Promise<Figure[]> {
  const checkouts = [pathOf('.'), builtCheckout()];
  const scratch = mkdtempSync(join(tmpdir(), 'mimocell-'));
  const packages = checkouts.map((checkout, release) => pythonPackage(checkout, join(scratch, `${release}`)));
  const command =
    (scenario: object, ...flags: string[]) =>
    (release: number) =>
      timeProgram(process.execPath, [
        join(checkouts[release], 'dist/cli/main.js'),
        'run',
        ...flagsOf(scenario),
        ...flags,
      ]);
  try {
    return [
      ...compared('A tiny system-level run', command(TINY_NETWORK)),
      ...compared('The same on two threads', command(TINY_NETWORK, '--threads', '2')),
      ...compared("Python's call for the same", (release) => timePythonCall(packages[release], TINY_NETWORK)),
      ...compared("Python's call for two snapshots", (release) =>
        timePythonCall(packages[release], { sampling: { positions: 2, draws: 1 }, outage: [] }),
      ),
    ];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
