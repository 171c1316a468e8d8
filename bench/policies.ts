// What a user's own policy costs the engine, in JavaScript and stepped from Python. All is in Dense Urban, on two threads.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SystemResult } from '../src/studies/nr/results/result.js';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';
import { race, ratio } from './timing.js';

const SCENARIO = { preset: 'imt2020-dense-urban', nr: { warmUpSlots: 0, slots: 60 }, sampling: { drops: 1 } };

/** Twins that do next to no work: four users in turn each get a fixed layer on every sub-band. */
const JAVASCRIPT = `let precoders;
export default function decide({ slot, users }) {
  const [subbands, , ports] = users[0].channel.shape;
  const beam = (layer) => new Float64Array(2 * subbands * ports).map((_, at) => (at % (2 * ports) === 2 * layer ? 0.5 : 0));
  precoders ??= [0, 1, 2, 3].map((layer) => ({ shape: [subbands, ports, 1], data: beam(layer) }));
  return precoders.slice(0, users.length).map((precoder, layer) => ({ user: users[(slot + layer) % users.length].id, precoder }));
}`;

const PYTHON = `import json, mimocell, numpy, warnings
warnings.simplefilter("ignore")
with mimocell.Stepper("scenario.json", threads=2) as run:
    subbands, _, ports = run.slot.sectors[0].users[0].channel.shape
    beams = [numpy.tile(0.5 * row[:, None], (subbands, 1, 1)) for row in numpy.eye(ports, dtype=complex)[:4]]
    while slot := run.slot:
        run.step({own.users[(slot.slot + layer) % len(own.users)].id: beam
                  for own in slot.sectors for layer, beam in enumerate(beams[: len(own.users)])})
print(json.dumps(run.result))`;

const PASS_THROUGH = `import json, mimocell, warnings
warnings.simplefilter("ignore")
policy = mimocell.Policy(report=lambda batch: batch.built_in(), batch=True)
print(json.dumps(mimocell.simulate("scenario.json", policy=policy, baseline=False, threads=2)))`;

function measureIn(folder: string): Figure[] {
  const path = (name: string): string => join(folder, name);
  const python = (...words: string[]): string =>
    execFileSync(process.execPath, [pathOf('scripts/python-tools.mjs'), 'python', ...words], {
      cwd: folder,
      encoding: 'utf8',
    });
  python(
    '-m',
    'pip',
    'install',
    '--quiet',
    '--root-user-action=ignore',
    '--no-index',
    '--no-deps',
    '--target',
    folder,
    pathOf('python'),
  );
  writeFileSync(path('scenario.json'), JSON.stringify(SCENARIO));
  writeFileSync(path('nothing.mjs'), 'export default () => [];');
  writeFileSync(path('fixed.mjs'), JAVASCRIPT);

  const carried = new Map<string, number>();
  const contestant = (name: string, run: () => string) => (): number => {
    const { system, timing } = JSON.parse(run()) as SystemResult;
    carried.set(name, system.sectorMbps.mean);
    return 1 / timing.seconds;
  };
  const command = (name: string, policy = path(`${name}.mjs`)) =>
    contestant(
      name,
      () =>
        runCommand('run', path('scenario.json'), '--threads', '2', '--json', '--no-baseline', '--policy', policy)
          .output,
    );
  const [builtIn, nothing, fixed, stepped, passed] = race(
    [
      command('built-in', 'built-in'),
      command('nothing'),
      command('fixed'),
      contestant('stepped', () => python('-c', PYTHON)),
      contestant('passed', () => python('-c', PASS_THROUGH)),
    ],
    3,
  );
  if (carried.get('stepped') !== carried.get('fixed')) throw new Error('The two twins gave different results.');
  if (carried.get('passed') !== carried.get('built-in')) throw new Error('The pass-through report changed the result.');
  return [
    {
      name: 'A pass-through report in Python, over the built-in rule: time',
      value: ratio(builtIn, passed),
      unit: '×',
      atMost: 1.5,
    },
    {
      name: 'A policy that sends nothing, over the built-in rule: time',
      value: ratio(builtIn, nothing),
      unit: '×',
      atMost: 1,
    },
    {
      name: 'A policy of four fixed layers, over the built-in rule: time',
      value: ratio(builtIn, fixed),
      unit: '×',
      atMost: 1,
    },
    {
      name: 'That policy stepped from Python, over its JavaScript twin: time',
      value: ratio(fixed, stepped),
      unit: '×',
      atMost: 1.5,
    },
  ];
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  try {
    return measureIn(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
