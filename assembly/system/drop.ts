// Where a drop's shared state lies. In the work of a slot the lanes are sub-bands, and a slice is one vector's worth of them. A
// sub-band has `points` of the server's channel, in `groups` that each share a precoder. Each link, user and sector has a room, whose
// address the host has written to a table. Every thread has a `Drop` of its own, with the same addresses.
import { Arena } from '../arena';
import { DropBlock, Feedback, Place, Room } from '../generated/blocks';
import { readDouble, readInt } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, at, isDouble, laneAt, lanes, setLane } from '../math/lanes';
import { fork } from '../math/random';

/** A report's plain numbers come before its vectors, and take this much. */
const HEADER_BYTES = 64;


@unmanaged export class Drop {
  block: DropBlock;
  slices: i32;
  /** The bytes of a row with an entry for each of a sector's ports. */
  rowBytes: i32;
  /** A cluster counts as one sector, whose rows have each of its members' ports in turn. These are the bytes of one member's. */
  memberBytes: i32;
  /** One vector, private to the thread. */
  spare: i32;

  channelBytes: i32;
  /**
   * A last slice that has few sub-bands keeps several of the server's points side by side in one matrix. Its lanes past the last
   * sub-band therefore hold other points, and nothing may depend on them.
   */
  wholeSlices: i32;
  lastLanes: i32;
  lastPoints: i32;
  serverMatrices: i32;
  laneBytes: i32;

  /** A user's room has this much, of its interference or its sounding, and then its reports. */
  userBytes: i32;
  reportBytes: i32;
  interferenceBytes: i32;
  /** A sector's room begins with this much, for its powers and its counts of layers. Its precoders follow. */
  sectorHeaderBytes: i32;
  groupBytes: i32;

  /** The number of the matrix that has a point of the server's channel, and the lane at which that point begins. */
  @inline matrixAt(slice: i32, point: i32): i32 {
    return slice * this.block.points + (slice < this.wholeSlices ? point : point / this.lastPoints);
  }


  @inline laneAt(slice: i32, point: i32): i32 {
    return slice < this.wholeSlices ? 0 : (point % this.lastPoints) * this.lastLanes;
  }

  /** A row for each of the mobile's ports. The server's link has a matrix for each point, and an interferer's one for them all. */
  @inline channelOf(user: i32, link: i32, slice: i32, point: i32 = 0): i32 {
    const room = readInt(this.block.linkRooms, user * this.block.links + link);
    if (link > 0) return room + slice * this.channelBytes;
    return room + this.matrixAt(slice, point) * this.channelBytes + this.laneAt(slice, point) * this.laneBytes;
  }

  /** It begins with its rank, as a word. */
  @inline reportOf(user: i32, place: i32): i32 {
    return readInt(this.block.userRooms, user) + this.userBytes + place * this.reportBytes;
  }


  @inline reportInForce(user: i32): i32 {
    return this.reportOf(user, <i32>readDouble(this.block.exchange.reportsInForce, user));
  }

  /** Whether a report has `matrixOf`. A user whose sounding is too weak reports from the codebook, and so has none. */
  @inline hasMatrix(user: i32): bool {
    const block = this.block;
    return block.keepsMatrices && (block.feedback == Feedback.Ideal || readDouble(block.exchange.isSounded, user) != 0);
  }

  /** A row for each layer: its channel as the sector knows it, whose squared length is its SINR at full power. */
  @inline rowsOf(report: i32, slice: i32, group: i32 = 0): i32 {
    return report + HEADER_BYTES + (slice * this.block.groups + group) * this.block.maxRank * this.rowBytes;
  }

  /** With `keepsMatrices`: the channel as the sector measured it, and the same over the user's noise and interference. */
  @inline matrixOf(report: i32, slice: i32, isWhitened: bool): i32 {
    return this.rowsOf(report, this.slices) + (2 * slice + <i32>isWhitened) * this.channelBytes;
  }

