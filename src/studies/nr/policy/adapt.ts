// The step `adapt`: the MCS of each new block, once its layers are chosen.
import { toDecibels } from '../../../math/portable-math.js';
import type { Drop } from '../drop.js';
import type { SectorTurn } from '../slot.js';
import { MCS_TABLES } from '../tables.js';
import { PolicyFault, shown } from './faults.js';

/** What is shown for a block of which nothing is expected, as for a user who has no report. */
const LEAST_SINR_DB = -100;

export interface NewBlock {
  user: number;
  expectedSinrDb: number;
  builtInMcs: number;
}

/** Those whose MCS no grant has named. */
export function newBlocks(turn: SectorTurn): NewBlock[] {
  const { mac, givenMcs } = turn.drop;
  return turn.ready.flatMap((user) => {
    if (mac.retransmissionOf(user) || givenMcs.get(user, turn.slot) !== undefined) return [];
    const expected = turn.expectedOf(user);
    if (!expected) return [];
    const { mcs, reportedSinr } = mac.propose!(user, expected);
    return [
      {
        user,
        expectedSinrDb: reportedSinr > 0 ? Math.max(toDecibels(reportedSinr), LEAST_SINR_DB) : LEAST_SINR_DB,
        builtInMcs: mcs,
      },
    ];
  });
}

export function takeMcs({ system: { coding }, givenMcs }: Drop, user: number, slot: number, mcs: unknown): void {
  if (!coding) throw new PolicyFault(`gave user ${user} an MCS, but with nr.rate shannon there are no blocks.`);
  const last = MCS_TABLES[coding.mcsTable].length - 1;
  if (typeof mcs !== 'number' || !Number.isInteger(mcs) || mcs < 0 || mcs > last)
    throw new PolicyFault(
      `gave ${shown(mcs)} as the MCS of user ${user}. It must be a whole number from 0 to ${last}.`,
    );
  givenMcs.set(user, slot, mcs);
}
