// The choice of a block's MCS, and the outer loop that steers first attempts to their target.
import { effectiveSinr, marginOf, type Resources } from '../model/nr/block-errors.js';
import type { Coding } from '../model/nr/system.js';
import { MCS_TABLES } from '../model/nr/tables.js';
import { transportBlock } from '../model/nr/transport-block.js';
import { exp, ln } from '../model/portable-math.js';
import { normalOf } from '../reference/random.js';

/** A failed first attempt lowers a user's offset by this much. */
const STEP_DB = 0.5;
const MOST_OFFSET_DB = 20;

/** Whether a block at this effective SINR gets through with at least this probability. All its code blocks must. */
export function survives(coding: Coding, mcs: number, elements: number, sinr: number, probability: number): boolean {
  const scheme = MCS_TABLES[coding.mcsTable][mcs];
  const { bits, codeBlocks } = transportBlock(elements, scheme);
  const each = codeBlocks === 1 ? probability : exp(ln(probability) / codeBlocks);
  return marginOf(sinr, scheme, bits / codeBlocks) >= normalOf(each);
}

/** The highest MCS that meets the target, or else the lowest. The search starts at `guess`. */
export function chooseMcs(coding: Coding, resources: Resources, elements: number, guess: number): number {
  const table = MCS_TABLES[coding.mcsTable];
  const meetsTarget = (mcs: number): boolean =>
    survives(coding, mcs, elements, effectiveSinr(resources, table[mcs].beta), 1 - coding.targetBler);
  let mcs = guess;
  if (meetsTarget(mcs)) while (mcs + 1 < table.length && meetsTarget(mcs + 1)) mcs++;
  else while (mcs > 0 && !meetsTarget(--mcs));
  return mcs;
}

/** A success at the highest MCS says nothing of how much more would have got through, so it leaves the offset as it is. */
export function steeredOffsetDb(
  { mcsTable, targetBler }: Coding,
  offsetDb: number,
  mcs: number,
  isDecoded: boolean,
): number {
  if (isDecoded && mcs === MCS_TABLES[mcsTable].length - 1) return offsetDb;
  const stepDb = isDecoded ? (STEP_DB * targetBler) / (1 - targetBler) : -STEP_DB;
  return Math.min(Math.max(offsetDb + stepDb, -MOST_OFFSET_DB), MOST_OFFSET_DB);
}
