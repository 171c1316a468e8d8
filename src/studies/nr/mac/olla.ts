// Outer-loop link adaptation (OLLA): an offset on each user's expected SINR. A NACK lowers it by a step Δ, and an ACK raises it by
// Δ · target / (1 − target), so that it rests where first attempts fail at the target rate (Sampath, Kumar and Holtzman, VTC 1997).
import type { ArraySource } from '../shared-arrays.js';
import { MCS_TABLES } from '../tables.js';
import type { HarqFeedback } from './harq.js';
import type { McsTarget } from './link-adaptation.js';

/** A NACK at the highest MCS also takes this share of the SINR that was expected beyond that MCS's needs. */
const SURPLUS_SHARE = 0.1;

/** The offset has no lower limit, since it stops falling at the lowest MCS. */
const MOST_OFFSET_DB = 20;

export class Olla {
  private readonly offsetsDb: Float64Array;

  constructor(
    users: number,
    private readonly settings: McsTarget & { ollaStepDb: number },
    arrays: ArraySource,
  ) {
    this.offsetsDb = arrays.take(users);
  }

  offsetDb(user: number): number {
    return this.offsetsDb[user];
  }

  /**
   * Takes the feedback on a first attempt. An ACK at the highest MCS, or a NACK at the lowest, is nothing that another MCS could
   * change, so it leaves the offset as it is. A sounded channel can promise 60 dB more than any MCS needs, and steps within that
   * surplus change nothing either, so a NACK crosses it faster.
   */
  update(user: number, { isAck, mcs, surplusDb }: Pick<HarqFeedback, 'isAck' | 'mcs' | 'surplusDb'>): void {
    const { mcsTable, targetBler, ollaStepDb } = this.settings;
    if (ollaStepDb === 0 || mcs === (isAck ? MCS_TABLES[mcsTable].length - 1 : 0)) return;
    const offsetDb = this.offsetsDb[user];
    this.offsetsDb[user] = isAck
      ? Math.min(offsetDb + (ollaStepDb * targetBler) / (1 - targetBler), MOST_OFFSET_DB)
      : offsetDb - ollaStepDb - SURPLUS_SHARE * surplusDb;
  }
}
