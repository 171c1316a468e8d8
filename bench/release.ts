// The `simd` kernel and the command of the first release, built from this repository's history beside today's.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Scenario } from '../src/scenario/schema.js';
import { pathOf } from './paths.js';
import { repeating, type Contestant } from './timing.js';
import { batchesOf } from './workload.js';

const RELEASE = '09dd437';
const FOLDER = pathOf('bench/out/release');

function build(): void {
  if (['wasm/simd.wasm', 'tsconfig.json'].every((file) => existsSync(`${FOLDER}/${file}`))) return;
  mkdirSync(FOLDER, { recursive: true });
  const archive = execFileSync(
    'git',
    ['archive', RELEASE, 'assembly', 'src', 'scripts', 'asconfig.json', 'package.json', 'tsconfig.json'],
    { cwd: pathOf('.'), maxBuffer: 1e8 },
  );
  execFileSync('tar', ['-x', '-C', FOLDER], { input: archive });
  execFileSync(process.execPath, [`${FOLDER}/scripts/build-kernels.mjs`, 'simd']);
}

/** The path of its command. */
export function releaseCommand(): string {
  build();
  const main = `${FOLDER}/dist/cli/main.js`;
  if (!existsSync(main))
    execFileSync(process.execPath, [pathOf('node_modules/typescript/bin/tsc'), '--noCheck', '-p', FOLDER]);
  return main;
}

/** It computes the same batches as `contestant`. */
export async function releaseContestant(scenario: Scenario, positions: number): Promise<Contestant> {
  build();
  const files = ['kernel/engine', 'kernel/load.node', 'kernel/memory', 'scenario/resolve', 'scenario/setup'];
  const modules = await Promise.all(files.map((file) => import(pathToFileURL(`${FOLDER}/src/${file}.ts`).href)));
  const old = Object.assign({}, ...modules);
  const [kernel, setups, batches] = [
    await old.loadKernel('simd'),
    [old.toSetup(old.resolveScenario(scenario))],
    batchesOf(scenario, positions),
  ];
  const arena = { offset: old.HEAP_BASE, bytes: await old.arenaBytes(kernel, setups, batches.snapshots) };
  const instance = await old.instantiateKernel(kernel, old.createMemory(arena.offset + arena.bytes));
  const engine = old.createEngine(instance, arena, setups, batches.snapshots);
  return repeating(() => (engine.run(batches.next()), batches.snapshots));
}