  /** All that an uplink report holds here: the sounded channel of each sub-band's middle group. */
  @inline soundedMatrixOf(report: i32, slice: i32): i32 {
    return report + HEADER_BYTES + slice * this.channelBytes;
  }

  /** In the uplink: a user's channel as it was last sounded there. */
  @inline soundingOf(user: i32, slice: i32, group: i32): i32 {
    return readInt(this.block.userRooms, user) + (slice * this.block.groups + group) * this.channelBytes;
  }

  /** In the downlink: a vector with the mean power of noise and interference at a mobile's port. */
  @inline interferenceOf(user: i32, slice: i32): i32 {
    return readInt(this.block.userRooms, user) + slice * this.interferenceBytes;
  }

  /** After that come two factors of their covariance: as the mobile measured it, and as it truly was. */
  @inline factorOf(user: i32, slice: i32, isExact: bool): i32 {
    const ports = this.block.mobilePorts;
    return this.interferenceOf(user, slice) + (1 + <i32>isExact * ports * ports) * VECTOR_BYTES;
  }

  /** A vector: the power that a sector sends. */
  @inline sentPowerOf(sector: i32, slice: i32): i32 {
    return readInt(this.block.sectorRooms, sector) + slice * VECTOR_BYTES;
  }

  /** A word: the most layers in any lane. */
  @inline layerCountOf(sector: i32, slice: i32): i32 {
    return this.sentPowerOf(sector, this.slices) + 4 * slice;
  }

  /** A row for each layer: the conjugate of its precoder. */
  @inline precodersOf(sector: i32, slice: i32, group: i32 = 0): i32 {
    const room = readInt(this.block.sectorRooms, sector);
    return room + this.sectorHeaderBytes + (slice * this.block.groups + group) * this.groupBytes;
  }

  /** The member of its cluster that a user is attached to. */
  @inline homeMemberOf(user: i32): i32 {
    return <i32>readDouble(this.block.exchange.homeMembers, user);
  }


  @inline hasRays(user: i32, link: i32, member: i32): bool {
    return (
      readDouble(this.block.exchange.rayBeams, (user * this.block.links + link) * this.block.members + member) >= 0
    );
  }

  /** It is −1 past a user's last link. */
  @inline linkSector(user: i32, link: i32): i32 {
    return <i32>readDouble(this.block.exchange.linkSectors, user * this.block.links + link);
  }


  @inline firstUserOf(sector: i32): i32 {
    return <i32>readDouble(this.block.exchange.firstUsers, sector);
  }

  /** The user at a place in the list that is sorted by sector. */
  @inline userAt(place: i32): i32 {
    return <i32>readDouble(this.block.exchange.usersBySector, place);
  }

  /** The index of a layer in the arrays that have one entry for each. In the downlink an RBG is a sub-band. */
  @inline layerIndex(sector: i32, rbg: i32, layer: i32): i32 {
    return (sector * this.block.rbgs + rbg) * this.block.layers + layer;
  }
}

export function createDrop<V>(arena: Arena, block: DropBlock): Drop {
  const drop = arena.create<Drop>(),
    slices = (block.subbands + lanes<V>() - 1) / lanes<V>();
  drop.block = block;
  drop.slices = slices;
  drop.rowBytes = block.sectorPorts * COMPLEX_BYTES;
  drop.memberBytes = block.memberPorts * COMPLEX_BYTES;
  drop.spare = arena.vectors(1);
  drop.channelBytes = block.mobilePorts * drop.rowBytes;
  drop.wholeSlices = slices - 1;
  drop.lastLanes = lanesInUse<V>(drop, slices - 1);
  drop.lastPoints = lanes<V>() / drop.lastLanes;
  drop.serverMatrices = drop.matrixAt(slices - 1, block.points - 1) + 1;
  drop.laneBytes = isDouble<V>() ? 8 : 4;
  drop.interferenceBytes = (1 + 2 * block.mobilePorts * block.mobilePorts) * VECTOR_BYTES;
  drop.sectorHeaderBytes = (slices * (VECTOR_BYTES + 4) + HEADER_BYTES - 1) & -HEADER_BYTES;
  drop.groupBytes = block.layers * drop.rowBytes;
  drop.userBytes = <i32>roomBytes(drop, Room.User);
  drop.reportBytes = <i32>roomBytes(drop, Room.Report);
  return drop;
}

