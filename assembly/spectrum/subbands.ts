// What the rate of a link is computed from: its channel and its interference on each sub-band.
import { Arena } from '../arena';
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES } from '../math/lanes';


@unmanaged export class Subbands {
  count: i32;
  rxPorts: i32;
  txPorts: i32;
  channels: i32;
  interference: i32;

  /** H, by rows. Its first rows are the channel of a mobile with fewer ports. */
  @inline channelAt(subband: i32): i32 {
    return this.channels + subband * this.rxPorts * this.txPorts * COMPLEX_BYTES;
  }

  /** The interferers' Σ H H*. It is packed, so it too begins with that of a mobile with fewer ports. */
  @inline interferenceAt(subband: i32): i32 {
    return this.interference + subband * this.rxPorts * this.rxPorts * VECTOR_BYTES;
  }

  /** The rounding errors of many sub-bands partly cancel, so each may then have this many times as much. */
  @inline get tolerance(): f64 {
    return this.count < 16 ? 1 : 4;
  }
}

export function createSubbands(arena: Arena, count: i32, rxPorts: i32, txPorts: i32): Subbands {
  const subbands = arena.create<Subbands>();
  subbands.count = count;
  subbands.rxPorts = rxPorts;
  subbands.txPorts = txPorts;
  subbands.channels = arena.complexes(<i64>count * rxPorts * txPorts);
  subbands.interference = arena.vectors(<i64>count * rxPorts * rxPorts);
  return subbands;
}

/** The number of pairs ±f among the sub-bands. One in the very centre is a pair with itself. */
@inline export function pairsAmong(subbands: i32): i32 {
  return (subbands + 1) >> 1;
}


@inline export function upperSubband(subbands: i32, pair: i32): i32 {
  return (subbands >> 1) + pair;
}


@inline export function lowerSubband(subbands: i32, pair: i32): i32 {
  return ((subbands - 1) >> 1) - pair;
}
