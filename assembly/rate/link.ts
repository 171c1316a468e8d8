// The link that is being rated: H = √gain · channel, and R = noise · I + interferenceGain · interference.
import { Mode } from '../../src/kernel/layout';
import { scaleAndShift, trace } from '../math/hermitian';
import { SLOT, all, at, greater, line, set, sumOf, times, tiny } from '../math/lanes';
import { take } from '../memory';
import { interferenceAt, subbands, tx } from '../spectrum/subbands';

/** The mobile's ports, and the lesser of that and the sector's. */
export let ports = 0;
export let streams = 0;
export let gain: f64 = 0;
export let interferenceGain: f64 = 0;
/** 1, or 0 for a covariance that the user gave. */
export let noise: f64 = 0;

/** One slot a sub-band: Ĩ(s) = tr R(s) / ports. One more holds their mean. */
export let whiteLevels = 0;
/** One slot for each `Mode`, in b/s/Hz. */
export let rates = 0;

export function placeLink(rxPorts: i32, signalGain: f64, interfererGain: f64, noisePower: f64): void {
  ports = rxPorts;
  streams = min(ports, tx);
  gain = signalGain;
  interferenceGain = interfererGain;
  noise = noisePower;
  whiteLevels = take(subbands + 1, SLOT);
  rates = take(Mode.Count, SLOT);
}


@inline export function wants(modes: i32, mode: i32): bool {
  return (modes & (1 << mode)) != 0;
}


@inline export function meanWhiteLevel<V>(): V {
  return at<V>(whiteLevels, subbands);
}

/** No pivot of R, or of anything more than R, is below the noise. */
@inline export function leastPivot<V>(): V {
  return greater(all<V>(noise), tiny<V>());
}

export function writeWhiteLevels<V>(): void {
  for (let s = 0; s < subbands; s++)
    set(whiteLevels, s, line(noise, interferenceGain / ports, trace<V>(interferenceAt(s), ports)));
  set(whiteLevels, subbands, times(sumOf<V>(whiteLevels, subbands), 1.0 / subbands));
}

export function writeCovariance<V>(out: i32, subband: i32): void {
  scaleAndShift(out, interferenceAt(subband), ports, all<V>(interferenceGain), all<V>(noise));
}

/** Sets a mode's rate from its sum over the sub-bands. Rounding may leave a rate of nothing just below zero. */
export function setRate<V>(mode: i32, total: V): void {
  set(rates, mode, greater(times(total, 1.0 / subbands), all<V>(0)));
}
