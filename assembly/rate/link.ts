// The link that is being rated: H = √signalGain · channel, and R = noise · I + interferenceGain · interference.
import { Arena } from '../arena';
import { Mode } from '../generated/blocks';
import { scaleAndShift, trace } from '../math/hermitian';
import { at, greater, mulAdd, set, splat, sumOf, times, tiny } from '../math/lanes';
import { checkCondition, needsDoubleUnlessBelow } from '../math/precision';
import { Subbands } from '../spectrum/subbands';


@unmanaged export class RatedLink {
  subbands: Subbands;
  subbandCount: i32;
  /** The mobile may use fewer ports than the sub-bands have. */
  rxPorts: i32;
  txPorts: i32;
  /** The lesser of the two. */
  streams: i32;
  signalGain: f64;
  interferenceGain: f64;
  /** 1, or 0 for a covariance that the user gave. */
  noise: f64;
  /** For each sub-band, the power of white noise that equals R on average: Ĩ(s) = tr R(s) / ports. Their mean follows. */
  whitePowers: i32;
  /** A vector for each `Mode`, in b/s/Hz. */
  rates: i32;
}

export function createRatedLink(
  arena: Arena,
  subbands: Subbands,
  rxPorts: i32,
  signalGain: f64,
  interferenceGain: f64,
  noise: f64,
): RatedLink {
  const link = arena.create<RatedLink>();
  link.subbands = subbands;
  link.subbandCount = subbands.count;
  link.rxPorts = rxPorts;
  link.txPorts = subbands.txPorts;
  link.streams = min(rxPorts, subbands.txPorts);
  link.signalGain = signalGain;
  link.interferenceGain = interferenceGain;
  link.noise = noise;
  link.whitePowers = arena.vectors(subbands.count + 1);
  link.rates = arena.vectors(Mode.Count);
  return link;
}

/** Whether a set of modes, which has a bit for each, holds this one. */
@inline export function hasMode(modes: i32, mode: i32): bool {
  return (modes & (1 << mode)) != 0;
}


@inline export function meanWhitePower<V>(link: RatedLink): V {
  return at<V>(link.whitePowers, link.subbandCount);
}

/** No pivot of R, or of R plus a signal's covariance, is below the noise. */
@inline export function leastPivot<V>(link: RatedLink): V {
  return greater(splat<V>(link.noise), tiny<V>());
}

export function writeWhitePowers<V>(link: RatedLink): void {
  const powers = link.whitePowers,
    count = link.subbandCount,
    ports = link.rxPorts,
    subbands = link.subbands;
  const noise = splat<V>(link.noise),
    gain = splat<V>(link.interferenceGain / ports);
  for (let s = 0; s < count; s++) set(powers, s, mulAdd(trace<V>(subbands.interferenceAt(s), ports), gain, noise));
  set(powers, count, times(sumOf<V>(powers, count), 1.0 / count));
}

/** Writes R, packed. */
export function writeCovariance<V>(out: i32, link: RatedLink, subband: i32): void {
  scaleAndShift(
    out,
    link.subbands.interferenceAt(subband),
    link.rxPorts,
    splat<V>(link.interferenceGain),
    splat<V>(link.noise),
  );
}

/** Sets a mode's rate from its sum over the sub-bands. Rounding may leave a rate of nothing just below zero. */
export function setRate<V>(link: RatedLink, mode: i32, total: V): void {
  set(link.rates, mode, greater(times(total, 1.0 / link.subbandCount), splat<V>(0)));
}

/** Single precision holds products of four powers only while each is less than this many times the noise. */
export const MAX_POWER_OVER_NOISE = 1e8;

/** Checks the precision of a step, from the sum over the sub-bands of its estimates of the condition number. */
export function checkPrecision<V>(link: RatedLink, conditionEstimates: V): void {
  checkCondition(times(conditionEstimates, 1.0 / link.subbandCount), link.subbands.tolerance);
  needsDoubleUnlessBelow(meanWhitePower<V>(link), MAX_POWER_OVER_NOISE);
}
