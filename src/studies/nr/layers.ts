// The layers of the present slot: whose each one is, and its SINR. The precoder and the receiver write them.
import type { SlotFormat } from './frame.js';
import type { Allocation } from './mac/mac.js';
import { dataElements } from './mac/overhead.js';
import { SUBCARRIERS_PER_PRB } from './mac/transport-block.js';
import type { ArraySource } from './shared-arrays.js';
import type { DropShape, SystemSetup } from './system-setup.js';
import type { Beam } from './topology.js';

export class Layers {
  /** Each of these three is by beam, sub-band and layer. A sub-band's layers in use come first, and the rest have the user −1. */
  readonly users: Float64Array;
  readonly expectedSinrs: Float64Array;
  readonly sinrs: Float64Array;
  /** By beam, in the uplink. */
  readonly noiseRises: Float64Array;
  private readonly allocation: Allocation;

  constructor(
    private readonly system: SystemSetup,
    private readonly shape: DropShape,
    arrays: ArraySource,
  ) {
    const perBeam = shape.subbands * shape.layers;
    this.users = arrays.take(shape.beams * perBeam);
    this.expectedSinrs = arrays.take(shape.beams * perBeam);
    this.sinrs = arrays.take(shape.beams * perBeam);
    this.noiseRises = arrays.take(shape.beams);
    this.allocation = {
      ...{ count: 0, totalElements: 0, prbs: 0, subbands: 0 },
      sinrs: new Float64Array(perBeam),
      elements: new Float64Array(perBeam),
      ranks: new Float64Array(shape.subbands),
    };
  }

  indexOf(beam: Beam, subband: number, layer = 0): number {
    return (beam * this.shape.subbands + subband) * this.shape.layers + layer;
  }

  /** By sub-band and layer. */
  usersOf(beam: Beam): Float64Array {
    return this.users.subarray(this.indexOf(beam, 0), this.indexOf(beam + 1, 0));
  }

  /** For layers that a policy chose. */
  assign(beam: Beam, users: Float64Array): void {
    this.users.set(users, this.indexOf(beam, 0));
  }

  countOn(beam: Beam, subband: number): number {
    const first = this.indexOf(beam, subband);
    let count = 0;
    while (count < this.shape.layers && this.users[first + count] >= 0) count++;
    return count;
  }

  /** The user of each layer in use. */
  usersOn(beam: Beam, subband: number): number[] {
    const first = this.indexOf(beam, subband);
    return [...this.users.subarray(first, first + this.countOn(beam, subband))];
  }

  /** A user's share of its beam's layers, with `sinrs` or `expectedSinrs` times a factor. It holds until the next call. */
  allocationOf(user: number, beam: Beam, format: SlotFormat, sinrs: Float64Array, factor = 1): Allocation {
    const { allocation, system } = this;
    allocation.count = allocation.totalElements = allocation.prbs = allocation.subbands = 0;
    for (let subband = 0; subband < this.shape.subbands; subband++) {
      const first = this.indexOf(beam, subband);
      const layers = this.countOn(beam, subband);
      const prbs = system.subbandPrbs[subband];
      const elements = prbs * (system.coding ? dataElements(format, layers) : SUBCARRIERS_PER_PRB * format.symbols);
      const countBefore = allocation.count;
      for (let index = first; index < first + layers; index++) {
        if (this.users[index] !== user) continue;
        allocation.sinrs[allocation.count] = sinrs[index] * factor;
        allocation.elements[allocation.count++] = elements;
        allocation.totalElements += elements;
      }
      allocation.ranks[subband] = allocation.count - countBefore;
      if (allocation.count === countBefore) continue;
      allocation.prbs += prbs;
      allocation.subbands++;
    }
    return allocation;
  }
}
