// The blocks of the last stage, for the modes that are rated stream by stream.
import { antennaCodebook, feedbackCodebook, type Codebook as Precoders } from '../model/codebook.js';
import { PLAIN_LINK, RECEIVERS, SCHEDULERS } from '../model/delivery.js';
import { isBound, MODES, type Mode, type Setup } from '../model/setup.js';
import type { Blocks } from './blocks.js';
import { Codebook, Delivery, Users } from './layout.js';

export const modeBits = (modes: readonly Mode[]): number =>
  modes.reduce((bits, mode) => bits | (1 << MODES.indexOf(mode)), 0);

function codebookBlock(blocks: Blocks, { columns, ranks }: Precoders): number {
  return blocks.block({
    [Codebook.Columns]: blocks.table(columns.flat()),
    [Codebook.ColumnCount]: columns.length,
    [Codebook.Ranks]: blocks.table(
      ranks.flatMap((words) => [words[0].length, words.length, blocks.table(words.flat())]),
    ),
    [Codebook.RankCount]: ranks.length,
    [Codebook.WordCount]: ranks.flat().length,
  });
}

/** 0 if every mode's rate is Shannon's bound. */
export function deliveryBlock(blocks: Blocks, setup: Setup): number {
  const { link = PLAIN_LINK, users, radio } = setup;
  const modes: Mode[] = setup.modes.filter((mode) => !isBound(setup, mode));
  if (modes.length === 0) return 0;
  return blocks.block({
    [Delivery.Modes]: modeBits(modes),
    [Delivery.Receiver]: RECEIVERS.indexOf(link.receiver),
    [Delivery.Lossy]: link.efficiency !== undefined,
    [Delivery.BandwidthEfficiency]: link.efficiency?.bandwidth ?? 1,
    [Delivery.SinrEfficiency]: link.efficiency?.sinr ?? 1,
    [Delivery.Cap]: link.efficiency?.cap ?? Infinity,
    [Delivery.AntennaCodebook]: modes.includes('none') && codebookBlock(blocks, antennaCodebook(setup)),
    [Delivery.FeedbackCodebook]: modes.includes('codebook') && codebookBlock(blocks, feedbackCodebook(setup)),
    [Delivery.GroupSubbands]: Math.min(link.groupSubbands, radio.subbands),
    [Delivery.Users]:
      users &&
      blocks.block({
        [Users.Count]: users.count,
        [Users.Scheduler]: SCHEDULERS.indexOf(users.scheduler),
        [Users.Slots]: users.slots,
        [Users.TurnsPerSlot]: users.turnsPerSlot,
        [Users.MultiUser]: users.multiUser,
      }),
  });
}
