// Each sub-band's rate, stream by stream, in the modes for which Shannon's bound is not the answer.
import { Delivery, Mode } from '../../src/kernel/layout';
import { placeJacobi } from '../math/jacobi';
import { SLOT, sumOf } from '../math/lanes';
import { take, whole } from '../memory';
import { setRate, wants } from '../rate/link';
import { judgeStrain } from '../rate/rate';
import { subbands, tx } from '../spectrum/subbands';
import { placeCodebooks, rateByCodebook } from './codebook';
import { findEigenbeams, placeEigenbeams, rateEigenbeams } from './eigenbeams';
import { placeLongTermBeams, rateLongTermBeams } from './long-term';
import { placeReceivers } from './receivers';
import { View, placeViews, writeViews } from './views';

let rows = 0;


@inline export function subbandRatesOf(mode: i32): i32 {
  return rows + mode * subbands * SLOT;
}

export function placeDelivery(delivery: i32): void {
  rows = take(Mode.Count, subbands * SLOT);
  placeViews(delivery);
  placeReceivers(tx);
  placeCodebooks(whole(delivery, Delivery.AntennaCodebook), whole(delivery, Delivery.FeedbackCodebook));
  placeEigenbeams();
  placeLongTermBeams();
  placeJacobi();
}

/** Returns the strain. */
function rateMode<V>(delivery: i32, mode: i32): V {
  const out = subbandRatesOf(mode);
  if (mode == Mode.None) return rateByCodebook<V>(out, delivery, whole(delivery, Delivery.AntennaCodebook));
  if (mode == Mode.Codebook) return rateByCodebook<V>(out, delivery, whole(delivery, Delivery.FeedbackCodebook));
  if (mode == Mode.Covariance) return rateLongTermBeams<V>(out, delivery);
  if (mode == Mode.Full) findEigenbeams<V>(View.Whitened);
  else if (mode == Mode.Lisit || !wants(whole(delivery, Delivery.Modes), Mode.Lisit)) findEigenbeams<V>(View.Plain);
  return rateEigenbeams<V>(out, delivery, mode);
}

/** Sets `rates` too, to the means over the band. */
export function rateSubbands<V>(delivery: i32): void {
  judgeStrain(writeViews<V>(delivery));
  for (let mode = 0; mode < Mode.Count; mode++) {
    if (!wants(whole(delivery, Delivery.Modes), mode)) continue;
    judgeStrain(rateMode<V>(delivery, mode));
    setRate(mode, sumOf<V>(subbandRatesOf(mode), subbands));
  }
}
