// The block of the last stage, for the modes that are rated stream by stream.
import { portCount } from '../../radio/model/antenna.js';
import { antennaCodebook, feedbackCodebook, type Codebook } from '../../radio/model/codebook.js';
import { PLAIN_LINK, RECEIVERS, SCHEDULERS } from '../../radio/model/delivery.js';
import { isBound, MODES, type Mode, type Setup } from '../../radio/model/setup.js';
import { address, block, choice, flag, int, list, optional, real, reals, type FieldsOf } from '../bridge/declare.js';
import type { BlockWriter } from '../bridge/writer.js';

export const ModeChoice = choice('Mode', MODES);

/** A set of modes, with a bit for each. */
export const modeBits = (modes: readonly Mode[]): number =>
  modes.reduce((bits, mode) => bits | (1 << MODES.indexOf(mode)), 0);

const CodebookBlock = block('CodebookBlock', {
  /** Doubles: every port's real and imaginary part, column by column. It is 0 if each column is one antenna. */
  columns: address,
  columnCount: int,
  ranks: list(block('RankBlock', { layers: int, wordCount: int, wordColumns: list(int) })),
  /** Over all ranks. */
  wordCount: int,
});

const UsersBlock = block('UsersBlock', {
  count: int,
  scheduler: choice('Scheduler', SCHEDULERS),
  slots: int,
  turnsPerSlot: real,
  isMultiUser: flag,
});

export const DeliveryBlock = block('DeliveryBlock', {
  modes: int,
  receiver: choice('Receiver', RECEIVERS),
  /** The most that any of the modes sends. */
  maxLayers: int,
  /** Whether the next three are other than 1, 1 and infinity. */
  hasEfficiency: flag,
  ...reals('bandwidthEfficiency', 'sinrEfficiency', 'cap'),
  /** What `none` and `codebook` choose from. */
  antennaCodebook: optional(CodebookBlock),
  feedbackCodebook: optional(CodebookBlock),
  groupSubbands: int,
  users: optional(UsersBlock),
});

function codebookFields({ columnCount, ranks }: Codebook, columns: number): FieldsOf<typeof CodebookBlock> {
  return {
    columns,
    columnCount,
    ranks: ranks.map((words) => ({ layers: words[0].length, wordCount: words.length, wordColumns: words.flat() })),
    wordCount: ranks.flat().length,
  };
}

function feedbackFields(writer: BlockWriter, setup: Setup): FieldsOf<typeof CodebookBlock> {
  const [{ bs, link = PLAIN_LINK }, codebook] = [setup, feedbackCodebook(setup)];
  const columns = writer.data(`codebook ${JSON.stringify([bs.positions, bs.slantsDeg, link.oversampling])}`, () => {
    const entries = new Float64Array(2 * portCount(bs) * codebook.columnCount);
    for (let index = 0; index < codebook.columnCount; index++)
      entries.set(codebook.column(index), 2 * portCount(bs) * index);
    return entries;
  });
  return codebookFields(codebook, columns);
}

/** There is no block if every mode's rate is Shannon's bound. */
export function deliveryFields(writer: BlockWriter, setup: Setup): FieldsOf<typeof DeliveryBlock> | undefined {
  const { link = PLAIN_LINK, users, radio } = setup;
  const modes: Mode[] = setup.modes.filter((mode) => !isBound(setup, mode));
  if (modes.length === 0) return undefined;
  const [tx, rx] = [portCount(setup.bs), portCount(setup.ms)];
  const usesEveryPort = modes.includes('none') || modes.includes('covariance');
  return {
    modes: modeBits(modes),
    receiver: link.receiver,
    maxLayers: usesEveryPort ? tx : Math.min(tx, rx),
    hasEfficiency: link.efficiency !== undefined,
    bandwidthEfficiency: link.efficiency?.bandwidth ?? 1,
    sinrEfficiency: link.efficiency?.sinr ?? 1,
    cap: link.efficiency?.cap ?? Infinity,
    antennaCodebook: modes.includes('none') ? codebookFields(antennaCodebook(setup), 0) : undefined,
    feedbackCodebook: modes.includes('codebook') ? feedbackFields(writer, setup) : undefined,
    groupSubbands: Math.min(link.groupSubbands, radio.subbands),
    users: users && { ...users, isMultiUser: users.multiUser },
  };
}
