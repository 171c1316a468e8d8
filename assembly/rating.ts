// What follows the spectrum for one setup: its link at its own power and number of receive ports, and that link's rates.
import { servingPower } from './antennas/coupling';
import { Delivery, createDelivery } from './delivery/delivery';
import { ResultBlock } from './generated/blocks';
import { exists } from './list';
import { inverse, times } from './math/lanes';
import { needsDoubleUnlessBelow } from './math/precision';
import { MAX_POWER_OVER_NOISE, RatedLink, createRatedLink, writeWhitePowers } from './rate/link';
import { ShannonBounds, createShannonBounds } from './rate/rate';
import { Stages, prepareStages } from './stages';


@unmanaged export class Rating {
  block: ResultBlock;
  stages: Stages;
  link: RatedLink;
  /** Each exists if some mode is rated that way. */
  bounds: ShannonBounds;
  delivery: Delivery;
  /** Scratch through which the lanes of a value are read. */
  spareVector: i32;
}

/** Prepares the stages for a setup, and creates its rating above them. */
export function createRating(stages: Stages, block: ResultBlock): Rating {
  prepareStages(stages, block.spectrum);
  const arena = stages.arena,
    rating = arena.create<Rating>(),
    subbands = stages.spectrum.subbands;
  rating.block = block;
  rating.stages = stages;
  rating.link = createRatedLink(arena, subbands, block.rxPorts, block.snr, block.snr / subbands.txPorts, 1);
  if (block.boundModes) rating.bounds = createShannonBounds(arena, rating.link);
  if (exists(block.delivery)) rating.delivery = createDelivery(arena, block.delivery, rating.link, stages.spectrum);
  rating.spareVector = arena.vectors(1);
  return rating;
}

/** Once the stages are computed: checks that the powers are within the range of single precision, and writes Ĩ(s). */
export function beginRating<V>(rating: Rating): void {
  const wanted = servingPower<V>(rating.stages.coupling);
  needsDoubleUnlessBelow(times(wanted, rating.block.snr), MAX_POWER_OVER_NOISE);
  needsDoubleUnlessBelow(inverse(wanted), 1e12);
  writeWhitePowers<V>(rating.link);
}
