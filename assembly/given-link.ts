// The rates of a link whose matrices the user gives, in double precision.
import { Mode, Stage } from '../src/kernel/layout';
import { at, set } from './math/lanes';
import { packed } from './math/products';
import { read, resetTop, write } from './memory';
import { placeLink, rates, writeWhiteLevels } from './rate/link';
import { placeRate, rateLink } from './rate/rate';
import { channelAt, interferenceAt, placeSubbands, rx, subbands, tx } from './spectrum/subbands';

/** At this strain even doubles have no digit left, as when the covariance is not positive definite. */
const SINGULAR = 1e15;

export function placeGivenLink(scratch: i32, count: i32, rxPorts: i32, txPorts: i32): void {
  resetTop(scratch);
  placeSubbands(count, rxPorts, txPorts);
  placeLink(rxPorts, 1, 1, 0);
  placeRate();
}

/** Both arrays are doubles by rows, with real and imaginary parts interleaved. */
export function rateGivenLink(out: i32, channel: i32, covariance: i32): void {
  for (let index = 0; index < 2 * subbands * rx * tx; index++) set(channelAt(0), index, read(channel, index));
  for (let s = 0; s < subbands; s++) {
    for (let i = 0; i < rx; i++) {
      for (let index = 0; index <= 2 * i; index++)
        set(packed(interferenceAt(s), i, 0), index, read(covariance, 2 * (s * rx + i) * rx + index));
    }
  }
  writeWhiteLevels<f64>();
  const strain = rateLink<f64>((2 << Mode.Visit) - 1, Stage.Waterfilling);
  for (let mode = 0; mode <= Mode.Visit; mode++) write(out, mode, strain < SINGULAR ? at<f64>(rates, mode) : NaN);
}
