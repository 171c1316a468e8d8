// Builds the native kernel for a long run without being asked. Whatever goes wrong, the run goes on with `simd`.
import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { formatDuration } from '../../math/numbers.js';
import { cacheFolder } from '../../scenario/file.node.js';
import type { Kernel } from '../kernel.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../variants.js';
import { findAddon, prefixOf } from './cache.node.js';
import { findCompiler, type CompileOptions } from './compile.node.js';
import type { InstructionSet } from './instruction-sets.js';
import { ownInstructionSet } from './processor.node.js';

/** A run that would take longer on `simd` repays the build. */
export const WORTH_A_BUILD_SECONDS = 60;

/** For so long after a build has failed, other runs do not spend their time on it. */
const FAILURE_MILLISECONDS = 24 * 3600e3;

function isSwitchedOn(): boolean {
  const value = process.env.MIMOCELL_AUTO_BUILD ?? '';
  if (/^(|1|on|true|yes)$/i.test(value)) return true;
  if (/^(0|off|false|no)$/i.test(value)) return false;
  throw new InputError(`MIMOCELL_AUTO_BUILD is ${JSON.stringify(value)}. It must be 0 or 1.`);
}

/** The caches for which this process has given up. */
const hopeless = new Set<string>();

/** Whether a long run that has this kernel would build `native`. `asked` is the name that its user gave, if any. */
export async function mayBuildNative(kernel: Pick<Kernel, 'name'>, asked?: string): Promise<boolean> {
  if (kernel.name !== DEFAULT_KERNEL || (asked ?? NATIVE_KERNEL) !== NATIVE_KERNEL) return false;
  if (!isSwitchedOn() || !ownInstructionSet() || hopeless.has(cacheFolder())) return false;
  if ('addon' in (await findAddon())) return false;
  return findCompiler().then(Boolean, () => false);
}

const tried = new Set<string>();

/** Whether this process has set out to build it, so that its user needs no advice to. */
export const hasTriedAutoBuild = (): boolean => tried.has(cacheFolder());

const failureFileOf = async (set: InstructionSet): Promise<string> =>
  join(cacheFolder(), `${await prefixOf(set)}failure.txt`);

async function recentFailure(set: InstructionSet): Promise<string | undefined> {
  try {
    const file = await failureFileOf(set);
    return (await stat(file)).mtimeMs > Date.now() - FAILURE_MILLISECONDS ? await readFile(file, 'utf8') : undefined;
  } catch {
    return undefined;
  }
}

export interface AutoBuildOptions extends CompileOptions {
  /** By default the news goes to standard error. */
  onNotice?(message: string): void;
}

const toStandardError = (message: string): void => console.error(`mimocell: ${message}`);

async function tryBuild(seconds: number, { signal, threads, onNotice = toStandardError }: AutoBuildOptions) {
  if (hopeless.has(cacheFolder())) return false;
  const set = ownInstructionSet()!;
  function giveUp(why: string): false {
    hopeless.add(cacheFolder());
    onNotice(/simd\.$/.test(why) ? why : `${why} Runs go on with simd.`);
    return false;
  }
  const failure = await recentFailure(set);
  if (failure) return giveUp(`An earlier build failed, and "mimocell kernels --build" tries again. ${failure}`);

  let isCompiling = false;
  function onStart(): void {
    isCompiling = true;
    onNotice(
      `This run would take about ${formatDuration(seconds)} on simd, so the faster native kernel is built first, for ${set.name}, into ${cacheFolder()}. The results are the same. MIMOCELL_AUTO_BUILD=0 turns this off.`,
    );
  }
  try {
    const { buildNative } = await import('./build.node.js');
    await buildNative({ signal, threads, onStart });
    return true;
  } catch (error) {
    signal?.throwIfAborted();
    const { message } = error as Error;
    if (!isCompiling) return giveUp(`This run would be faster on the native kernel. ${message}`);
    await writeFile(await failureFileOf(set), message).catch(() => {});
    return giveUp(message);
  }
}

let lastTurn: Promise<unknown> = Promise.resolve();

/**
 * Builds `native` for work of so many seconds, and returns whether it is now in the cache. It rejects only if
 * the signal aborts. The calls of one process take turns, so that only the first compiles.
 */
export async function autoBuildNative(seconds: number, options: AutoBuildOptions): Promise<boolean> {
  tried.add(cacheFolder());
  const { signal } = options;
  signal?.throwIfAborted();
  const earlier = lastTurn;
  const turn = new Promise<unknown>((resolve) => {
    signal?.addEventListener('abort', resolve);
    void earlier.then(resolve).then(() => signal?.removeEventListener('abort', resolve));
  }).then(() => (signal?.throwIfAborted(), tryBuild(seconds, options)));
  lastTurn = Promise.allSettled([earlier, turn]);
  return turn;
}
