// The layers of the present slot: whose each one is, and its SINRs. The precoder and the receiver write them.
import { roughLn } from '../../math/portable-math.js';
import type { Allocation } from './mac/mac.js';
import type { ArraySource } from './shared-arrays.js';
import type { DropShape } from './system-setup.js';
import type { Beam } from './topology.js';

export class Layers {
  /** By beam, RBG and layer. An RBG's layers in use come first, and the rest have the user −1. */
  readonly users: Float64Array;
  /** These have an entry for each of a layer's groups, and for each of its points. */
  readonly expectedSinrs: Float64Array;
  readonly sinrs: Float64Array;
  /** By beam and RBG, in the uplink: the noise and interference at a port, over the noise. */
  readonly noiseRises: Float64Array;
  private readonly allocation: Allocation;

  constructor(
    private readonly rbgPrbs: readonly number[],
    private readonly shape: Pick<DropShape, 'beams' | 'rbgs' | 'layers' | 'pointsPerRbg' | 'groupsPerRbg'>,
    arrays: ArraySource,
  ) {
    const perBeam = shape.rbgs * shape.layers;
    this.users = arrays.take(shape.beams * perBeam);
    this.expectedSinrs = arrays.take(shape.beams * perBeam * shape.groupsPerRbg);
    this.sinrs = arrays.take(shape.beams * perBeam * shape.pointsPerRbg);
    this.noiseRises = arrays.take(shape.beams * shape.rbgs);
    this.allocation = {
      count: 0,
      totalElements: 0,
      prbs: 0,
      rbgs: 0,
      powerFactor: undefined,
      sinrs: new Float64Array(perBeam * shape.pointsPerRbg),
      elements: new Float64Array(perBeam * shape.pointsPerRbg),
      ranks: new Float64Array(shape.rbgs),
    };
  }

  indexOf(beam: Beam, rbg: number, layer = 0): number {
    return (beam * this.shape.rbgs + rbg) * this.shape.layers + layer;
  }

  /** By RBG and layer. */
  usersOf(beam: Beam): Float64Array {
    return this.users.subarray(this.indexOf(beam, 0), this.indexOf(beam + 1, 0));
  }

  /** For layers that a policy chose. */
  assign(beam: Beam, users: Float64Array): void {
    this.users.set(users, this.indexOf(beam, 0));
  }

  clear(beam: Beam): void {
    this.usersOf(beam).fill(-1);
  }

  /** In the uplink, where users must be added in the order of their numbers. */
  add(beam: Beam, rbg: number, user: number, expectedSinr: number): void {
    const index = this.indexOf(beam, rbg, this.countOn(beam, rbg));
    this.users[index] = user;
    this.expectedSinrs[index] = expectedSinr;
  }

  countOn(beam: Beam, rbg: number): number {
    const first = this.indexOf(beam, rbg);
    let count = 0;
    while (count < this.shape.layers && this.users[first + count] >= 0) count++;
    return count;
  }

  mostOn(beam: Beam): number {
    let most = 0;
    for (let rbg = 0; rbg < this.shape.rbgs; rbg++) most = Math.max(most, this.countOn(beam, rbg));
    return most;
  }

  /** The user of each layer in use. */
  usersOn(beam: Beam, rbg: number): number[] {
    const first = this.indexOf(beam, rbg);
    return [...this.users.subarray(first, first + this.countOn(beam, rbg))];
  }

  /** Adds to each layer the errors that grow with its own power. */
  distort(beam: Beam, distortionOf: (user: number) => number): void {
    const { pointsPerRbg } = this.shape;
    const end = this.indexOf(beam + 1, 0);
    for (let index = this.indexOf(beam, 0); index < end; index++) {
      if (this.users[index] < 0) continue;
      const distortion = distortionOf(this.users[index]);
      for (let point = index * pointsPerRbg; point < (index + 1) * pointsPerRbg; point++)
        this.sinrs[point] /= 1 + distortion * this.sinrs[point];
    }
  }

  /** In the uplink: the mean of ln(SINR / expected SINR) over a user's run. RBGs that are not yet sounded say nothing. */
  meanLogRatio(user: number, beam: Beam, startRbg: number, endRbg: number): number | undefined {
    const { users, sinrs, expectedSinrs } = this;
    let total = 0;
    let count = 0;
    for (let index = this.indexOf(beam, startRbg), end = this.indexOf(beam, endRbg); index < end; index++) {
      if (users[index] !== user || !(sinrs[index] > 0 && expectedSinrs[index] > 0)) continue;
      total += roughLn(sinrs[index] / expectedSinrs[index]);
      count++;
    }
    return count > 0 ? total / count : undefined;
  }

  /**
   * A user's share of its beam's layers, with `sinrs` or `expectedSinrs` times a factor. It has one element a PRB until
   * `withElements` gives it its own, and holds until the next call.
   */
  allocationOf(user: number, beam: Beam, sinrs: Float64Array, factor = 1): Allocation {
    const { allocation, users, shape } = this;
    const values = sinrs.length / users.length;
    allocation.powerFactor = undefined;
    allocation.count = allocation.totalElements = allocation.prbs = allocation.rbgs = 0;
    for (let rbg = 0; rbg < shape.rbgs; rbg++) {
      const first = this.indexOf(beam, rbg);
      const prbs = this.rbgPrbs[rbg];
      let rank = 0;
      for (let index = first; index < first + shape.layers && users[index] >= 0; index++) {
        if (users[index] !== user) continue;
        rank++;
        for (let value = index * values; value < (index + 1) * values; value++) {
          allocation.sinrs[allocation.count] = sinrs[value] * factor;
          allocation.elements[allocation.count++] = prbs / values;
        }
      }
      allocation.ranks[rbg] = rank;
      if (rank === 0) continue;
      allocation.totalElements += rank * prbs;
      allocation.prbs += prbs;
      allocation.rbgs++;
    }
    return allocation;
  }
}

export function withElements(allocation: Allocation, elementsPerPrb: number): Allocation {
  for (let index = 0; index < allocation.count; index++) allocation.elements[index] *= elementsPerPrb;
  allocation.totalElements *= elementsPerPrb;
  return allocation;
}
