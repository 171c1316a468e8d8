// What would make a long run shorter.
import { findAddon } from '../kernel/native/cache.node.js';
import { ownInstructionSet } from '../kernel/native/processor.node.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../kernel/variants.js';
import { keptInterferers, type Setup } from '../radio/model/setup.js';
import { setupsCost } from '../runtime/plan/cost.js';
import { isSystemScenario } from '../scenario/engines.js';
import type { AnyResolved } from '../scenario/schema.js';
import { toSetup } from '../scenario/setup.js';
import { formatDuration } from './progress-bar.js';

/** How many times as fast as `simd` the native kernel is, as a rule. NEON has not been measured. */
const NATIVE_SPEEDUPS: Record<string, number | undefined> = { AVX2: 2, 'AVX-512': 3 };

/** So many keep the mean capacity of a 57-sector network within about 0.2 %. */
const SUGGESTED_INTERFERERS = 8;
/** The cost model overstates this gain, most of all for small arrays. So it is rounded down, and a small one is not offered. */
const LEAST_SPEEDUP = 2.5;

/** A line for a run that would take so many seconds, if it has one. */
export type Advice = (seconds: number) => string | undefined;

type Flags = { kernel?: string; queue?: unknown };

const savingText = (seconds: number, speedup: number): string =>
  `about ${speedup} times as fast, and save about ${formatDuration(seconds - seconds / speedup)}`;

/** It speaks only where `simd` runs on this machine, and `native` could be built but never has been. */
async function nativeAdvice({ kernel, queue }: Flags): Promise<Advice> {
  const runsSimd = queue === undefined && [undefined, DEFAULT_KERNEL, NATIVE_KERNEL].includes(kernel);
  const set = runsSimd ? ownInstructionSet() : undefined;
  const found = set && (await findAddon());
  if (!set || !found || 'addon' in found || found.wasBuilt) return () => undefined;
  const speedup = NATIVE_SPEEDUPS[set.name];
  return (seconds) =>
    `After "mimocell kernels --build", the native kernel (${set.name}) would be ${speedup ? savingText(seconds, speedup) : 'likely to be faster'}, with the same results.`;
}

const withFewInterferers = (setup: Setup): Setup =>
  keptInterferers(setup) === undefined
    ? { ...setup, interferers: { ...setup.interferers!, strongest: SUGGESTED_INTERFERERS } }
    : setup;

/** It does not speak where the user has already chosen a count, or sweeps over counts. */
const interfererAdvice =
  (scenarios: () => readonly AnyResolved[]): Advice =>
  (seconds) => {
    const setups = scenarios().flatMap((scenario) => (isSystemScenario(scenario) ? [] : [toSetup(scenario)]));
    if (setups.some((setup) => keptInterferers(setup) !== undefined)) return undefined;
    const speedup = setupsCost(setups) / setupsCost(setups.map(withFewInterferers));
    if (!(speedup >= LEAST_SPEEDUP)) return undefined;
    return `With --set network.strongestInterferers=${SUGGESTED_INTERFERERS}, it would be ${savingText(seconds, Math.floor(speedup))}. The weaker interferers then count as white noise, which lowers capacity slightly.`;
  };

export async function speedAdviceOf(flags: Flags, scenarios?: () => readonly AnyResolved[]): Promise<Advice[]> {
  return [await nativeAdvice(flags), ...(scenarios ? [interfererAdvice(scenarios)] : [])];
}
