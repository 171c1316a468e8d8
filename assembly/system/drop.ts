// Where a drop's shared state lies. In the work of a slot the lanes are sub-bands, and a slice is one vector's worth of
// them. Lanes past the last sub-band have no channel. A sub-band has `points` of the server's channel, in `groups` that each share
// a precoder. Every thread has a `Drop` of its own, with the same addresses.
import { Arena } from '../arena';
import { DropBlock, Place } from '../generated/blocks';
import { readDouble } from '../list';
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
  receiverPorts: i32;
  /** One vector, private to the thread. */
  spare: i32;

  channels: i32;
  channelBytes: i32;
  /** Of all a user's links. */
  userChannelBytes: i32;
  /** For each user and link, a word: the slot that its channel is of. */
  channelSlots: i32;
  reports: i32;
  reportBytes: i32;
  /** In the uplink: for each user, slice and group, its channel as it was last sounded there. */
  soundings: i32;
  interferences: i32;
  interferenceBytes: i32;
  /** For each sector and slice in the downlink, a word: the most layers in any lane. */
  layerCounts: i32;
  /** For each sector and slice in the downlink, a vector: the power that it sends. */
  sentPowers: i32;
  /** For each sector, slice and group in the downlink. */
  precoders: i32;
  /** The rays of each vector's worth of users. */
  userGroups: i32;
  userGroupBytes: i32;

  /** A row for each of the mobile's ports. The server's link has a matrix for each point, and an interferer's one for them all. */
  @inline channelOf(user: i32, link: i32, slice: i32, point: i32 = 0): i32 {
    const points = this.block.points,
      matrix = link == 0 ? slice * points + point : (points + link - 1) * this.slices + slice;
    return this.channels + user * this.userChannelBytes + matrix * this.channelBytes;
  }

  /** It begins with its rank, as a word. */
  @inline reportOf(user: i32, place: i32): i32 {
    return this.reports + (user * this.block.reports + place) * this.reportBytes;
  }


  @inline reportInForce(user: i32): i32 {
    return this.reportOf(user, <i32>readDouble(this.block.exchange.reportsInForce, user));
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


  @inline soundingOf(user: i32, slice: i32, group: i32): i32 {
    return this.soundings + ((user * this.slices + slice) * this.block.groups + group) * this.channelBytes;
  }

  /** A vector with the mean power of noise and interference at a mobile's port, and then the factor of their covariance. */
  @inline interferenceOf(user: i32, slice: i32): i32 {
    return this.interferences + (user * this.slices + slice) * this.interferenceBytes;
  }


  @inline layerCountOf(sector: i32, slice: i32): i32 {
    return this.layerCounts + 4 * (sector * this.slices + slice);
  }


  @inline sentPowerOf(sector: i32, slice: i32): i32 {
    return this.sentPowers + (sector * this.slices + slice) * VECTOR_BYTES;
  }

  /** A row for each layer: the conjugate of its precoder. */
  @inline precodersOf(sector: i32, slice: i32, group: i32 = 0): i32 {
    const block = this.block;
    return this.precoders + ((sector * this.slices + slice) * block.groups + group) * block.layers * this.rowBytes;
  }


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

/** Takes the struct from `own`, and shares out `shared`, which it never touches. */
export function createDrop<V>(own: Arena, shared: Arena, block: DropBlock, userGroupBytes: i32): Drop {
  const drop = own.create<Drop>(),
    slices = (block.subbands + lanes<V>() - 1) / lanes<V>(),
    users = <i64>block.users;
  drop.block = block;
  drop.slices = slices;
  drop.rowBytes = block.sectorPorts * COMPLEX_BYTES;
  drop.receiverPorts = block.isUplink ? block.sectorPorts : block.mobilePorts;
  drop.spare = own.vectors(1);
  drop.channelBytes = block.mobilePorts * drop.rowBytes;
  const userMatrices = (block.points + block.links - 1) * slices;
  drop.userChannelBytes = userMatrices * drop.channelBytes;
  drop.channels = shared.take(users * userMatrices, drop.channelBytes);
  drop.channelSlots = shared.take(users * block.links, 4);
  if (block.isUplink) {
    drop.reportBytes = HEADER_BYTES + slices * drop.channelBytes;
    drop.soundings = shared.take(users * slices * block.groups, drop.channelBytes);
  } else {
    const sectorSlices = <i64>block.sectors * slices;
    drop.reportBytes = HEADER_BYTES + slices * block.groups * block.maxRank * drop.rowBytes;
    if (block.keepsMatrices) drop.reportBytes += 2 * slices * drop.channelBytes;
    drop.interferenceBytes = (1 + block.mobilePorts * block.mobilePorts) * VECTOR_BYTES;
    drop.interferences = shared.take(users * slices, drop.interferenceBytes);
    drop.layerCounts = shared.take(sectorSlices, 4);
    drop.sentPowers = shared.vectors(sectorSlices);
    drop.precoders = shared.take(sectorSlices * block.groups * block.layers, drop.rowBytes);
  }
  drop.reports = shared.take(users * block.reports, drop.reportBytes);
  drop.userGroupBytes = userGroupBytes;
  drop.userGroups = shared.take((users + lanes<V>() - 1) / lanes<V>(), userGroupBytes);
  return drop;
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
  const batch = drop.block.batch;
  store<i32>(stream, batch.firstKey);
  store<i32>(stream, batch.secondKey, VECTOR_BYTES);
  fork<f64>(stream, stream, <i32>readDouble(batch.places, user * Place.Count + Place.Index));
  fork<f64>(stream, stream, 0);
  fork<f64>(stream, stream, purpose);
  fork<f64>(stream, stream, slot);
  fork<f64>(stream, stream, group);
  // Lane 0 holds the parent, and so comes last.
  for (let lane = lanes<V>() - 1; lane >= 0; lane--) fork<f64>(stream + 4 * lane, stream, slice * lanes<V>() + lane);
}
