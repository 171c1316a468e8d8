// The choice of a block's MCS, and the outer loop that steers first attempts to their target.
import { effectiveSinr, GAP_DB, marginOf, type Resources } from './mac/block-errors.js';
import type { Coding } from './system-setup.js';
import { MCS_TABLES } from './tables.js';
import { transportBlock } from './mac/transport-block.js';
import { exp, ln, toDecibels } from '../../math/portable-math.js';
import { normalOf } from '../../math/random.js';

/** A failed first attempt lowers a user's offset by this much. */
const STEP_DB = 0.5;

/** A failure at the highest MCS also takes this share of the SINR that was expected beyond that MCS's needs. */
const SURPLUS_SHARE = 0.1;

/** The offset has no lower limit, since it stops falling at the lowest MCS. */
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

/** By how much the SINR that is expected of a block is above what the highest MCS needs, or 0. */
export function surplusDb({ mcsTable }: Coding, resources: Resources, mcs: number): number {
  const { beta, limitDb } = MCS_TABLES[mcsTable][mcs];
  if (mcs < MCS_TABLES[mcsTable].length - 1) return 0;
  return Math.max(toDecibels(effectiveSinr(resources, beta)) - limitDb - GAP_DB, 0);
}

/**
 * The offset after a first attempt. A success at the highest MCS, or a failure at the lowest, is nothing that another MCS could
 * change, so it leaves the offset as it is. A sounded channel can promise 60 dB more than any MCS needs, and steps within that
 * surplus change nothing either, so a failure crosses it faster.
 */
export function steeredOffsetDb(
  { mcsTable, targetBler }: Coding,
  offsetDb: number,
  block: { mcs: number; surplusDb: number; isDecoded: boolean },
): number {
  if (block.mcs === (block.isDecoded ? MCS_TABLES[mcsTable].length - 1 : 0)) return offsetDb;
  if (!block.isDecoded) return offsetDb - STEP_DB - SURPLUS_SHARE * block.surplusDb;
  return Math.min(offsetDb + (STEP_DB * targetBler) / (1 - targetBler), MOST_OFFSET_DB);
}