/** Of all but `Room.Rays`. They are doubles, since a drop that is being measured may be far too large. */
export function roomBytes(drop: Drop, room: i32): f64 {
  const block = drop.block,
    slices = <f64>drop.slices,
    linkBytes = slices * drop.channelBytes,
    header = block.isUplink ? 0 : drop.sectorHeaderBytes;
  // A point that begins within a vector ends past its matrix.
  if (room == Room.ServingLink) return <f64>drop.serverMatrices * drop.channelBytes + VECTOR_BYTES;
  if (room == Room.OtherLink) return linkBytes;
  if (room == Room.User) return block.isUplink ? linkBytes * block.groups : slices * drop.interferenceBytes;
  if (room == Room.SectorHeader) return header;
  if (room == Room.Sector) return block.isUplink ? 0 : slices * block.groups * drop.groupBytes + header;
  if (block.isUplink) return linkBytes + HEADER_BYTES;
  return (
    slices * block.groups * block.maxRank * drop.rowBytes + (block.keepsMatrices ? 2 * linkBytes : 0) + HEADER_BYTES
  );
}

/** How many of a slice's lanes are sub-bands. */
@inline export function lanesInUse<V>(drop: Drop, slice: i32): i32 {
  return min(lanes<V>(), drop.block.subbands - slice * lanes<V>());
}

/** A slice of a plain array that has an entry for each sub-band, from its entry `first` on. */
export function sliceOf<V>(drop: Drop, array: i32, first: i32, slice: i32): V {
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const isUsed = lane < lanesInUse<V>(drop, slice);
    setLane<V>(drop.spare, lane, isUsed ? readDouble(array, first + slice * lanes<V>() + lane) : 0);
  }
  return at<V>(drop.spare);
}

/** Where a sub-band's number is, among vectors that are `sliceBytes` apart. It is lane 0 of that address. */
@inline export function subbandIn<V>(vectors: i32, sliceBytes: i32, subband: i32): i32 {
  return vectors + (subband / lanes<V>()) * sliceBytes + (subband % lanes<V>()) * (isDouble<V>() ? 8 : 4);
}

/** It adds them one by one and in order, so the width of a vector does not change the bits. */
export function sumOverSubbands<V>(drop: Drop, vectors: i32, sliceBytes: i32): f64 {
  let total: f64 = 0;
  for (let slice = 0; slice < drop.slices; slice++, vectors += sliceBytes)
    for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) total += laneAt<V>(vectors, lane);
  return total;
}

/** Writes a user's random stream for one purpose in one slot, with a stream of its own for a group on each sub-band of a slice. */
export function forkSubbandStreams<V>(
  stream: i32,
  drop: Drop,
  user: i32,
  purpose: i32,
  slot: i32,
  slice: i32,
  group: i32,
): void {
  const block = drop.block;
  store<i32>(stream, block.firstKey);
  store<i32>(stream, block.secondKey, VECTOR_BYTES);
  fork<f64>(stream, stream, <i32>readDouble(block.exchange.places, user * Place.Count + Place.Index));
  fork<f64>(stream, stream, 0);
  fork<f64>(stream, stream, purpose);
  fork<f64>(stream, stream, slot);
  fork<f64>(stream, stream, group);
  // Lane 0 holds the parent, and so comes last.
  for (let lane = lanes<V>() - 1; lane >= 0; lane--) fork<f64>(stream + 4 * lane, stream, slice * lanes<V>() + lane);
}
