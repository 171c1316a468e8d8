// Which sector serves each user. A sector's task writes only its own entries and its users', in every part of a drop.
import { range, rollups, sum } from 'd3-array';
import type { ArraySource } from './shared-arrays.js';
import type { DropShape } from './system-setup.js';

/** A real sector (a TRxP), with all its analogue beams. */
export type Sector = number & { readonly counts?: 'sectors' };

/** One analogue beam of one sector, numbered through the network. The physical layer treats each as a transmitter. */
export type Beam = number & { readonly counts?: 'beams' };

/** Of powers that differ by rounding alone, the first counts as the stronger. */
const ROUNDING_FACTOR = 1 + 1e-9;

/** The mean power of a beam at a user's port, over the noise, in the downlink. */
export interface HeardBeam {
  beam: Beam;
  power: number;
}

const takeStrongest = (heard: HeardBeam[]): HeardBeam => {
  const strongest = heard.reduce((best, rival) => (rival.power > best.power * ROUNDING_FACTOR ? rival : best));
  return heard.splice(heard.indexOf(strongest), 1)[0];
};

export class Topology {
  readonly sectorCount: number;
  /** Sectors that one scheduler decides for, as one task. The first of each is its lead, and has all its users and layers. */
  readonly clusters: Sector[][];
  /** By sector. */
  private readonly clusterNumbers: number[] = [];
  /** By user: its strongest beam, and that one's place in its cluster. */
  private readonly homeBeams: Float64Array;
  readonly homeMembers: Float64Array;
  /** By user, link and member: the beam whose rays those are, or −1, and its power. */
  readonly rayBeams: Float64Array;
  readonly rayPowers: Float64Array;
  /** By user and link, as `linksOf` lists them. Powers are as in `HeardBeam`. */
  readonly linkSectors: Float64Array;
  private readonly linkPowers: Float64Array;
  /** By user: the beams of other sectors near it that have no link, and then −1. They are white noise. */
  readonly otherBeams: Float64Array;
  readonly otherPowers: Float64Array;
  readonly firstUsers: Float64Array;
  readonly usersBySector: Float64Array;

  constructor(
    private readonly shape: Pick<DropShape, 'users' | 'beams' | 'nearbyBeams' | 'links' | 'members'>,
    readonly beamsPerSector: number,
    arrays: ArraySource,
    /** `weights` are as `memberWeights` gives them. */
    private readonly cooperation?: { clusters: Sector[][]; weights: number[] },
  ) {
    this.sectorCount = shape.beams / beamsPerSector;
    this.clusters = cooperation?.clusters ?? range(this.sectorCount).map((sector) => [sector]);
    this.clusters.forEach((cluster, number) => cluster.forEach((sector) => (this.clusterNumbers[sector] = number)));
    this.homeBeams = arrays.take(shape.users);
    this.homeMembers = arrays.take(shape.users);
    this.rayBeams = arrays.take(shape.users * shape.links * shape.members);
    this.rayPowers = arrays.take(shape.users * shape.links * shape.members);
    this.linkSectors = arrays.take(shape.users * shape.links);
    this.linkPowers = arrays.take(shape.users * shape.links);
    this.otherBeams = arrays.take(shape.users * shape.nearbyBeams);
    this.otherPowers = arrays.take(shape.users * shape.nearbyBeams);
    this.firstUsers = arrays.take(shape.beams + 1);
    this.usersBySector = arrays.take(shape.users);
  }

  sectorOf(beam: Beam): Sector {
    return Math.floor(beam / this.beamsPerSector);
  }

  beamsOf(sector: Sector): Beam[] {
    return range(sector * this.beamsPerSector, (sector + 1) * this.beamsPerSector);
  }

  clusterOf(sector: Sector): Sector[] {
    return this.clusters[this.clusterNumbers[sector]];
  }

