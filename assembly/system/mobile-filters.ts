// A mobile's LMMSE filters, for its own layers alone. It whitens against all else that it knows of, which is the covariance that it
// assumes and its estimates of the sector's other layers. That gives the filters of an LMMSE receiver for all the layers together.
import { Arena } from '../arena';
import { DropBlock } from '../generated/blocks';
import { List, readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, im, normAt, put, re } from '../math/complex';
import { solveLower } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  copy,
  div,
  fill,
  ifLess,
  isSame,
  laneAt,
  lanes,
  mul,
  mulAdd,
  negated,
  not,
  scaleRow,
  set,
  setLane,
  splat,
  tiny,
} from '../math/lanes';
import { Rows, createRows, factorRows, subtractRow } from './algebra';
import { Drop, lanesInUse } from './drop';
import { findFilters } from './lmmse';
import { Reception, drawError } from './reception';
import { multiplyLower, passedPower, solveAdjoint } from './triangles';


@unmanaged export class MobileFilters {
  reception: Reception;
  /** The most layers that the sector has in any lane, and the most that the user has. */
  layers: i32;
  rank: i32;
  /** A vector for each of the sector's layers: its place among the user's own, or −1. Then one vector: each lane's layers. */
  ownPlaces: i32;
  layersByLane: i32;
  /** For each of the user's layers in each lane: its index among all layers, and the address of its SINR. */
  indices: List<i32>;
  sources: List<i32>;
  count: i32;
  /** A row for each port. It has a root of the assumed covariance in its first `rootColumns`, and then the other layers. */
  others: Rows;
  root: i32;
  rootColumns: i32;
  /** A row for each port too, of the errors of the layers' estimates, and of the estimates of the user's own. */
  errors: i32;
  own: i32;
  /** A complex number for each layer. */
  gains: i32;
}

export function createMobileFilters(arena: Arena, block: DropBlock, reception: Reception): MobileFilters {
  const filters = arena.create<MobileFilters>(),
    ports = block.mobilePorts;
  filters.reception = reception;
  filters.ownPlaces = arena.vectors(block.layers);
  filters.layersByLane = arena.vectors(1);
  filters.indices = arena.createList<i32>(LANES * block.layers);
  filters.sources = arena.createList<i32>(LANES * block.layers);
  filters.others = createRows(arena, ports, ports + block.layers);
  filters.root = arena.complexes(ports * ports);
  filters.rootColumns = block.covarianceSamples > 0 ? min(ports, block.covarianceSamples) : ports;
  filters.errors = arena.complexes(ports * block.layers);
  filters.own = arena.complexes(ports * block.layers);
  filters.gains = arena.complexes(block.layers);
  return filters;
}

/** Returns whether the user has any layer on a slice. */
export function findOwnLayers<V>(filters: MobileFilters, drop: Drop, user: i32, slice: i32): bool {
  const sector = drop.linkSector(user, 0),
    sinrs = filters.reception.lmmse.sinrs;
  filters.layers = load<i32>(drop.layerCountOf(sector, slice));
  filters.rank = filters.count = 0;
  fill(filters.ownPlaces, filters.layers, splat<V>(-1));
  set(filters.layersByLane, 0, splat<V>(0));
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    const first = drop.layerIndex(sector, slice * lanes<V>() + lane, 0);
    let layer = 0,
      rank = 0;
    for (; layer < filters.layers; layer++) {
      const owner = readDouble(drop.block.exchange.layerUsers, first + layer);
      if (owner < 0) break;
      if (owner != user) continue;
      setLane<V>(filters.ownPlaces + layer * VECTOR_BYTES, lane, rank);
      filters.indices[filters.count] = first + layer;
      filters.sources[filters.count++] = sinrs + rank++ * VECTOR_BYTES + lane * drop.laneBytes;
    }
    setLane<V>(filters.layersByLane, lane, layer);
    filters.rank = max(filters.rank, rank);
  }
  return filters.count > 0;
}

/** After `factorInterference`, for a receiver that knows the covariance and its layers. */
export function assumeTruth<V>(filters: MobileFilters): void {
  const reception = filters.reception,
    ports = reception.ports;
  for (let column = 0; column < ports; column++) {
    fill(reception.column, 2 * ports, splat<V>(0));
    set(reception.column, 2 * column, splat<V>(1));
    const out = filters.root + column * COMPLEX_BYTES;
    multiplyLower<V>(out, ports * COMPLEX_BYTES, reception.interferers.factor, reception.column, column, ports);
  }
  fill(filters.others.diagonal, ports, splat<V>(0));
  fill(filters.errors, 2 * ports * filters.layers, splat<V>(0));
}

