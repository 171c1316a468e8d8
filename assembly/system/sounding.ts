// A channel as one matrix for a group of points, and a sector's estimate of that from the mobile's sounding.
import { SnapshotFork } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { readDouble } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { add, copy, inverse, magnitude, mulAdd, negated, scaleRow, splat, tiny } from '../math/lanes';
import { innerProducts } from '../math/products';
import { STREAM_BYTES, putGaussian } from '../math/random';
import { normaliseRow, subtractRow } from './algebra';
import { Drop, forkSubbandStreams } from './drop';


@unmanaged export class Sounder {
  /** What both functions write: a row for each of the mobile's ports. */
  matrix: i32;
  stream: i32;
  /** Scratch for one complex number. */
  number: i32;
}

export function createSounder(arena: Arena, drop: Drop): Sounder {
  const sounder = arena.create<Sounder>();
  sounder.matrix = arena.take(1, drop.channelBytes);
  sounder.stream = arena.take(1, STREAM_BYTES);
  sounder.number = arena.complexes(1);
  return sounder;
}

/** The mean of a group's points. Each is first turned to the phase of the middle one, since a common delay is no loss. */
export function averageGroup<V>(sounder: Sounder, drop: Drop, user: i32, slice: i32, group: i32): void {
  const first = drop.block.groupStarts[group],
    end = drop.block.groupStarts[group + 1],
    count = drop.channelBytes / COMPLEX_BYTES;
  const middle = drop.channelOf(user, 0, slice, (first + end) >> 1),
    turn = sounder.number;
  copy<V>(sounder.matrix, middle, 2 * count);
  for (let point = first; point < end; point++) {
    const channel = drop.channelOf(user, 0, slice, point);
    if (channel == middle) continue;
    innerProducts<V>(turn, 0, 0, middle, 1, channel, 1, 0, count);
    writeUnitPhase<V>(turn);
    subtractRow(sounder.matrix, channel, count, negated(re<V>(turn)), negated(im<V>(turn)));
  }
  scaleRow(sounder.matrix, sounder.matrix, 2 * count, splat<V>(1.0 / (end - first)));
}

/** The number is a power, whose square could leave the range of single precision, so it is first brought near 1. */
function writeUnitPhase<V>(number: i32): void {
  const size = add(add(magnitude(re<V>(number)), magnitude(im<V>(number))), tiny<V>());
  scaleRow(number, number, 2, inverse(size));
  normaliseRow(number, number, 1, splat<V>(1));
}

/** Scales one member's part of a channel, and adds the complex normals of `stream` to its entries. */
export function addErrors<V>(sounder: Sounder, drop: Drop, channel: i32, member: i32, gain: f64, deviation: f64): void {
  const error = sounder.number,
    scale = splat<V>(deviation);
  for (let row = channel + member * drop.memberBytes; row < channel + drop.channelBytes; row += drop.rowBytes) {
    scaleRow(row, row, 2 * drop.block.memberPorts, splat<V>(gain));
    for (let entry = row; entry < row + drop.memberBytes; entry += COMPLEX_BYTES) {
      putGaussian<V>(error, sounder.stream, 2 * ((entry - channel) / COMPLEX_BYTES));
      put(entry, mulAdd(scale, re<V>(error), re<V>(entry)), mulAdd(scale, im<V>(error), im<V>(entry)));
    }
  }
}

export function sound<V>(sounder: Sounder, drop: Drop, user: i32, slot: i32, slice: i32, group: i32): void {
  const exchange = drop.block.exchange,
    first = user * drop.block.members;
  averageGroup<V>(sounder, drop, user, slice, group);
  if (readDouble(exchange.soundingErrors, first + drop.homeMemberOf(user)) == 0) return;
  forkSubbandStreams<V>(sounder.stream, drop, user, SnapshotFork.Sounding, slot, slice, group);
  for (let member = 0; member < drop.block.members; member++) {
    const deviation = sqrt(readDouble(exchange.soundingErrors, first + member));
    addErrors<V>(sounder, drop, sounder.matrix, member, readDouble(exchange.soundingGains, first + member), deviation);
  }
}
