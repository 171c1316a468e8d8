// Compiles the kernel's translation to C into a Node-API add-on, with the system's C compiler.
import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { MimocellError } from '../../errors.js';
import type { InstructionSet } from './instruction-sets.js';

const packagePath = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
export const translationOf = ({ lanes }: InstructionSet): string => packagePath(`wasm/native-${lanes}.c.gz`);
const HAND_WRITTEN = ['addon.c', 'kernel.h', 'scalars.h', 'vectors.h'];

/** Fused or reordered arithmetic would give other bits than WebAssembly's, and GCC's vectoriser fuses even when told not to. */
const FLAGS = [
  '-std=gnu11',
  '-O2',
  '-fPIC',
  '-ffp-contract=off',
  '-fno-fast-math',
  '-fno-tree-vectorize',
  '-fno-math-errno',
  '-fvisibility=hidden',
];

const COMPILERS = ['cc', 'gcc', 'clang'];

/** Each unit parses the same headers again, so more than these gain little. */
const MOST_UNITS = 8;

export interface CompileOptions {
  signal?: AbortSignal;
  /** The most compilers that may run at once. By default it is one a core. */
  threads?: number;
}

/** A hash of all that decides the add-on: its sources, its flags and its instructions. */
export async function buildHash(set: InstructionSet): Promise<string> {
  const files = [translationOf(set), ...HAND_WRITTEN.map((name) => packagePath(`native/${name}`))];
  const hash = createHash('sha256').update(JSON.stringify([set, FLAGS, process.platform]));
  for (const contents of await Promise.all(files.map((file) => readFile(file)))) hash.update(contents);
  return hash.digest('hex');
}

/** The words of the command that runs the compiler. As in make, the variable CC may name one. */
export async function findCompiler(): Promise<string[]> {
  const given = process.env.CC?.trim();
  for (const [program, ...words] of given ? [given.split(/\s+/)] : COMPILERS.map((name) => [name])) {
    const found = await promisify(execFile)(program, [...words, '--version']).catch(() => undefined);
    if (found) return [program, ...words];
  }
  const tried = given ? `CC is "${given}", which does not run` : `there is no C compiler (${COMPILERS.join(', ')})`;
  throw new MimocellError(`The native kernel cannot be built: ${tried}. Install GCC or Clang. Runs go on with simd.`);
}

/** A compiler is only a driver of other programs, such as cc1. So it gets a process group, and an abort ends all of that. */
async function runCompiler([program, ...words]: string[], folder: string, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  const child = spawn(program, words, { cwd: folder, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  function stop(): void {
    try {
      process.kill(-child.pid!, 'SIGTERM');
    } catch {
      // It has just ended.
    }
  }
  signal?.addEventListener('abort', stop);
  try {
    // The pipe closes only when the last of the group has ended.
    const [errors, [status, killer]] = await Promise.all([text(child.stderr), once(child, 'close')]);
    signal?.throwIfAborted();
    if (status === 0) return;
    const cause =
      errors.split('\n').find((line) => /error/i.test(line)) ??
      (errors || `it ended with ${killer ?? `status ${status}`}`);
    throw new MimocellError(
      `The native kernel could not be compiled by ${program}: ${cause.trim()}\nRuns go on with simd.`,
    );
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

/** Writes the add-on into a folder, which it also uses for its intermediate files, and returns its path. */
export async function compileAddon(
  set: InstructionSet,
  folder: string,
  { signal, threads = Infinity }: CompileOptions = {},
): Promise<string> {
  const compiler = await findCompiler();
  const compile = (...flags: string[]) =>
    runCompiler([...compiler, ...FLAGS, `-I${packagePath('native')}`, ...flags], folder, signal);
  await writeFile(join(folder, 'kernel.c'), gunzipSync(await readFile(translationOf(set))));
  const units = Math.min(threads, availableParallelism(), MOST_UNITS);
  const objects = Array.from({ length: units }, (_, unit) => `kernel-${unit}.o`);
  const flags = [`-DLANES=${set.lanes}`, `-DUNITS=${units}`, ...set.features.map((feature) => `-m${feature}`)];
  const compiling = objects.map((object, unit) => compile(...flags, `-DUNIT=${unit}`, '-c', 'kernel.c', '-o', object));
  // The folder may be removed only when no compiler writes to it any more.
  await Promise.allSettled(compiling);
  await Promise.all(compiling);

  const { include_dir: headers } = createRequire(import.meta.url)('node-api-headers') as { include_dir: string };
  const isSupported = ['1', ...set.features.map((feature) => `__builtin_cpu_supports("${feature}")`)].join('&&');
  // Node itself supplies Node-API's functions when it loads the add-on.
  const linking = process.platform === 'darwin' ? ['-bundle', '-undefined', 'dynamic_lookup'] : ['-shared'];
  await compile(
    `-I${headers}`,
    `-DIS_SUPPORTED=${isSupported}`,
    ...linking,
    packagePath('native/addon.c'),
    ...objects,
    '-lm',
    '-o',
    'kernel.node',
  );
  return join(folder, 'kernel.node');
}
