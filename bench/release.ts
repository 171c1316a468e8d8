// Earlier releases, built from this repository's history beside today's.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Scenario } from '../src/scenario/schema.js';
import { pathOf } from './paths.js';
import { repeating, type Contestant } from './timing.js';
import { batchesOf } from './workload.js';

const FIRST_RELEASE = '09dd437';

/** The last commit of version 0.1.0. */
export const PREVIOUS_RELEASE = '4c450d4';

/** The arguments for Node that build each one's kernels. */
const KERNEL_BUILDS = {
  [FIRST_RELEASE]: ['scripts/build-kernels.mjs', 'simd'],
  [PREVIOUS_RELEASE]: ['--import', 'tsx', 'scripts/kernel/build.ts', 'simd', 'native-8', 'native-16', 'map'],
};

/** Writes a commit's files into a folder. */
export function checkOut(commit: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', commit], { cwd: pathOf('.'), maxBuffer: 1e9 });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
}

/**
 * The folder of a release, with its `src`, `wasm`, `dist` and `python`. It is built on the first call, and uses this
 * clone's packages. Its command is `dist/cli/main.js`, whose `kernels --build` compiles that release's own `native`.
 */
export function builtCheckout(release: keyof typeof KERNEL_BUILDS = PREVIOUS_RELEASE): string {
  const folder = pathOf(`bench/out/${release}`);
  if (existsSync(`${folder}/built`)) return folder;
  checkOut(release, folder);
  execFileSync(process.execPath, KERNEL_BUILDS[release], { cwd: folder });
  execFileSync(process.execPath, [pathOf('node_modules/typescript/bin/tsc'), '--noCheck', '-p', folder]);
  writeFileSync(`${folder}/built`, '');
  return folder;
}

/** The path of the first release's command. */
export const releaseCommand = (): string => `${builtCheckout(FIRST_RELEASE)}/dist/cli/main.js`;

/** The first release's `simd`. It computes the same batches as `contestant`. */
export async function releaseContestant(scenario: Scenario, positions: number): Promise<Contestant> {
  const folder = builtCheckout(FIRST_RELEASE);
  const files = ['kernel/engine', 'kernel/load.node', 'kernel/memory', 'scenario/resolve', 'scenario/setup'];
  const modules = await Promise.all(files.map((file) => import(pathToFileURL(`${folder}/src/${file}.ts`).href)));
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
