// How a run is cut into batches. A plan is plain data, and depends on the job alone.
import { sum } from 'd3-array';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';

/** Like items that are computed alike, such as positions, drops or pixels. A study adds what its engine needs. */
export interface Work {
  seed: number;
  /** In a round. They are divided among independent replicates, and a batch has at most `batchItems` of one. */
  items: number;
  replicates: number;
  batchItems: number;
  /** What an item counts for in a run's progress, such as its snapshots. */
  itemSize: number;
  /** Roughly one thread's nanoseconds for an item. It is good to a factor of ten, which tells brief runs from large ones. */
  itemCost: number;
  /** For a study whose summaries list the place of each item, and may hold several points of a sweep. */
  placedPoints?: number;
}

/** In a round, a group has the batches from `firstBatch` up to `endBatch`. */
export type Group<Own extends Work = Work> = Own & { firstBatch: number; endBatch: number };

export interface Plan<Own extends Work = Work> {
  groups: Group<Own>[];
  /** With those of the job's other stages. */
  batchesPerRound: number;
  /** Whether there may be more rounds than one. */
  hasPrecision?: boolean;
  /** Whether it runs a user's own code. */
  hasPolicy?: boolean;
  /** The size of its result in memory, if that grows with the work. */
  resultBytes?: number;
}

/** Where items do not divide evenly, the first replicates have one more. */
const replicateItems = ({ items, replicates }: Work, replicate: number): number =>
  Math.ceil((items - replicate) / replicates);

/**
 * Numbers the batches of some groups.
 * @param limit For a run of too many batches: the key at fault, and what to take fewer of.
 */
export function planOf<Own extends Work>(work: Own[], limit = { key: 'sampling', fewer: 'points' }): Plan<Own> {
  let batches = 0;
  const groups = work.map((own) => {
    const firstBatch = batches;
    for (let replicate = 0; replicate < own.replicates; replicate++)
      batches += Math.ceil(replicateItems(own, replicate) / own.batchItems);
    return { ...own, firstBatch, endBatch: batches };
  });
  if (batches <= LIMITS.batches) return { groups, batchesPerRound: batches };
  const advice = `The limit is ${LIMITS.batches}: take fewer ${limit.fewer}.`;
  throw new InputError(`This run needs ${batches} batches. ${advice}`, limit.key);
}

/** Batches take turns among the replicates, so that an interval exists early and tightens evenly. */
function itemsOf(group: Group, inRound: number) {
  const replicate = (inRound - group.firstBatch) % group.replicates;
  const first = Math.floor((inRound - group.firstBatch) / group.replicates) * group.batchItems;
  return { replicate, first, count: Math.min(group.batchItems, replicateItems(group, replicate) - first) };
}

/** What the plan says of a batch, which is numbered through all rounds. `first` counts within the replicate. */
export function outlineOf({ groups, batchesPerRound }: Plan, batch: number) {
  const inRound = batch % batchesPerRound;
  const groupIndex = groups.findIndex(({ endBatch }) => inRound < endBatch);
  const group = groups[groupIndex];
  const { replicate, first, count } = itemsOf(group, inRound);
  const earlier = Math.floor(batch / batchesPerRound) * group.replicates;
  return { batch, group, groupIndex, replicate: earlier + replicate, first, count, size: count * group.itemSize };
}

/** These three are of one round. */
export const batchCount = ({ groups }: Plan): number => sum(groups, (group) => group.endBatch - group.firstBatch);
export const roundSize = ({ groups }: Plan): number => sum(groups, ({ items, itemSize }) => items * itemSize);
export const roundCost = ({ groups }: Plan): number => sum(groups, ({ items, itemCost }) => items * itemCost);

/** The batches of a round that are still to be computed, numbered within it, and their size. */
export function pendingIn(plan: Plan, round: number, isDone: (batch: number) => boolean) {
  const batches: number[] = [];
  let size = 0;
  for (const group of plan.groups) {
    for (let batch = group.firstBatch; batch < group.endBatch; batch++) {
      if (isDone(round * plan.batchesPerRound + batch)) continue;
      batches.push(batch);
      size += itemsOf(group, batch).count * group.itemSize;
    }
  }
  return { batches: Uint32Array.from(batches), size };
}

/** The size of all that is still to be computed, in a run of so many rounds. */
export function sizeLeft(plan: Plan, rounds: number, isDone: (batch: number) => boolean): number {
  for (let round = 0; ; round++) {
    const { size } = pendingIn(plan, round, isDone);
    const later = plan.hasPrecision ? Math.max(Math.ceil(rounds) - round - 1, 0) : 0;
    if (size > 0 || later === 0) return size + later * roundSize(plan);
  }
}
