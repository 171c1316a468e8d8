// What would make a long run shorter.
import { hasTriedAutoBuild, mayBuildNative, WORTH_A_BUILD_SECONDS } from '../kernel/native/auto-build.node.js';
import { findAddon } from '../kernel/native/cache.node.js';
import { ownInstructionSet } from '../kernel/native/processor.node.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../kernel/variants.js';
import { formatDuration } from '../math/numbers.js';
import type { Spec, Stage } from '../runtime/study.js';

/** How many times as fast as `simd` the native kernel is, as a rule. NEON has not been measured. */
const NATIVE_SPEEDUPS: Record<string, number | undefined> = { AVX2: 2, 'AVX-512': 3 };

/** A line for a run that would take so many seconds, if it has one. */
export type Advice = (seconds: number) => string | undefined;

type Flags = { kernel?: string; queue?: unknown; estimate?: boolean };

const savingText = (seconds: number, speedup: number): string =>
  `about ${speedup} times as fast, and save about ${formatDuration(seconds - seconds / speedup)}`;

/** It speaks only where `simd` runs on this machine, and `native` could be built but never has been. */
async function nativeAdvice({ kernel, queue, estimate }: Flags): Promise<Advice> {
  const runsSimd = queue === undefined && [undefined, DEFAULT_KERNEL, NATIVE_KERNEL].includes(kernel);
  const set = runsSimd ? ownInstructionSet() : undefined;
  const found = set && (await findAddon());
  if (!set || !found || 'addon' in found || found.wasBuilt) return () => undefined;
  const speedup = NATIVE_SPEEDUPS[set.name];
  const buildsItself = estimate && (await mayBuildNative({ name: DEFAULT_KERNEL }, kernel));
  return (seconds) => {
    if (hasTriedAutoBuild()) return undefined;
    const gain = speedup ? savingText(seconds, speedup) : 'likely to be faster';
    return buildsItself && seconds > WORTH_A_BUILD_SECONDS
      ? `The run itself first builds the native kernel (${set.name}). It should then be ${gain}, with the same results.`
      : `After "mimocell kernels --build", the native kernel (${set.name}) would be ${gain}, with the same results.`;
  };
}

/** It speaks only where all the work is one study's. */
function shortcutAdvice(stages: Stage[], seconds: number): string | undefined {
  const [{ study }] = stages;
  const shortcut =
    stages.every((own) => own.study === study) && study.shortcut?.(stages.flatMap(({ plan }) => plan.groups));
  if (!shortcut) return undefined;
  return `With ${shortcut.change}, it would be ${savingText(seconds, shortcut.speedup)}. ${shortcut.price}`;
}

/** The specs are asked for only once a run turns out to be long. */
export async function speedAdviceOf(flags: Flags, specs?: () => Spec[]): Promise<Advice[]> {
  const native = await nativeAdvice(flags);
  if (!specs) return [native];
  const stages = (): Stage[] => specs().flatMap((spec) => spec.stages());
  return [
    (seconds) => (stages().some(({ study }) => study.usesKernel) ? native(seconds) : undefined),
    (seconds) => shortcutAdvice(stages(), seconds),
  ];
}
