// Outer-loop link adaptation (OLLA): an offset on each user's expected SINR. A NACK lowers it by a step Δ, and an ACK raises it by
// Δ · target / (1 − target), so that it rests where first attempts fail at the target rate (Sampath, Kumar and Holtzman, VTC 1997).
import type { ArraySource } from '../shared-arrays.js';
import { MCS_TABLES } from '../tables.js';
import type { HarqFeedback } from './harq.js';
import type { McsTarget } from './link-adaptation.js';

/** A NACK at the highest MCS also takes this share of the SINR that was expected far beyond that MCS's needs. */
const SURPLUS_SHARE = 0.1;
const FAR_DB = 10;

/** The offset has no lower limit, since it stops falling at the lowest MCS. */
const MOST_OFFSET_DB = 20;

/** The head start follows the mean error of about so many blocks. */
const HEAD_START_BLOCKS = 6;

export class Olla {
  private readonly offsetsDb: Float64Array;
  /** By user: what NACKs at the highest MCS have taken from its offset, and ACKs there have not yet given back. */
  private readonly debtsDb: Float64Array;
  /** By user: the blocks of its head start, the mean of their true over their promised SINR, and what that takes from its offset. */
  private readonly blocks: Float64Array;
  private readonly meanErrorsDb: Float64Array;
  private readonly cutsDb: Float64Array;

  constructor(
    users: number,
    private readonly settings: McsTarget & { ollaStepDb: number },
    arrays: ArraySource,
  ) {
    this.offsetsDb = arrays.take(users);
    this.debtsDb = arrays.take(users);
    this.blocks = arrays.take(users);
    this.meanErrorsDb = arrays.take(users);
    this.cutsDb = arrays.take(users);
  }

  offsetDb(user: number): number {
    return this.offsetsDb[user] - this.cutsDb[user];
  }

  /**
   * Gives the loop a head start, early in the warm-up, from what no real sector knows: how far a block's true SINR was from the
   * expected one. The loop rests below the mean of that error, and may need a thousand slots to get there. So it is held at or below it.
   */
  hasten(user: number, errorDb: number): void {
    if (this.settings.ollaStepDb === 0) return;
    const weight = 1 / Math.min(++this.blocks[user], HEAD_START_BLOCKS);
    this.meanErrorsDb[user] += weight * (errorDb + this.offsetDb(user) - this.meanErrorsDb[user]);
    this.cutsDb[user] = Math.max(this.offsetsDb[user] - this.meanErrorsDb[user], 0);
  }

  /**
   * Takes the feedback on a first attempt. A NACK at the lowest MCS is nothing that another MCS could change, so it leaves the offset
   * as it is. So does an ACK at the highest, once it has made up for the NACKs there. A sounded channel can promise 60 dB more than
   * any MCS needs, and steps within that surplus change nothing, so a NACK crosses it faster.
   */
  update(user: number, { isAck, mcs, surplusDb }: Pick<HarqFeedback, 'isAck' | 'mcs' | 'surplusDb'>): void {
    const { mcsTable, targetBler, ollaStepDb } = this.settings;
    if (ollaStepDb === 0 || (!isAck && mcs === 0)) return;
    let stepDb = isAck
      ? (ollaStepDb * targetBler) / (1 - targetBler)
      : -ollaStepDb - SURPLUS_SHARE * Math.max(surplusDb - FAR_DB, 0);
    if (mcs === MCS_TABLES[mcsTable].length - 1) {
      stepDb = Math.min(stepDb, this.debtsDb[user]);
      this.debtsDb[user] -= stepDb;
    }
    this.offsetsDb[user] = Math.min(this.offsetsDb[user] + stepDb, MOST_OFFSET_DB + this.cutsDb[user]);
  }
}
