// Which sector serves each user. A sector's task writes only its own entries and its users', in every part of a drop.
import { range } from 'd3-array';
import { InputError } from '../../errors.js';
import type { ArraySource } from './shared-arrays.js';
import { MOST_SECTOR_USERS, type DropShape } from './system-setup.js';

/** A real sector (a TRxP), with all its analogue beams. */
export type Sector = number & { readonly counts?: 'sectors' };

/** One analogue beam of one sector, numbered through the network. The physical layer treats each as a transmitter. */
export type Beam = number & { readonly counts?: 'beams' };

export class Topology {
  readonly sectorCount: number;
  /** Sectors that one scheduler decides for, as one task. Each sector is a cluster of its own. */
  readonly clusters: Sector[][];
  /** The channel source fills these two. */
  readonly powers: Float64Array;
  readonly linkSectors: Float64Array;
  readonly firstUsers: Float64Array;
  readonly usersBySector: Float64Array;

  constructor(
    private readonly shape: Pick<DropShape, 'users' | 'beams' | 'links'>,
    readonly beamsPerSector: number,
    arrays: ArraySource,
  ) {
    this.sectorCount = shape.beams / beamsPerSector;
    this.clusters = range(this.sectorCount).map((sector) => [sector]);
    this.powers = arrays.take(shape.users * shape.beams);
    this.linkSectors = arrays.take(shape.users * shape.links);
    this.firstUsers = arrays.take(shape.beams + 1);
    this.usersBySector = arrays.take(shape.users);
  }

  sectorOf(beam: Beam): Sector {
    return Math.floor(beam / this.beamsPerSector);
  }

  beamsOf(sector: Sector): Beam[] {
    return range(sector * this.beamsPerSector, (sector + 1) * this.beamsPerSector);
  }

  /** The beams whose channels to a user are kept: its server, then the interferers, and −1 where there are no more. */
  linksOf(user: number): Float64Array {
    return this.linkSectors.subarray(user * this.shape.links, (user + 1) * this.shape.links);
  }

  servingBeam(user: number): Beam {
    return this.linkSectors[user * this.shape.links];
  }

  servingSector(user: number): Sector {
    return this.sectorOf(this.servingBeam(user));
  }

  /** By beam, the mean power at a user's port over the noise, in the downlink. */
  powersAt(user: number): Float64Array {
    return this.powers.subarray(user * this.shape.beams, (user + 1) * this.shape.beams);
  }

  servingPower(user: number): number {
    return this.powers[user * this.shape.beams + this.servingBeam(user)];
  }

  usersOfBeam(beam: Beam): Float64Array {
    return this.usersBySector.subarray(this.firstUsers[beam], this.firstUsers[beam + 1]);
  }

  usersOfSector(sector: Sector): Float64Array {
    const firstBeam = sector * this.beamsPerSector;
    return this.usersBySector.subarray(this.firstUsers[firstBeam], this.firstUsers[firstBeam + this.beamsPerSector]);
  }

  /** Lists each beam's users from their links. It may be called again whenever those have been drawn anew. */
  associate(): void {
    const users = range(this.shape.users).sort((one, other) => this.servingBeam(one) - this.servingBeam(other));
    this.usersBySector.set(users);
    this.firstUsers.fill(0);
    for (const user of users) {
      const server = this.servingBeam(user);
      this.firstUsers[server + 1]++;
      // A user's own sector sends on no other beam while it serves that user.
      for (const beam of this.beamsOf(this.sectorOf(server))) if (beam !== server) this.powersAt(user)[beam] = 0;
    }
    const most = Math.max(...this.firstUsers);
    if (most > MOST_SECTOR_USERS) {
      const fault = `One sector has ${most} users in this drop, and the limit is ${MOST_SECTOR_USERS}.`;
      throw new InputError(`${fault} Lower nr.usersPerSector, or widen network.area.`, 'nr.usersPerSector');
    }
    for (let beam = 0; beam < this.shape.beams; beam++) this.firstUsers[beam + 1] += this.firstUsers[beam];
  }
}
