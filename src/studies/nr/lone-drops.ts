// A scenario's drops on the calling thread, for uses that read a drop's own arrays and not a result.
import type { Kernel } from '../../kernel/kernel.js';
import { createMemory } from '../../kernel/memory.js';
import { footprintOf } from '../../runtime/executors/compute.js';
import { mapMemory } from '../../runtime/executors/memory-map.js';
import { pacer } from '../../runtime/pacer.js';
import { planRun, type DropGroup } from '../../runtime/plan/plan.js';
import { streamOf } from '../../runtime/plan/round.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { openDrop, type Drop } from './drop.js';
import { phyOpener } from './phy/backend.js';
import { populate, runSlots } from './run.js';

/** The drops that a run has, with their users placed and associated. Each holds until the next is asked for. */
export async function* populatedDrops(kernel: Kernel, scenario: ResolvedSystemScenario, signal?: AbortSignal) {
  const [plan, pace] = [planRun([scenario]), pacer(signal)];
  const { system, area, sampling } = plan.groups[0] as DropGroup;
  const { shares, bytes } = mapMemory(await footprintOf(kernel, plan), 1);
  const [memory, [{ arena, team }]] = [createMemory(bytes), shares];
  const opener = await phyOpener(kernel, memory, arena);
  for (let index = 0; index < sampling.drops; index++) {
    await pace();
    const { key, scramble } = streamOf(sampling.seed, index);
    const drop = openDrop(opener, team!.shared, system, key);
    populate(drop, area, scramble);
    yield drop;
  }
}

export interface SlotOptions {
  signal?: AbortSignal;
  /** Told how many slots are over, with those of the warm-up. */
  onSlot?(done: number): void;
}

/** A run's first drop at the end of each of its first `count` counted slots, with every user's channels up to date. */
export async function* countedSlots(
  kernel: Kernel,
  scenario: ResolvedSystemScenario,
  count: number,
  { signal, onSlot }: SlotOptions = {},
): AsyncGenerator<Drop, void> {
  const pace = pacer(signal);
  for await (const drop of populatedDrops(kernel, scenario, signal)) {
    drop.keepsAllAwake = true;
    for (const slot of runSlots(drop)) {
      await pace();
      if (slot >= drop.system.warmUpSlots) yield drop;
      onSlot?.(slot + 1);
      if (slot + 1 === drop.system.warmUpSlots + count) return;
    }
  }
}
