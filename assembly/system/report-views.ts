// Reports beside the truth: shows either to the host, takes a report from it, and says how alike the two are.
import { Arena } from '../arena';
import { View } from '../generated/blocks';
import { readDouble } from '../list';
import { normAt, sumOfNorms } from '../math/complex';
import { VECTOR_BYTES, add, fill, laneAt, lanes, set, setLane, splat } from '../math/lanes';
import { innerProducts } from '../math/products';
import { normaliseRow } from './algebra';
import { Drop, lanesInUse, sumOverSubbands } from './drop';
import { Eigenmodes, createEigenmodes, whitenAsLastMet, writeEigenmodes } from './eigenmodes';
import { Sounder, averageGroup, createSounder } from './sounding';


@unmanaged export class Viewer {
  drop: Drop;
  sounder: Sounder;
  eigenmodes: Eigenmodes;
  /** A matrix each. */
  whitened: i32;
  exact: i32;
  reported: i32;
  /** A vector for each slice: the sum of its layers' squared cosines, and the number of those layers. */
  cosines: i32;
  counts: i32;
}

export function createViewer(arena: Arena, drop: Drop): Viewer {
  const viewer = arena.create<Viewer>();
  viewer.drop = drop;
  viewer.sounder = createSounder(arena, drop);
  viewer.eigenmodes = createEigenmodes(arena, drop);
  viewer.whitened = arena.take(1, drop.channelBytes);
  viewer.exact = arena.take(1, drop.channelBytes);
  viewer.reported = arena.take(1, drop.channelBytes);
  viewer.cosines = arena.vectors(drop.slices);
  viewer.counts = arena.vectors(drop.slices);
  return viewer;
}

/** Fills `exact`. The uplink's interference is not known beforehand, so its channel is taken as it is. */
function findExactModes<V>(viewer: Viewer, user: i32, slice: i32, group: i32): void {
  const drop = viewer.drop,
    channel = viewer.sounder.matrix;
  averageGroup<V>(viewer.sounder, drop, user, slice, group);
  if (!drop.block.isUplink) whitenAsLastMet<V>(viewer.whitened, drop, user, slice, channel, true);
  writeEigenmodes<V>(viewer.exact, viewer.eigenmodes, user, drop.block.isUplink ? channel : viewer.whitened);
}

/** Writes one group of a slice as plain doubles, `step` bytes from one sub-band to the next. Rows past `count` are zero. */
function writeRows<V>(out: i32, step: i32, drop: Drop, slice: i32, rows: i32, count: i32): void {
  const known = count * drop.rowBytes;
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    let to = out + (slice * lanes<V>() + lane) * step;
    for (let offset = 0; offset < drop.channelBytes; offset += VECTOR_BYTES, to += 8)
      store<f64>(to, offset < known ? laneAt<V>(rows + offset, lane) : 0);
  }
}

/** `Reporter.view` says what it writes. */
export function writeView<V>(out: i32, viewer: Viewer, user: i32, place: i32, view: i32): void {
  const drop = viewer.drop,
    block = drop.block,
    report = drop.reportOf(user, place),
    matrixBytes = 16 * block.mobilePorts * block.sectorPorts;
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let group = 0; group < block.groups; group++) {
      let rows = viewer.sounder.matrix,
        count = block.mobilePorts;
      if (view == View.ExactModes && !block.isUplink) {
        findExactModes<V>(viewer, user, slice, group);
        rows = viewer.exact;
        count = block.maxRank;
      } else if (view == View.ExactModes || view == View.TrueChannel)
        averageGroup<V>(viewer.sounder, drop, user, slice, group);
      else if (block.isUplink)
        rows = view == View.Modes ? drop.soundingOf(user, slice, group) : drop.soundedMatrixOf(report, slice);
      else if (view == View.Channel && drop.hasMatrix(user)) rows = drop.matrixOf(report, slice, false);
      else {
        rows = drop.rowsOf(report, slice, group);
        count = load<i32>(report);
      }
      writeRows<V>(out + group * matrixBytes, block.groups * matrixBytes, drop, slice, rows, count);
    }
  }
}

/** From plain doubles as `writeView` lays them out: the first `count` rows of every slice and group, one after another. */
export function readRows<V>(rows: i32, drop: Drop, given: i32, count: i32): void {
  const block = drop.block,
    length = 2 * count * block.sectorPorts,
    matrixLength = 2 * block.mobilePorts * block.sectorPorts;
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let group = 0; group < block.groups; group++, rows += length * VECTOR_BYTES) {
      fill(rows, length, splat<V>(0));
      for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
        const first = ((slice * lanes<V>() + lane) * block.groups + group) * matrixLength;
        for (let index = 0; index < length; index++)
          setLane<V>(rows + index * VECTOR_BYTES, lane, readDouble(given, first + index));
      }
    }
  }
}

/** The mean squared cosine between each reported layer and the exact mode of its number, at each sub-band's middle group. */
export function similarityOf<V>(viewer: Viewer, user: i32, place: i32): f64 {
  const drop = viewer.drop,
    block = drop.block,
    ports = block.sectorPorts,
    report = drop.reportOf(user, place),
    rank = block.isUplink ? block.maxRank : load<i32>(report),
    cosine = viewer.sounder.number;
  for (let slice = 0; slice < drop.slices; slice++) {
    findExactModes<V>(viewer, user, slice, block.groups >> 1);
    if (block.isUplink)
      writeEigenmodes<V>(viewer.reported, viewer.eigenmodes, user, drop.soundedMatrixOf(report, slice));
    const rows = block.isUplink ? viewer.reported : drop.rowsOf(report, slice, block.groups >> 1);
    let total = splat<V>(0),
      count = total;
    for (let offset = 0; offset < rank * drop.rowBytes; offset += drop.rowBytes) {
      normaliseRow(viewer.exact, viewer.exact + offset, ports, splat<V>(1));
      normaliseRow(viewer.reported, rows + offset, ports, splat<V>(1));
      innerProducts<V>(cosine, 0, 0, viewer.exact, 1, viewer.reported, 1, 0, ports);
      total = add(total, normAt<V>(cosine));
      // A mode that the channel lacks has the length 0, and does not count.
      count = add(count, sumOfNorms<V>(viewer.exact, ports));
    }
    set(viewer.cosines, slice, total);
    set(viewer.counts, slice, count);
  }
  const layers = sumOverSubbands<V>(drop, viewer.counts, VECTOR_BYTES);
  return layers > 0 ? sumOverSubbands<V>(drop, viewer.cosines, VECTOR_BYTES) / layers : 0;
}