/** After `drawSampleRoot`. The noise power is added to the sample covariance's diagonal. */
export function assumeEstimates<V>(filters: MobileFilters, deviation: f64): void {
  const reception = filters.reception,
    ports = reception.ports;
  for (let port = 0; port < ports; port++)
    copy<V>(filters.root + port * ports * COMPLEX_BYTES, reception.samples.row(port), 2 * filters.rootColumns);
  fill(filters.others.diagonal, ports, splat<V>(1));
  for (let layer = 0; layer < filters.layers; layer++) {
    const scale = ifLess(splat<V>(layer), at<V>(filters.layersByLane), splat<V>(deviation));
    drawError<V>(reception, layer);
    for (let port = 0; port < ports; port++) {
      const out = filters.errors + (port * filters.layers + layer) * COMPLEX_BYTES;
      scaleRow(out, reception.product + port * COMPLEX_BYTES, 2, scale);
    }
  }
}

/** Sorts the layers' estimates into `others` and `own`. */
function splitEstimates<V>(filters: MobileFilters): void {
  const ports = filters.reception.ports,
    layers = filters.layers,
    rank = filters.rank;
  fill(filters.own, 2 * ports * rank, splat<V>(0));
  for (let port = 0; port < ports; port++)
    copy<V>(filters.others.row(port), filters.root + port * ports * COMPLEX_BYTES, 2 * filters.rootColumns);
  for (let layer = 0; layer < layers; layer++) {
    const place = at<V>(filters.ownPlaces, layer),
      isOther = isSame(place, splat<V>(-1)),
      isAnyOwn = anywhere(not(isOther));
    for (let port = 0; port < ports; port++) {
      const offset = (port * layers + layer) * COMPLEX_BYTES,
        arriving = filters.reception.arriving + offset;
      const real = add(re<V>(arriving), re<V>(filters.errors + offset)),
        imaginary = add(im<V>(arriving), im<V>(filters.errors + offset));
      const other = filters.others.row(port) + (filters.rootColumns + layer) * COMPLEX_BYTES;
      put(other, mul(isOther, real), mul(isOther, imaginary));
      for (
        let own = 0, to = filters.own + port * rank * COMPLEX_BYTES;
        isAnyOwn && own < rank;
        own++, to += COMPLEX_BYTES
      ) {
        const isThis = isSame(place, splat<V>(own));
        put(to, mulAdd(isThis, real, re<V>(to)), mulAdd(isThis, imaginary, im<V>(to)));
      }
    }
  }
}

/** Of one of the user's layers, through its filter on the ports, against the true noise and interference. */
function sinrThrough<V>(filters: MobileFilters, filter: i32, own: i32): V {
  const reception = filters.reception,
    layers = filters.layers;
  fill(filters.gains, 2 * layers, splat<V>(0));
  for (let port = 0, weight = filter; port < reception.ports; port++, weight += COMPLEX_BYTES) {
    const row = reception.arriving + port * layers * COMPLEX_BYTES;
    subtractRow(filters.gains, row, layers, negated(re<V>(weight)), im<V>(weight));
  }
  let wanted = splat<V>(0),
    unwanted = add(passedPower<V>(reception.interferers.factor, filter, reception.ports), tiny<V>());
  for (let layer = 0; layer < layers; layer++) {
    const power = normAt<V>(filters.gains + layer * COMPLEX_BYTES),
      isThis = isSame(at<V>(filters.ownPlaces, layer), splat<V>(own));
    wanted = mulAdd(isThis, power, wanted);
    unwanted = mulAdd(not(isThis), power, unwanted);
  }
  return div(wanted, unwanted);
}

/** Writes the user's SINRs at a point, once `reception.arriving` has a row of the sector's layers for each port. */
export function filterPoint<V>(filters: MobileFilters, block: DropBlock, point: i32): void {
  const reception = filters.reception,
    lmmse = reception.lmmse,
    ports = reception.ports,
    factor = filters.others.factor;
  splitEstimates<V>(filters);
  factorRows<V>(filters.others, ports, filters.rootColumns + filters.layers);
  solveLower<V>(reception.estimates, COMPLEX_BYTES, ports * COMPLEX_BYTES, factor, filters.own, ports, filters.rank);
  findFilters<V>(lmmse, reception.estimates, filters.rank);
  for (let own = 0; own < filters.rank; own++) {
    solveAdjoint<V>(reception.column, factor, lmmse.filters + own * ports * COMPLEX_BYTES, ports);
    set(lmmse.sinrs, own, sinrThrough<V>(filters, reception.column, own));
  }
  for (let entry = 0; entry < filters.count; entry++)
    writeDouble(
      block.exchange.sinrs,
      filters.indices[entry] * block.points + point,
      laneAt<V>(filters.sources[entry], 0),
    );
}