  /** The beams that act as one with a beam, the lead first. Sectors that cooperate have one beam each. */
  membersWith(beam: Beam): Beam[] {
    return this.cooperation ? (this.clusterOf(this.sectorOf(beam)) as number[]) : [beam];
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

  /** Where sectors cooperate, the server is a lead. This is the user's strongest beam, which its figures count for. */
  homeBeam(user: number): Beam {
    return this.homeBeams[user];
  }

  homeSector(user: number): Sector {
    return this.sectorOf(this.homeBeams[user]);
  }

  /** From one member of the user's cluster, and by default from its home. */
  servingPower(user: number, member = this.homeMembers[user]): number {
    return this.rayPowers[user * this.shape.links * this.shape.members + member];
  }

  /** Visits each beam of another sector near a user, with its power there. Those that have links come first. */
  forEachInterferer(user: number, visit: (beam: Beam, power: number, hasLink: boolean) => void): void {
    const { links, nearbyBeams } = this.shape;
    for (let link = user * links + 1; link < (user + 1) * links && this.linkSectors[link] >= 0; link++)
      visit(this.linkSectors[link], this.linkPowers[link], true);
    for (let other = user * nearbyBeams; this.otherBeams[other] >= 0; other++)
      visit(this.otherBeams[other], this.otherPowers[other], false);
  }

  /** The power of all other sectors at a user, when each sends with the mean power of its beams. */
  interferenceAt(user: number): number {
    let total = 0;
    this.forEachInterferer(user, (_, power) => (total += power));
    return total / this.beamsPerSector;
  }

  usersOfBeam(beam: Beam): Float64Array {
    return this.usersBySector.subarray(this.firstUsers[beam], this.firstUsers[beam + 1]);
  }

  usersOfSector(sector: Sector): Float64Array {
    const firstBeam = sector * this.beamsPerSector;
    return this.usersBySector.subarray(this.firstUsers[firstBeam], this.firstUsers[firstBeam + this.beamsPerSector]);
  }

  homeUsersOf(sector: Sector): Float64Array {
    const users = this.usersOfSector(this.clusterOf(sector)[0]);
    return this.cooperation ? users.filter((user) => this.homeSector(user) === sector) : users;
  }

  /** Each cluster under its lead's number, with its members' powers together. */
  private byCluster(heard: HeardBeam[]): HeardBeam[] {
    if (!this.cooperation) return heard;
    const { weights } = this.cooperation;
    const powerOf = (members: HeardBeam[]): number => sum(members, ({ beam, power }) => weights[beam] * power);
    return rollups(heard, powerOf, ({ beam }) => this.membersWith(beam)[0]).map(([beam, power]) => ({ beam, power }));
  }

  /** Its own cluster has rays from every member, and another from those that are `strong`. */
  private listRays(user: number, linked: HeardBeam[], own: HeardBeam[], strong: HeardBeam[]): void {
    const { links, members } = this.shape;
    this.rayBeams.fill(-1, user * links * members, (user + 1) * links * members);
    linked.forEach(({ beam: lead }, link) =>
      this.membersWith(lead).forEach((beam, member) => {
        const ray = (user * links + link) * members + member;
        const heard = (link === 0 ? own : strong).find((other) => other.beam === beam);
        if (heard || link === 0) this.rayBeams[ray] = beam;
        this.rayPowers[ray] = heard?.power ?? 0;
      }),
    );
  }

  /**
   * Gives a user the strongest beam that it hears as its server, and links to the next strongest. Its own sector sends on no other
   * beam while it serves that user. An interferer needs `leastShare` of the noise and interference to get a link. A floor
   * needs one beam without a link, which carries it.
   */
  attach(user: number, heard: HeardBeam[], leastShare: number, hasFloor = false): void {
    const { links, nearbyBeams } = this.shape;
    const home = takeStrongest([...heard]);
    const cluster = this.membersWith(home.beam);
    const linked = [{ ...home, beam: cluster[0] }];
    this.homeBeams[user] = home.beam;
    this.homeMembers[user] = cluster.indexOf(home.beam);
    const leadOf = ({ beam }: HeardBeam): Beam => this.membersWith(beam)[0];
    const interferers = heard.filter((other) => this.sectorOf(leadOf(other)) !== this.sectorOf(cluster[0]));
    const leastPower = leastShare * (1 + sum(interferers, ({ power }) => power) / this.beamsPerSector);
    const strong = interferers.filter(({ power }) => power > leastPower);
    const rivals = this.byCluster([...strong]);
    const mostLinks = Math.min(links, this.byCluster(interferers).length + Number(!hasFloor));
    while (linked.length < mostLinks && rivals.length > 0) linked.push(takeStrongest(rivals));
    const hasRays = (other: HeardBeam): boolean =>
      other.power > leastPower && linked.some(({ beam }) => beam === leadOf(other));
    const others = this.byCluster(interferers.filter((other) => !hasRays(other)));
    this.listRays(user, linked, heard, strong);
    this.linksOf(user).fill(-1);
    linked.forEach(({ beam, power }, link) => {
      this.linkSectors[user * links + link] = beam;
      this.linkPowers[user * links + link] = power;
    });
    this.otherBeams.fill(-1, user * nearbyBeams, (user + 1) * nearbyBeams);
    others.forEach(({ beam, power }, place) => {
      this.otherBeams[user * nearbyBeams + place] = beam;
      this.otherPowers[user * nearbyBeams + place] = power;
    });
  }

  /** Shares a power among the later half of a user's beams without links, so that it comes and goes with their load. */
  addFloor(user: number, power: number): void {
    const first = user * this.shape.nearbyBeams;
    const end = this.otherBeams.indexOf(-1, first);
    const start = (first + end) >> 1;
    for (let other = start; other < end; other++) this.otherPowers[other] += power / (end - start);
  }

  /** Lists each beam's users from their links. It may be called again whenever those have been drawn anew. */
  associate(): void {
    const users = range(this.shape.users).sort((one, other) => this.servingBeam(one) - this.servingBeam(other));
    this.usersBySector.set(users);
    this.firstUsers.fill(0);
    for (const user of users) this.firstUsers[this.servingBeam(user) + 1]++;
    for (let beam = 0; beam < this.shape.beams; beam++) this.firstUsers[beam + 1] += this.firstUsers[beam];
  }
}
