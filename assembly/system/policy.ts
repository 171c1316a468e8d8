// Sends the precoders that a user's own policy chose. A sub-band is then one group.
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, anywhere, at, fill, laneAt, lanes, set, setLane, splat } from '../math/lanes';
import { innerProducts } from '../math/products';
import { meanMemberPower } from './cluster-power';
import { Drop, lanesInUse } from './drop';
import { findSinrs } from './lmmse';
import { Reception } from './reception';

function layersOn(drop: Drop, sector: i32, subband: i32): i32 {
  let layers = 0;
  while (
    layers < drop.block.layers &&
    readDouble(drop.block.exchange.layerUsers, drop.layerIndex(sector, subband, layers)) >= 0
  )
    layers++;
  return layers;
}

/** Keeps the conjugates of one slice's precoders, and their power. Returns the most layers in any lane. */
function takePrecoders<V>(drop: Drop, sector: i32, slice: i32, given: i32): i32 {
  const block = drop.block,
    rows = drop.precodersOf(sector, slice),
    length = 2 * block.sectorPorts;
  let most = 0;
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++)
    most = max(most, layersOn(drop, sector, slice * lanes<V>() + lane));
  if (most == 0) return 0;
  fill(rows, most * length, splat<V>(0));
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    const subband = slice * lanes<V>() + lane,
      count = layersOn(drop, sector, subband) * length;
    for (let index = 0; index < count; index++) {
      const part = readDouble(given, subband * block.layers * length + index);
      setLane<V>(rows + index * VECTOR_BYTES, lane, index & 1 ? -part : part);
    }
  }
  store<i32>(drop.layerCountOf(sector, slice), most);
  set(drop.sentPowerOf(sector, slice), 0, meanMemberPower<V>(drop, sector, slice));
  return most;
}

/** Each lane's number of layers if the user has one of them, and otherwise 0. */
function layersWhereServed<V>(drop: Drop, user: i32, slice: i32): V {
  const layerUsers = drop.block.exchange.layerUsers,
    sector = drop.linkSector(user, 0);
  for (let lane = 0; lane < lanes<V>(); lane++) {
    let layers = 0,
      isServed = false;
    for (; lane < lanesInUse<V>(drop, slice) && layers < drop.block.layers; layers++) {
      const owner = readDouble(layerUsers, drop.layerIndex(sector, slice * lanes<V>() + lane, layers));
      if (owner < 0) break;
      isServed = isServed || owner == user;
    }
    setLane<V>(drop.spare, lane, isServed ? layers : 0);
  }
  return at<V>(drop.spare);
}

/** From a vector for each of its sector's layers, writes those of a user's own. */
function writeExpectedSinrs<V>(drop: Drop, user: i32, slice: i32, vectors: i32): void {
  const sector = drop.linkSector(user, 0),
    layers = load<i32>(drop.layerCountOf(sector, slice));
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    for (let layer = 0; layer < layers; layer++) {
      const index = drop.layerIndex(sector, slice * lanes<V>() + lane, layer);
      if (readDouble(drop.block.exchange.layerUsers, index) == user)
        writeDouble(drop.block.exchange.expectedSinrs, index, laneAt<V>(vectors + layer * VECTOR_BYTES, lane));
    }
  }
}

/** What an LMMSE receiver would get if the report were the user's whitened channel. Without a report that is 0. */
function expectSinrs<V>(reception: Reception, drop: Drop, user: i32, slice: i32, layers: i32): void {
  const block = drop.block,
    signatures = reception.signatures;
  fill(signatures, 2 * layers * block.mobilePorts, splat<V>(0));
  if (readDouble(block.exchange.reportsInForce, user) >= 0) {
    const report = drop.reportInForce(user);
    innerProducts<V>(
      signatures,
      COMPLEX_BYTES,
      block.mobilePorts * COMPLEX_BYTES,
      drop.hasMatrix(user) ? drop.matrixOf(report, slice, true) : drop.rowsOf(report, slice),
      drop.hasMatrix(user) ? block.mobilePorts : load<i32>(report),
      drop.precodersOf(drop.linkSector(user, 0), slice),
      layers,
      drop.rowBytes,
      block.sectorPorts,
    );
  }
  findSinrs<V>(reception.lmmse, signatures, layers);
  writeExpectedSinrs<V>(drop, user, slice, reception.lmmse.sinrs);
}

/** After `silence`, and once the host has written the layers' users. `given` is as (sub-band, layer, port). */
export function sendGiven<V>(reception: Reception, drop: Drop, sector: i32, given: i32): void {
  for (let slice = 0; slice < drop.slices; slice++) {
    const layers = takePrecoders<V>(drop, sector, slice, given);
    for (let place = drop.firstUserOf(sector); layers > 0 && place < drop.firstUserOf(sector + 1); place++) {
      const user = drop.userAt(place);
      if (anywhere(layersWhereServed<V>(drop, user, slice))) expectSinrs<V>(reception, drop, user, slice, layers);
    }
  }
}
