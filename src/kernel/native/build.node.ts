// Builds the native kernel into the user's cache, once it has been seen to give the bits of `simd`.
import { rmSync } from 'node:fs';
import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MimocellError } from '../../errors.js';
import type { Batch } from '../../radio/model/engine.js';
import { MODES } from '../../radio/model/setup.js';
import { resolveScenario } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { cacheFolder } from '../../scenario/file.node.js';
import { toSetup } from '../../scenario/setup.js';
import { setUpIfMissing } from '../../set-up.node.js';
import { isAddonCurrent } from '../binary.js';
import { createOwnEngine } from '../engine.js';
import type { Kernel } from '../kernel.js';
import { loadKernel, OUTDATED_TRANSLATION } from '../load.node.js';
import { DEFAULT_KERNEL } from '../variants.js';
import { loadAddon } from './addon.js';
import { addonAt, exposureOf, findAddon, makeCacheFolder, storeAddon, type Addon } from './cache.node.js';
import { compileAddon, findCompiler, translationOf, type CompileOptions } from './compile.node.js';
import type { InstructionSet } from './instruction-sets.js';
import { ownInstructionSet } from './processor.node.js';

/** Between them they pass through every stage. */
const TRIAL_SCENARIOS: Scenario[] = [
  {},
  { environment: 'suburban-macro', channel: { model: 'kronecker' }, ms: { antennas: 3 }, csit: [...MODES] },
  {
    environment: '38.901-umi',
    network: { strongestInterferers: 2 },
    bs: { antennas: 4, polarisation: 'cross', tilt: 5 },
  },
  { radio: { subbands: 4 }, link: { receiver: 'zf' }, users: { perSector: 2, slots: 2 } },
];

const TRIAL_BATCH: Batch = {
  key: [1, 2],
  positions: [{ x: 30, y: 70, index: 0, others: [{ x: -20, y: 50 }] }],
  draws: 19,
  stratified: true,
};

async function trialRates(kernel: Kernel): Promise<string> {
  const setups = TRIAL_SCENARIOS.map((scenario) => toSetup(resolveScenario(scenario)));
  const engine = await createOwnEngine(kernel, setups, TRIAL_BATCH.draws);
  return engine
    .run(TRIAL_BATCH)
    .flatMap(({ capacity }) => capacity)
    .join();
}

async function checkAddon(addon: Addon): Promise<void> {
  const refusal = (why: string) =>
    new MimocellError(`The native kernel was compiled, but ${why}. Runs go on with simd.`);
  try {
    loadAddon(addon.path);
  } catch (error) {
    throw refusal(`it cannot be loaded (${(error as Error).message}). MIMOCELL_CACHE can name another folder`);
  }
  if (!('run' in loadAddon(addon.path))) throw refusal(`this processor does not run ${addon.instructions} after all`);
  const simd = await loadKernel(DEFAULT_KERNEL);
  if (!(await isAddonCurrent({ ...simd, addon }))) throw new MimocellError(OUTDATED_TRANSLATION);
  if ((await trialRates({ ...simd, addon })) !== (await trialRates(simd)))
    throw refusal('it does not give the bits of simd, so it was not kept');
}

const BUILDING = 'building-';
/** No build takes this long, so an older folder is of one that was killed outright. */
const ABANDONED_MILLISECONDS = 24 * 3600e3;

async function makeBuildFolder(): Promise<string> {
  try {
    const cache = await makeCacheFolder();
    for (const name of (await readdir(cache)).filter((own) => own.startsWith(BUILDING))) {
      const { mtimeMs = Infinity } = (await stat(join(cache, name)).catch(() => undefined)) ?? {};
      if (mtimeMs < Date.now() - ABANDONED_MILLISECONDS)
        await rm(join(cache, name), { recursive: true }).catch(() => {});
    }
    return await mkdtemp(join(cache, BUILDING));
  } catch (error) {
    throw new MimocellError(
      `The cache cannot be written (${(error as Error).message}). MIMOCELL_CACHE can name another folder.`,
    );
  }
}

export interface BuildOptions extends CompileOptions {
  /** Called once the compiling is sure to begin. */
  onStart?(set: InstructionSet): void;
}

/** Returns the add-on, and whether it was in the cache already. */
export async function buildNative({ signal, threads, onStart }: BuildOptions = {}): Promise<
  Addon & { wasCached: boolean }
> {
  const set = ownInstructionSet();
  if (set) await setUpIfMissing(`native-${set.lanes}`, translationOf(set), signal);
  const found = await findAddon();
  if ('addon' in found) return { ...found.addon, wasCached: true };
  if (!set) throw new MimocellError(`${found.reason} Runs go on with simd.`);
  await findCompiler();
  const folder = await makeBuildFolder();
  // Compilers have process groups of their own, and would outlive this process.
  const ending = new AbortController();
  const abort = (): void => ending.abort(signal?.reason);
  function cleanUp(): void {
    ending.abort();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  signal?.addEventListener('abort', abort);
  process.once('exit', cleanUp);
  try {
    signal?.throwIfAborted();
    const exposure = await exposureOf(cacheFolder());
    if (exposure) throw new MimocellError(`The native kernel is not built, since ${exposure}.`);
    onStart?.(set);
    const built = await compileAddon(set, folder, { signal: ending.signal, threads });
    await checkAddon(addonAt(built, set));
    const meanwhile = await findAddon();
    const addon = 'addon' in meanwhile ? meanwhile.addon : addonAt(await storeAddon(built, set), set);
    return { ...addon, wasCached: false };
  } finally {
    signal?.removeEventListener('abort', abort);
    process.off('exit', cleanUp);
    cleanUp();
  }
}
