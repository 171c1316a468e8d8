// In the uplink: the users of other sectors that each beam hears. It is the topology's lists, turned round.
import type { ArraySource } from './shared-arrays.js';
import type { Topology } from './topology.js';

export class HeardUsers {
  /** By beam, and then the end: where its entries begin. They are in the order of the users' numbers. */
  readonly firsts: Float64Array;
  readonly users: Float64Array;
  /** At a mean port of the beam or its cluster. */
  readonly powers: Float64Array;

  /** @param shape It has no users in the downlink. */
  constructor(
    private readonly shape: { users: number; beams: number; nearbyBeams: number; members?: number },
    arrays: ArraySource,
  ) {
    this.firsts = arrays.take(shape.beams + 1);
    this.users = arrays.take(shape.users * shape.nearbyBeams);
    this.powers = arrays.take(shape.users * shape.nearbyBeams);
  }

  list(topology: Topology): void {
    const { users, beams, members = 1 } = this.shape;
    this.firsts.fill(0);
    for (let user = 0; user < users; user++) topology.forEachInterferer(user, (beam) => this.firsts[beam + 1]++);
    for (let beam = 0; beam < beams; beam++) this.firsts[beam + 1] += this.firsts[beam];
    const next = this.firsts.slice();
    for (let user = 0; user < users; user++) {
      topology.forEachInterferer(user, (beam, power) => {
        this.users[next[beam]] = user;
        this.powers[next[beam]++] = power / members;
      });
    }
  }
}
