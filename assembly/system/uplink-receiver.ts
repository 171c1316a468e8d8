// A sector's LMMSE receiver, against its other users and those whom its neighbours have scheduled in this slot.
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { solveLower } from '../math/hermitian';
import { VECTOR_BYTES, add, at, ifLess, laneAt, lanes, mulAdd, root, scaleRow, set, splat, times } from '../math/lanes';
import { findSinrs, projectRows } from './algebra';
import { Drop, forkSubbandStreams, lanesInUse, sumOverSubbands } from './drop';
import {
  Reception,
  addErrors,
  estimationError,
  factorInterference,
  meanPower,
  rememberInterference,
} from './reception';


@inline function rankOn(drop: Drop, user: i32, slice: i32): i32 {
  return load<i32>(drop.layerCountOf(user, slice));
}

/** The amplitude of each of a user's layers. */
@inline export function layerAmplitude<V>(drop: Drop, user: i32, slice: i32): V {
  return root(times(at<V>(drop.sentPowerOf(user, slice)), 1.0 / rankOn(drop, user, slice)));
}

/** Writes a row for each of a user's layers, as it arrives over one of its links. */
function writeArrivals<V>(out: i32, drop: Drop, user: i32, link: i32, slice: i32): void {
  const block = drop.block,
    rank = rankOn(drop, user, slice),
    precoders = drop.mobilePrecodersOf(drop.reportInForce(user));
  projectRows<V>(out, precoders, block.mobilePorts, rank, drop.channelOf(user, link, slice), block.sectorPorts);
  scaleRow(out, out, 2 * rank * block.sectorPorts, layerAmplitude<V>(drop, user, slice));
}

/** Writes the SINRs of `reception.lmmse`, whose layers are those of a sector's users in turn, to an array of the host's. */
function writeSinrs<V>(out: i32, reception: Reception, drop: Drop, sector: i32, slice: i32): void {
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    let index = drop.layerIndex(sector, slice * lanes<V>() + lane, 0),
      sinr = reception.lmmse.sinrs;
    for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
      const user = drop.userAt(place);
      for (let layer = 0; layer < rankOn(drop, user, slice); layer++, sinr += VECTOR_BYTES) {
        if (laneAt<V>(drop.sentPowerOf(user, slice), lane) == 0) continue;
        writeDouble(drop.block.exchange.layerUsers, index, user);
        writeDouble(out, index++, laneAt<V>(sinr, lane));
      }
    }
  }
}

/** Once a sector has made its grants: lists their layers, with the SINRs that the sounding promises. */
export function expectUplink<V>(reception: Reception, drop: Drop, sector: i32): void {
  for (let slice = 0; slice < drop.slices; slice++) {
    let layers = 0;
    for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
      const user = drop.userAt(place),
        rank = rankOn(drop, user, slice);
      if (rank == 0) continue;
      const rows = drop.rowsOf(drop.reportInForce(user), slice),
        out = reception.signatures + layers * drop.rowBytes;
      scaleRow(out, rows, 2 * rank * drop.block.sectorPorts, layerAmplitude<V>(drop, user, slice));
      layers += rank;
    }
    if (layers == 0) continue;
    findSinrs<V>(reception.lmmse, reception.signatures, reception.signatures, layers);
    writeSinrs<V>(drop.block.exchange.expectedSinrs, reception, drop, sector, slice);
  }
}

/** The number of a user's link to a sector, or −1. */
function linkTo(drop: Drop, user: i32, sector: i32): i32 {
  for (let link = 0; link < drop.block.links; link++) if (drop.linkSector(user, link) == sector) return link;
  return -1;
}

/** Factors the covariance of other sectors' users. Returns its mean power at a port. */
function factorOthers<V>(reception: Reception, drop: Drop, sector: i32, slice: i32): V {
  const block = drop.block,
    interferers = reception.interferers,
    gain = readDouble(block.exchange.sectorGains, sector);
  let white = splat<V>(1),
    columns = 0;
  for (let user = 0; block.interferes && user < block.users; user++) {
    const rank = rankOn(drop, user, slice),
      link = rank == 0 ? 0 : linkTo(drop, user, sector);
    if (link < 0) {
      const power = gain * readDouble(block.exchange.powers, user * block.sectors + sector);
      white = mulAdd(splat<V>(power), at<V>(drop.sentPowerOf(user, slice)), white);
    }
    if (link <= 0) continue;
    writeArrivals<V>(reception.arriving, drop, user, link, slice);
    for (let layer = 0, entry = reception.arriving; layer < rank; layer++, columns++)
      for (let port = 0; port < block.sectorPorts; port++, entry += COMPLEX_BYTES)
        put(interferers.row(port) + columns * COMPLEX_BYTES, re<V>(entry), im<V>(entry));
  }
  const power = add(white, meanPower<V>(reception, columns));
  factorInterference(reception, columns, white);
  return power;
}

/** How many layers a sector's users send in each lane. */
function layersByLane<V>(drop: Drop, sector: i32, slice: i32): V {
  let layers = splat<V>(0);
  for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
    const user = drop.userAt(place);
    layers = add(
      layers,
      ifLess(splat<V>(0), at<V>(drop.sentPowerOf(user, slice)), splat<V>(rankOn(drop, user, slice))),
    );
  }
  return layers;
}

function receiveLayers<V>(reception: Reception, drop: Drop, sector: i32, slot: i32, slice: i32): void {
  const block = drop.block,
    ports = block.sectorPorts,
    deviation = estimationError(drop, slice, layersByLane<V>(drop, sector, slice));
  let layers = 0;
  for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
    const user = drop.userAt(place),
      rank = rankOn(drop, user, slice),
      offset = layers * drop.rowBytes;
    if (rank == 0) continue;
    writeArrivals<V>(reception.arriving, drop, user, 0, slice);
    for (let row = 0; row < rank * drop.rowBytes; row += drop.rowBytes)
      solveLower<V>(
        reception.signatures + offset + row,
        COMPLEX_BYTES,
        0,
        reception.interferers.factor,
        reception.arriving + row,
        ports,
        1,
      );
    layers += rank;
    if (!block.hasNoisyEstimates) continue;
    const own = ifLess(splat<V>(0), at<V>(drop.sentPowerOf(user, slice)), deviation);
    forkSubbandStreams<V>(reception.stream, drop, user, false, slot, slice);
    addErrors(reception, reception.estimates + offset, reception.signatures + offset, rank * ports, 0, own);
  }
  if (layers == 0) return;
  findSinrs<V>(
    reception.lmmse,
    reception.signatures,
    block.hasNoisyEstimates ? reception.estimates : reception.signatures,
    layers,
  );
  writeSinrs<V>(block.exchange.sinrs, reception, drop, sector, slice);
}

/** @param powers Scratch for a vector a slice. */
export function receiveUplink<V>(
  reception: Reception,
  powers: i32,
  drop: Drop,
  sector: i32,
  slot: i32,
  remembers: bool,
): void {
  for (let slice = 0; slice < drop.slices; slice++) {
    const power = factorOthers<V>(reception, drop, sector, slice);
    set(powers, slice, power);
    if (remembers) rememberInterference(reception, drop.interferenceOf(sector, slice), power);
    receiveLayers<V>(reception, drop, sector, slot, slice);
  }
  writeDouble(
    drop.block.exchange.noiseRises,
    sector,
    sumOverSubbands<V>(drop, powers, VECTOR_BYTES) / drop.block.subbands,
  );
}
