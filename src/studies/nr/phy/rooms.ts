// How a drop's links, users and sectors get their rooms in the kernel's memory, and how they are divided among districts.
import { range } from 'd3-array';
import { InputError } from '../../../errors.js';
import { aligned } from '../../../kernel/bridge/writer.js';
import { SiteIndex } from '../../../radio/geometry/nearby-sites.js';
import { shapeOf, type DropShape, type SystemSetup } from '../system-setup.js';
import type { Beam } from '../topology.js';
import type { Room } from './block.js';
import { homeBeamOf, type Exchange } from './phy.js';

/** The bytes of each kind of room. One for rays holds those of `groupSize` links. */
export type RoomSizes = Record<(typeof Room)['members'][number] | 'groupSize', number>;

/** The address of each room in one district, or 0. A sector of another district has a copy here, of `copiedBytes`. */
export type RoomTables = Record<'linkRooms' | 'userRooms' | 'sectorRooms' | 'rayRooms' | 'copiedBytes', Int32Array>;

function tableLengths({ users, links, rayLinks, beams }: DropShape): Record<keyof RoomTables, number> {
  return {
    linkRooms: users * links,
    userRooms: users,
    sectorRooms: beams,
    rayRooms: users * rayLinks,
    copiedBytes: beams,
  };
}

export const tableBytes = (shape: DropShape): number =>
  Object.values(tableLengths(shape)).reduce((total, length) => total + aligned(4 * length), 0);

export function tablesAt(buffer: ArrayBufferLike, start: number, shape: DropShape): RoomTables {
  const entries = Object.entries(tableLengths(shape)).map(([name, length]) => {
    const table = new Int32Array(buffer, start, length);
    start += aligned(table.byteLength);
    return [name, table];
  });
  return Object.fromEntries(entries);
}

/** What every district has, whatever lies in it: each sector's header, and the two groups of links that may be part empty. */
export const fixedRoomBytes = (sizes: RoomSizes, { beams }: DropShape): number =>
  beams * sizes.sectorHeader + 2 * sizes.rays;

/** Of the rest, if every user keeps all its links and reports. */
export function mostRoomBytes(sizes: RoomSizes, { users, clusters, links, rayLinks, reports }: DropShape): number {
  const linkBytes = sizes.servingLink + (links - 1) * sizes.otherLink + (rayLinks * sizes.rays) / sizes.groupSize;
  return aligned(users * (linkBytes + sizes.user + reports * sizes.report) + clusters * sizes.sector);
}

/** The rooms that a drop needs, once its users are associated. */
export class RoomPlan {
  private readonly shape: DropShape;
  private readonly isUplink: boolean;
  /** The other members of a cluster have no precoders of their own. */
  private readonly isLead: (beam: Beam) => boolean;

  constructor(
    private readonly system: SystemSetup,
    private readonly sizes: RoomSizes,
    private readonly exchange: Exchange,
  ) {
    this.shape = shapeOf(system);
    this.isUplink = system.direction === 'uplink';
    const followers = new Set(system.cooperation?.clusters.flatMap((cluster) => cluster.slice(1)));
    this.isLead = (beam) => !followers.has(beam);
  }

  private linkBytes(link: number): number {
    return link % this.shape.links === 0 ? this.sizes.servingLink : this.sizes.otherLink;
  }

  private userBytes(user: number): number {
    return this.sizes.user + this.exchange.placeCounts[user] * this.sizes.report;
  }

  homeOf(link: number): Beam {
    return homeBeamOf(this.isUplink, this.exchange.linkSectors, this.shape.links, link);
  }

  usersOf(beam: Beam): Float64Array {
    return this.exchange.usersBySector.subarray(this.exchange.firstUsers[beam], this.exchange.firstUsers[beam + 1]);
  }

  /** By beam: the links that lie with it. */
  private linksByBeam(): number[][] {
    const links = range(this.shape.beams).map((): number[] => []);
    this.exchange.linkSectors.forEach((beam, link) => beam >= 0 && links[this.homeOf(link)].push(link));
    return links;
  }

  /** All beams, with those of sites that stand together near each other, so that few links cross between districts. */
  private beamOrder(): Beam[] {
    const { sites } = this.system.setup.network;
    let count = 0;
    const beams = sites.map(({ sectors }) => sectors.map(() => count++));
    return new SiteIndex(sites).order.flatMap((site) => beams[site]);
  }

  /** Fills one district after another, each with `capacityBytes` beside its `fixedRoomBytes`. Returns each beam's district. */
  divide(capacityBytes: number, districts: number): number[] {
    const { sizes, exchange } = this;
    const linksByBeam = this.linksByBeam();
    const beamDistricts = new Array<number>(this.shape.beams);
    let filling = { district: 0, bytes: 0, sectors: new Set<Beam>() };
    for (const beam of this.beamOrder()) {
      const links = linksByBeam[beam];
      const sectors = [...new Set([beam, ...links.map((link) => exchange.linkSectors[link])])].filter(this.isLead);
      const ownBytes =
        links.reduce(
          (total, link) => total + this.linkBytes(link) + (this.shape.members * sizes.rays) / sizes.groupSize,
          0,
        ) + this.usersOf(beam).reduce((total, user) => total + this.userBytes(user), 0);
      const bytesWithBeam = (): number =>
        filling.bytes + ownBytes + sizes.sector * sectors.filter((sector) => !filling.sectors.has(sector)).length;
      if (bytesWithBeam() > capacityBytes) filling = { district: filling.district + 1, bytes: 0, sectors: new Set() };
      filling.bytes = bytesWithBeam();
      if (filling.bytes > capacityBytes || filling.district === districts)
        throw crowdingError(this.usersOf(beam).length);
      for (const sector of sectors) filling.sectors.add(sector);
      beamDistricts[beam] = filling.district;
    }
    return beamDistricts;
  }

  /** Writes a district's tables, with rooms from `start` on. Returns where those end. */
  furnish(district: number, groups: number[], tables: RoomTables, start: number): number {
    const { sizes, exchange, shape } = this;
    const isOwn = (beam: Beam): boolean => exchange.beamDistricts[beam] === district;
    let end = start;
    const take = (bytes: number): number => (end += bytes) - bytes;
    for (const table of Object.values(tables)) table.fill(0);
    this.linksByBeam().forEach((links, beam) => {
      if (!isOwn(beam)) return;
      for (const link of links) {
        tables.linkRooms[link] = take(this.linkBytes(link));
        tables.copiedBytes[exchange.linkSectors[link]] = sizes.sector;
      }
      for (const user of this.usersOf(beam)) {
        tables.userRooms[user] = take(this.userBytes(user));
        for (let other = user * shape.nearbyBeams; exchange.otherBeams[other] >= 0; other++)
          tables.copiedBytes[exchange.otherBeams[other]] ||= sizes.sectorHeader;
      }
    });
    for (let beam = 0; beam < shape.beams; beam++) {
      tables.sectorRooms[beam] = take(
        isOwn(beam) ? (this.isLead(beam) ? sizes.sector : sizes.sectorHeader) : tables.copiedBytes[beam],
      );
      if (isOwn(beam)) tables.copiedBytes[beam] = 0;
    }
    for (const group of groups) tables.rayRooms[group] = take(sizes.rays);
    return end;
  }
}

const crowdingError = (users: number): InputError =>
  new InputError(
    `A sector with ${users} users, and the sectors that they have links to, do not fit in one memory of the kernel. Lower nr.usersPerSector, network.strongestInterferers or radio.subbands, or take fewer antennas.`,
    'nr.usersPerSector',
  );
