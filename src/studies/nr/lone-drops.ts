// A scenario's drops on the calling thread, for uses that read a drop's own arrays and not a result.
import { range } from 'd3-array';
import type { Kernel } from '../../kernel/kernel.js';
import { openPathsOf, type Host } from '../../runtime/executors/engine.js';
import { createMemories, mapMemory } from '../../runtime/executors/memory-map.js';
import { pacer } from '../../runtime/pacer.js';
import { streamOf } from '../../runtime/plan/round.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { openDrop, type Drop } from './drop.js';
import { footprint } from './engine.js';
import { phyOpener } from './phy/backend.js';
import { dropWorkOf, type DropWork } from './plan.js';
import { populate, runSlots } from './run.js';
import { parseSystem } from './setup.js';

/** Returns the function that opens a drop by its number, and places and associates its users. Only the last one holds. */
export async function dropOpener(
  kernel: Kernel,
  work: DropWork,
  freeBytes?: number,
  host?: Host,
): Promise<(number: number, seed?: number) => Drop> {
  await host?.loadTerrains?.([work.system.setup.land]);
  const map = mapMemory({ batches: 1, ...(await footprint(kernel, [work])) }, 1, freeBytes);
  const [share] = map.shares;
  const opener = await phyOpener({ kernel, share, ...createMemories(map) });
  const [paths] = await openPathsOf(host, [work.system.setup]);
  return (number, seed = work.seed) => {
    const { key, scramble } = streamOf(seed, number);
    const drop = openDrop(opener, share.team!.shared, work, key, paths);
    populate(drop, scramble);
    return drop;
  };
}

export interface LoneOptions {
  signal?: AbortSignal;
  /** Of the machine's memory. Without it, a drop must fit in one memory of the kernel. */
  freeBytes?: number;
  /** It is needed for terrain, and for a user's own paths. */
  host?: Host;
  /** Of the drops. By default they are those of `sampling.drops`. */
  numbers?: number[];
}

/** The drops that a run has. Each holds until the next is asked for. */
export async function* populatedDrops(
  kernel: Kernel,
  scenario: ResolvedSystemScenario,
  { signal, freeBytes, host, numbers = range(scenario.sampling.drops) }: LoneOptions = {},
) {
  const open = await dropOpener(kernel, dropWorkOf(parseSystem(scenario)), freeBytes, host);
  const pace = pacer(signal);
  for (const number of numbers) {
    await pace();
    yield open(number);
  }
}

/** Runs a drop to the end of its first `count` counted slots, with every user's channels up to date. It yields each slot, those of the warm-up too. */
export async function* awakeSlots(drop: Drop, count: number, signal?: AbortSignal): AsyncGenerator<number, void> {
  const pace = pacer(signal);
  drop.keepsAllAwake = true;
  for (const slot of runSlots(drop)) {
    await pace();
    yield slot;
    if (slot + 1 === drop.system.warmUpSlots + count) return;
  }
}
