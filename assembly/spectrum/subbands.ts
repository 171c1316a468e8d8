// What the rate of a link is computed from.
import { COMPLEX } from '../math/complex';
import { SLOT } from '../math/lanes';
import { take } from '../memory';

export let subbands = 0;
export let rx = 0;
export let tx = 0;
let channels = 0;
let interference = 0;

export function placeSubbands(count: i32, rxCount: i32, txCount: i32): void {
  subbands = count;
  rx = rxCount;
  tx = txCount;
  channels = take(subbands, rx * tx * COMPLEX);
  interference = take(subbands, rx * rx * SLOT);
}

/** H, by rows. Its first rows are the channel of a mobile with fewer ports. */
@inline export function channelAt(subband: i32): i32 {
  return channels + subband * rx * tx * COMPLEX;
}

/** Packed, and so likewise. */
@inline export function interferenceAt(subband: i32): i32 {
  return interference + subband * rx * rx * SLOT;
}

/** How much more rounding a sub-band may have, now that many sub-bands' errors partly cancel. */
@inline export function leeway(): f64 {
  return subbands < 16 ? 1 : 4;
}
