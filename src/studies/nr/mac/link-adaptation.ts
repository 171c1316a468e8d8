// The inner loop of link adaptation: the choice of a transport block's MCS from the SINRs that are expected of it.
import { roughDecibels, roughExp, roughLn } from '../../../math/portable-math.js';
import { normalOf } from '../../../math/random.js';
import { MCS_TABLES, type Mcs } from '../tables.js';
import { effectiveSinr, GAP_DB, marginOf, type Resources } from './block-errors.js';
import { transportBlock } from './transport-block.js';

export interface McsTarget {
  mcsTable: 1 | 2;
  /** The share of first attempts that may fail. */
  targetBler: number;
}

/** Whether a block at this effective SINR gets through with at least this probability. All its code blocks must. */
export function survives(coding: McsTarget, mcs: number, elements: number, sinr: number, probability: number): boolean {
  const scheme = MCS_TABLES[coding.mcsTable][mcs];
  const { bits, codeBlocks } = transportBlock(elements, scheme);
  const each = codeBlocks === 1 ? probability : roughExp(roughLn(probability) / codeBlocks);
  return marginOf(sinr, scheme, bits / codeBlocks) >= normalOf(each);
}

/** The effective SINR with an MCS. A factor on every SINR is one on the mapping's result, with β divided by it. */
export function expectedSinr(resources: Resources, { qm, beta }: Mcs): number {
  const factor = resources.powerFactor?.(qm) ?? 1;
  return factor * effectiveSinr(resources, beta / factor);
}

/** The highest MCS that meets the target, or else the lowest. The search starts at `guess`. */
export function chooseMcs(coding: McsTarget, resources: Resources, elements: number, guess: number): number {
  const table = MCS_TABLES[coding.mcsTable];
  const meetsTarget = (mcs: number): boolean =>
    survives(coding, mcs, elements, expectedSinr(resources, table[mcs]), 1 - coding.targetBler);
  let mcs = guess;
  if (meetsTarget(mcs)) while (mcs + 1 < table.length && meetsTarget(mcs + 1)) mcs++;
  else while (mcs > 0 && !meetsTarget(--mcs));
  return mcs;
}

/** By how much the SINR that is expected of a block is above what the highest MCS needs, or 0. */
export function surplusDb({ mcsTable }: McsTarget, resources: Resources, mcs: number): number {
  const scheme = MCS_TABLES[mcsTable][mcs];
  if (mcs < MCS_TABLES[mcsTable].length - 1) return 0;
  return Math.max(roughDecibels(expectedSinr(resources, scheme)) - scheme.limitDb - GAP_DB, 0);
}
