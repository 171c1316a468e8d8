// The layers that a sector has picked on one slice, and what zero-forcing would leave of each if it picked one more.
// Each candidate keeps its projection on the picked rows, so that a pick costs one product with each.
import { Arena } from '../arena';
import { DropBlock, ZF_LOADING } from '../generated/blocks';
import { List, readDouble } from '../list';
import { COMPLEX_BYTES, im, norm, normAt, put, re, sumOfNorms } from '../math/complex';
import { log2 } from '../math/functions';
import {
  add,
  anywhere,
  at,
  copy,
  div,
  fill,
  greater,
  inverse,
  isSame,
  lesser,
  mul,
  mulAdd,
  mulSub,
  plus,
  set,
  splat,
  times,
  where,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { copyWhere, normaliseRow, subtractRow } from './algebra';
import { Drop } from './drop';

/** The layers of a sector's users that could be sent. A user's layers follow each other, strongest first. */
@unmanaged export class Candidates {
  count: i32;
  users: List<i32>;
  /** Each one's number among its user's layers. */
  layers: List<i32>;
}

export function createCandidates(arena: Arena, block: DropBlock): Candidates {
  const candidates = arena.create<Candidates>();
  candidates.users = arena.createList<i32>(block.mostSectorUsers * block.maxRank);
  candidates.layers = arena.createList<i32>(block.mostSectorUsers * block.maxRank);
  return candidates;
}

export function listCandidates(candidates: Candidates, drop: Drop, sector: i32): void {
  candidates.count = 0;
  for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
    const user = drop.userAt(place);
    if (readDouble(drop.block.exchange.weights, user) == 0) continue;
    for (let layer = 0; layer < load<i32>(drop.reportInForce(user)); layer++) {
      candidates.users[candidates.count] = user;
      candidates.layers[candidates.count++] = layer;
    }
  }
}

/** A candidate's row in its user's report. */
@inline export function reportedRow(candidates: Candidates, drop: Drop, candidate: i32, slice: i32, group: i32): i32 {
  const report = drop.reportInForce(candidates.users[candidate]);
  return drop.rowsOf(report, slice, group) + candidates.layers[candidate] * drop.rowBytes;
}

/** Unless described otherwise, a field is a row with a vector for each candidate, or for each pick. */
@unmanaged export class Selection {
  drop: Drop;
  candidates: Candidates;
  /** A row for each candidate: its reported one in the sub-band's middle group, at unit length. */
  directions: i32;
  /** Its mean SINR alone at full power, after the outer loop. */
  gains: i32;
  /** The squared length of the part of its direction that the picked ones do not span. */
  residuals: i32;
  /** A row for each candidate: the coefficients of the picked directions in the rest. */
  projections: i32;
  /** Flags the lanes in which it has been picked. */
  arePicked: i32;

  count: i32;
  pickedDirections: i32;
  pickedGains: i32;
  pickedWeights: i32;
  /** The factor by which zero-forcing the others lowers a pick's SINR. */
  losses: i32;

  /** Scratch for a row of ports, and for a complex number for each candidate and each pick. */
  remainder: i32;
  overlaps: i32;
  coefficients: i32;


  @inline projectionOf(candidate: i32): i32 {
    return this.projections + candidate * this.drop.block.layers * COMPLEX_BYTES;
  }
}

export function createSelection(arena: Arena, drop: Drop, candidates: Candidates): Selection {
  const selection = arena.create<Selection>(),
    most = candidates.users.length,
    picks = drop.block.layers;
  selection.drop = drop;
  selection.candidates = candidates;
  selection.directions = arena.take(most, drop.rowBytes);
  selection.gains = arena.vectors(most);
  selection.residuals = arena.vectors(most);
  selection.projections = arena.complexes(<i64>most * picks);
  selection.arePicked = arena.vectors(most);
  selection.pickedDirections = arena.take(picks, drop.rowBytes);
  selection.pickedGains = arena.vectors(picks);
  selection.pickedWeights = arena.vectors(picks);
  selection.losses = arena.vectors(picks);
  selection.remainder = arena.take(1, drop.rowBytes);
  selection.overlaps = arena.complexes(most);
  selection.coefficients = arena.complexes(picks);
  return selection;
}

export function beginSelection<V>(selection: Selection, slice: i32): void {
  const drop = selection.drop,
    candidates = selection.candidates,
    isOwnPart = drop.block.servesOwnUsers,
    ports = isOwnPart ? drop.block.memberPorts : drop.block.sectorPorts,
    groups = drop.block.groups;
  selection.count = 0;
  fill(selection.residuals, candidates.count, splat<V>(1 + ZF_LOADING));
  fill(selection.arePicked, candidates.count, splat<V>(0));
  if (isOwnPart) fill(selection.directions, 2 * candidates.count * drop.block.sectorPorts, splat<V>(0));
  for (let candidate = 0; candidate < candidates.count; candidate++) {
    // Where each member serves its own users, only the home member's part of a row can carry the layer.
    const offset = isOwnPart ? drop.homeMemberOf(candidates.users[candidate]) * drop.memberBytes : 0,
      direction = selection.directions + candidate * drop.rowBytes + offset,
      factor = readDouble(drop.block.exchange.sinrFactors, candidates.users[candidate]);
    let gain = splat<V>(0);
    for (let group = 0; group < groups; group++) {
      const row = reportedRow(candidates, drop, candidate, slice, group) + offset;
      gain = add(
        gain,
        group == groups >> 1 ? normaliseRow(direction, row, ports, splat<V>(1)) : sumOfNorms<V>(row, ports),
      );
    }
    set(selection.gains, candidate, times(gain, factor / groups));
  }
}

