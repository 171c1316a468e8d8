// The rates of a link whose matrices the user gives, in double precision.
import { Arena } from './arena';
import { GivenLinkBlock, Mode, Stage } from './generated/blocks';
import { readDouble, writeDouble } from './list';
import { at, set } from './math/lanes';
import { takeFlaggedLanes } from './math/precision';
import { packed } from './math/products';
import { createRatedLink, writeWhitePowers } from './rate/link';
import { ShannonBounds, createShannonBounds, rateBounds } from './rate/rate';
import { createSubbands } from './spectrum/subbands';

export function createGivenLink(arena: Arena, block: GivenLinkBlock): ShannonBounds {
  const subbands = createSubbands(arena, block.subbands, block.rxPorts, block.txPorts);
  return createShannonBounds(arena, createRatedLink(arena, subbands, block.rxPorts, 1, 1, 0));
}

/** Returns whether double precision was enough. It is not if a covariance is singular or nearly so. */
export function rateGivenLink(bounds: ShannonBounds, block: GivenLinkBlock): bool {
  const link = bounds.link,
    subbands = link.subbands,
    rx = block.rxPorts;
  for (let index = 0; index < 2 * block.subbands * rx * block.txPorts; index++)
    set(subbands.channels, index, readDouble(block.channel, index));
  for (let s = 0; s < block.subbands; s++) {
    for (let i = 0; i < rx; i++) {
      for (let index = 0; index <= 2 * i; index++)
        set(
          packed(subbands.interferenceAt(s), i, 0),
          index,
          readDouble(block.covariance, 2 * (s * rx + i) * rx + index),
        );
    }
  }
  writeWhitePowers<f64>(link);
  rateBounds<f64>(bounds, (2 << Mode.Visit) - 1, Stage.Waterfilling);
  for (let mode = 0; mode <= Mode.Visit; mode++) writeDouble(block.rates, mode, at<f64>(link.rates, mode));
  return takeFlaggedLanes() == 0;
}
