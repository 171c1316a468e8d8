// Brings a group of links up to a slot. The lanes are links until the last step, which makes them sub-bands.
import { Arena } from '../arena';
import { List, readDouble, readInt, writeInt } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { putPolar, wrapped } from '../math/functions';
import { VECTOR_BYTES, add, at, fill, lanes, set, setLane, splat, sub, times } from '../math/lanes';
import { weightedSums } from '../math/products';
import { scatterLanes } from '../math/transpose';
import { Rays } from '../propagation/rays';
import { LongTermCovariance } from '../taps/long-term';
import { SiteTaps, paddedRowBytes } from '../taps/matrices';
import { Motion } from '../taps/motion';
import { RaySumScratch, createRaySumScratch, sumRays } from '../taps/ray-sum';
import { KeptRays } from './drawing';
import { Drop } from './drop';


@unmanaged export class Renewal {
  raySum: RaySumScratch;
  taps: SiteTaps;
  motion: Motion;
  /** One vector: each lane's amplitude. Then a word a lane: where its matrices go. */
  amplitudes: i32;
  targets: i32;
  /** It takes the matrices of the lanes that are not due. */
  unwanted: i32;
  /** The band's points pair up at ±f. For each pair, a row of the taps' cosines and one of their sines. */
  weights: i32;
  /** For each of those rows, the sum of the taps' rows for one port of the mobile. */
  sums: i32;
  /** One entry of the channel, with a complex number for each lane of each of a link's matrices. */
  entries: i32;
  /** For each point of the band, its place in `entries`. */
  places: List<i32>;
}

export function createRenewal<V>(arena: Arena, drop: Drop): Renewal {
  const renewal = arena.create<Renewal>(),
    block = drop.block,
    tapCount = block.taps.antennas.links.raysByTap.length,
    points = block.subbands * block.points;
  renewal.raySum = createRaySumScratch(arena, block.taps);
  renewal.taps = arena.create<SiteTaps>();
  renewal.taps.rxPorts = block.taps.ms.count;
  renewal.taps.txPorts = block.memberPorts;
  renewal.taps.entries = arena.take(tapCount * block.taps.ms.count, paddedRowBytes(block.memberPorts));
  renewal.motion = arena.create<Motion>();
  renewal.motion.isMoving = true;
  renewal.motion.travelled = arena.vectors(1);
  renewal.amplitudes = arena.vectors(1);
  renewal.targets = arena.vectors(1);
  renewal.unwanted = arena.take(drop.serverMatrices, drop.channelBytes);
  renewal.weights = arena.vectors((points + 1) * tapCount);
  renewal.sums = arena.take(points + 1, paddedRowBytes(block.memberPorts));
  renewal.entries = arena.complexes(drop.serverMatrices * lanes<V>());
  renewal.places = arena.createList<i32>(points);
  return renewal;
}

/** Reads what the host gives for each lane: its link's room, or 0 if it is not due, its member of that link's cluster, how far it has turned, and its sector's gain. */
function readLanes<V>(renewal: Renewal, drop: Drop): void {
  const block = drop.block;
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const room = readInt(block.laneRooms, lane);
    writeInt(
      renewal.targets,
      lane,
      room ? room + readInt(block.laneSectors, lane) * drop.memberBytes : renewal.unwanted,
    );
    setLane<V>(renewal.motion.travelled, lane, readDouble(block.laneTurns, lane));
    setLane<V>(renewal.amplitudes, lane, sqrt(block.snr * readDouble(block.laneGains, lane)));
  }
}

function writeWeights<V>(renewal: Renewal, rays: Rays, points: i32): void {
  const rowBytes = rays.tapCount * VECTOR_BYTES;
  for (let point = points >> 1, row = renewal.weights; point < points; point++, row += 2 * rowBytes) {
    // Delays are in units of 1 / bandwidth.
    const frequency = (<f64>point - <f64>(points - 1) / 2) / points;
    for (let tap = 0; tap < rays.tapCount; tap++) {
      putPolar(renewal.entries, at<V>(renewal.amplitudes), wrapped(times(at<V>(rays.delays, tap), frequency)));
      set(row, tap, re<V>(renewal.entries));
      set(row + rowBytes, tap, im<V>(renewal.entries));
    }
  }
}

/** Lays the points out as `Drop.channelOf` reads them. The lanes that no point takes are zero. */
function placePoints<V>(renewal: Renewal, drop: Drop, pointsEach: i32, matrices: i32): void {
  fill(renewal.entries, 2 * matrices * lanes<V>(), splat<V>(0));
  for (let subband = 0, index = 0; subband < drop.block.subbands; subband++) {
    const slice = subband / lanes<V>();
    for (let point = 0; point < pointsEach; point++) {
      const first =
        pointsEach == 1 ? slice * lanes<V>() : drop.matrixAt(slice, point) * lanes<V>() + drop.laneAt(slice, point);
      renewal.places[index++] = renewal.entries + (first + (subband % lanes<V>())) * COMPLEX_BYTES;
    }
  }
}

/** With C and S the sums of the taps by their cosines and sines, the channel at ±f is C ∓ jS. */
@inline function writeEntries<V>(places: List<i32>, sums: i32, rowBytes: i32, points: i32): void {
  for (let point = points >> 1; point < points; point++, sums += 2 * rowBytes) {
    const evenRe = re<V>(sums),
      evenIm = im<V>(sums),
      oddRe = re<V>(sums + rowBytes),
      oddIm = im<V>(sums + rowBytes);
    put(places[points - 1 - point], sub(evenRe, oddIm), add(evenIm, oddRe));
    put(places[point], add(evenRe, oddIm), sub(evenIm, oddRe));
  }
}

export function renewChannels<V>(renewal: Renewal, drop: Drop, kept: KeptRays, areServing: bool): void {
  const taps = renewal.taps,
    tapCount = kept.rays.tapCount,
    rowBytes = drop.memberBytes,
    sumBytes = paddedRowBytes(drop.block.memberPorts);
  const pointsEach = areServing ? drop.block.points : 1,
    points = drop.block.subbands * pointsEach,
    matrices = areServing ? drop.serverMatrices : drop.slices;
  readLanes<V>(renewal, drop);
  taps.site = kept.site;
  renewal.motion.cosines = kept.cosines;
  sumRays<V>(renewal.raySum, taps, renewal.motion, changetype<LongTermCovariance>(0));
  writeWeights<V>(renewal, kept.rays, points);
  placePoints<V>(renewal, drop, pointsEach, matrices);
  for (let port = 0; port < drop.block.mobilePorts; port++) {
    weightedSums<V, V>(
      renewal.sums,
      sumBytes,
      renewal.weights,
      tapCount * VECTOR_BYTES,
      (points + 1) & ~1,
      taps.entries + port * taps.rxStep,
      taps.rxPorts * taps.rxStep,
      tapCount,
      rowBytes / VECTOR_BYTES,
      false,
    );
    for (let column = 0; column < rowBytes; column += COMPLEX_BYTES) {
      writeEntries<V>(renewal.places, renewal.sums + column, sumBytes, points);
      for (let matrix = 0, from = renewal.entries; matrix < matrices; matrix++, from += lanes<V>() * COMPLEX_BYTES) {
        const offset = matrix * drop.channelBytes + port * drop.rowBytes + column;
        scatterLanes<V>(renewal.targets, offset, from, COMPLEX_BYTES);
        scatterLanes<V>(renewal.targets, offset + VECTOR_BYTES, from + VECTOR_BYTES, COMPLEX_BYTES);
      }
    }
  }
}