/** What the scheduler expects of a layer: Shannon's rate, up to that of the highest MCS. */
@inline export function expectedRate<V>(block: DropBlock, sinr: V): V {
  return log2(plus(lesser(sinr, splat<V>(block.greatestSinr)), 1));
}


@inline export function weightOf<V>(selection: Selection, candidate: i32): V {
  return splat<V>(readDouble(selection.drop.block.exchange.weights, selection.candidates.users[candidate]));
}

/** The weighted sum of rates with a candidate added, where all layers have equal shares of the power, and none more than one sector's. */
export function sumRateWith<V>(selection: Selection, candidate: i32): V {
  const block = selection.drop.block,
    share = <f64>block.members / max(selection.count + 1, block.members),
    residual = at<V>(selection.residuals, candidate),
    perResidual = inverse(residual);
  const own = times(mul(at<V>(selection.gains, candidate), residual), share);
  let total = mul(weightOf<V>(selection, candidate), expectedRate(block, own));
  for (
    let pick = 0, coefficient = selection.projectionOf(candidate);
    pick < selection.count;
    pick++, coefficient += COMPLEX_BYTES
  ) {
    const loss = mulAdd(normAt<V>(coefficient), perResidual, at<V>(selection.losses, pick));
    const sinr = div(times(at<V>(selection.pickedGains, pick), share), loss);
    total = mulAdd(at<V>(selection.pickedWeights, pick), expectedRate(block, sinr), total);
  }
  return total;
}

/** Gathers each lane's candidate into the next pick, and its projection into `coefficients`. Returns its residual. */
function gatherPick<V>(selection: Selection, chosen: V): V {
  const pick = selection.count,
    ports = selection.drop.block.sectorPorts,
    direction = selection.pickedDirections + pick * selection.drop.rowBytes;
  let residual = splat<V>(1),
    gain = splat<V>(0),
    weight = gain;
  fill(direction, 2 * ports, gain);
  fill(selection.coefficients, 2 * pick, gain);
  for (let candidate = 0; candidate < selection.candidates.count; candidate++) {
    const flag = isSame(chosen, splat<V>(candidate));
    if (!anywhere(flag)) continue;
    copyWhere(flag, direction, selection.directions + candidate * selection.drop.rowBytes, 2 * ports);
    copyWhere(flag, selection.coefficients, selection.projectionOf(candidate), 2 * pick);
    set(selection.arePicked, candidate, add(at<V>(selection.arePicked, candidate), flag));
    residual = where(flag, at<V>(selection.residuals, candidate), residual);
    gain = where(flag, at<V>(selection.gains, candidate), gain);
    weight = where(flag, weightOf<V>(selection, candidate), weight);
  }
  set(selection.pickedGains, pick, gain);
  set(selection.pickedWeights, pick, weight);
  return residual;
}

/** Picks each lane's candidate. A lane with −1 gets an empty pick, which changes nothing there. */
export function addPick<V>(selection: Selection, chosen: V): void {
  const residual = gatherPick(selection, chosen),
    perResidual = inverse(residual),
    pick = selection.count++;
  const rowBytes = selection.drop.rowBytes,
    ports = selection.drop.block.sectorPorts,
    count = selection.candidates.count;
  copy<V>(selection.remainder, selection.pickedDirections + pick * rowBytes, 2 * ports);
  for (let earlier = 0, coefficient = selection.coefficients; earlier < pick; earlier++, coefficient += COMPLEX_BYTES) {
    subtractRow(
      selection.remainder,
      selection.pickedDirections + earlier * rowBytes,
      ports,
      re<V>(coefficient),
      im<V>(coefficient),
    );
    set(selection.losses, earlier, mulAdd(normAt<V>(coefficient), perResidual, at<V>(selection.losses, earlier)));
  }
  set(selection.losses, pick, perResidual);
  innerProducts<V>(
    selection.overlaps,
    COMPLEX_BYTES,
    0,
    selection.directions,
    count,
    selection.remainder,
    1,
    rowBytes,
    ports,
  );
  for (let candidate = 0, overlap = selection.overlaps; candidate < count; candidate++, overlap += COMPLEX_BYTES) {
    const real = mul(re<V>(overlap), perResidual),
      imaginary = mul(im<V>(overlap), perResidual),
      projection = selection.projectionOf(candidate);
    subtractRow(projection, selection.coefficients, pick, real, imaginary);
    put(projection + pick * COMPLEX_BYTES, real, imaginary);
    const left = mulSub(norm(real, imaginary), residual, at<V>(selection.residuals, candidate));
    set(selection.residuals, candidate, greater(left, splat<V>(ZF_LOADING)));
  }
}
