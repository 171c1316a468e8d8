// An enhanced Type II report (TS 38.214, 5.2.2.2.5): each layer is the channel's eigenvector within a few orthogonal beams.
// In a cluster each member has beams of its own, and all their coefficients are compressed together, as in Release 18 (5.2.2.2.8).
import { Arena } from '../arena';
import { TIE_FACTOR } from '../generated/blocks';
import { List, readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { JacobiScratch, createJacobiScratch, sortedEigenvectors } from '../math/jacobi';
import { VECTOR_BYTES, copy, fill, laneAt, negated, set, setLane, splat } from '../math/lanes';
import { gram, innerProducts } from '../math/products';
import { normaliseRow, projectRows, subtractRow } from './algebra';
import { Beams, findBeamPowers, phasorOf } from './beams';
import { Compression, alignRows, compress, createCompression } from './compression';
import { Drop, subbandIn, sumOverSubbands } from './drop';
import { takeGreatest } from './greatest';
import { Measurement, rateOf, reportTrial } from './measurement';


@unmanaged export class Etype2 {
  compression: Compression;
  /** The powers of one set of orthogonal beams, and the strongest beams of the best set. */
  setPowers: i32;
  chosen: List<i32>;
  /** The conjugates of W₁'s columns, as rows. Each row has one column of every member, on that member's ports. */
  basis: i32;
  memberWidth: i32;
  /** A row for each of them: one slice's channel through it, at all its points. Then their covariance and its eigenmodes. */
  throughBeams: i32;
  covariance: i32;
  values: i32;
  vectors: i32;
  jacobi: JacobiScratch;
  /** For each slice, a row of coefficients for each layer. */
  coefficients: i32;
  sliceBytes: i32;
  /** The same as plain doubles for each layer, and one layer of them after compression. */
  layers: i32;
  layerBytes: i32;
  compressed: i32;
}

export function createEtype2(arena: Arena, drop: Drop): Etype2 {
  const etype2 = arena.create<Etype2>(),
    block = drop.block,
    rows = block.points * block.mobilePorts,
    memberWidth = block.panel.halves * block.etype2.beams,
    width = block.members * memberWidth,
    size = block.members > 1 ? rows : width;
  etype2.memberWidth = memberWidth;
  etype2.compression = createCompression(arena, block.etype2, block.subbands, block.panel.halves, block.members);
  etype2.setPowers = arena.take(block.panel.columns * block.panel.rows, 8);
  etype2.chosen = arena.createList<i32>(block.etype2.beams);
  etype2.basis = arena.take(memberWidth, drop.rowBytes);
  etype2.throughBeams = arena.complexes(rows * width);
  etype2.covariance = arena.vectors(size * size);
  etype2.values = arena.vectors(size);
  etype2.vectors = arena.complexes(size * size);
  etype2.jacobi = createJacobiScratch(arena);
  etype2.sliceBytes = block.maxRank * width * COMPLEX_BYTES;
  etype2.coefficients = arena.take(drop.slices, etype2.sliceBytes);
  etype2.layerBytes = 16 * block.subbands * width;
  etype2.layers = arena.take(block.maxRank, etype2.layerBytes);
  etype2.compressed = arena.take(1, etype2.layerBytes);
  return etype2;
}

/** Takes the strongest beams of the orthogonal set that starts at a beam. Returns their power. */
function chooseInSet(etype2: Etype2, beams: Beams, first: i32): f64 {
  const panel = beams.panel,
    count = panel.columns * panel.rows;
  const columnStep = panel.beamColumns / panel.columns,
    rowStep = (panel.beamRows / panel.rows) * panel.beamColumns;
  for (let index = 0; index < count; index++) {
    const beam = first + (index / panel.columns) * rowStep + (index % panel.columns) * columnStep;
    writeDouble(etype2.setPowers, index, readDouble(beams.powers, beam));
  }
  let total: f64 = 0;
  for (let place = 0; place < etype2.chosen.length; place++) {
    const index = takeGreatest(etype2.setPowers, count);
    etype2.chosen[place] = first + (index / panel.columns) * rowStep + (index % panel.columns) * columnStep;
    total += readDouble(beams.powers, etype2.chosen[place]);
  }
  return total;
}

function chooseBasis<V>(etype2: Etype2, beams: Beams, drop: Drop, member: i32): void {
  const panel = beams.panel;
  let best = 0,
    greatest: f64 = -1;
  for (let row = 0; row < panel.beamRows / panel.rows; row++) {
    for (let column = 0; column < panel.beamColumns / panel.columns; column++) {
      const power = chooseInSet(etype2, beams, row * panel.beamColumns + column);
      if (power <= greatest * TIE_FACTOR) continue;
      best = row * panel.beamColumns + column;
      greatest = power;
    }
  }
  chooseInSet(etype2, beams, best);
  const basis = etype2.basis + member * drop.memberBytes;
  for (let place = 0, row = basis; place < etype2.chosen.length; place++, row += panel.halves * drop.rowBytes) {
    const beam = etype2.chosen[place];
    for (let position = 0; position < panel.columns * panel.rows; position++) {
      const phasor = phasorOf(
        panel,
        beam % panel.beamColumns,
        beam / panel.beamColumns,
        position % panel.columns,
        position / panel.columns,
      );
      const real = splat<V>(readDouble(phasor, 0)),
        imaginary = splat<V>(-readDouble(phasor, 1));
      for (let half = 0; half < panel.halves; half++)
        put(row + half * drop.rowBytes + panel.ports[position * panel.halves + half] * COMPLEX_BYTES, real, imaginary);
    }
  }
}

/** Writes some layers' coefficients on a slice: the eigenvectors of the beams' covariance over each sub-band. */
function findCoefficients<V>(out: i32, etype2: Etype2, drop: Drop, channel: i32, count: i32): void {
  const width = etype2.memberWidth,
    rows = drop.block.points * drop.block.mobilePorts,
    step = rows * COMPLEX_BYTES;
  innerProducts<V>(
    etype2.throughBeams,
    COMPLEX_BYTES,
    step,
    channel,
    rows,
    etype2.basis,
    width,
    drop.rowBytes,
    drop.block.sectorPorts,
  );
  gram<V>(etype2.covariance, etype2.throughBeams, width, step, rows, false);
  sortedEigenvectors<V>(etype2.jacobi, etype2.values, etype2.vectors, etype2.covariance, 1, width);
  for (let layer = 0; layer < count; layer++)
    for (let beam = 0; beam < width; beam++, out += COMPLEX_BYTES)
      copy<V>(out, etype2.vectors + (beam * width + layer) * COMPLEX_BYTES, 2);
}

/** The same but for their lengths. A cluster has more beams than its channel A through them has rows, so they come from A A*, as u* A. */
function findClusterCoefficients<V>(out: i32, etype2: Etype2, drop: Drop, user: i32, channel: i32, count: i32): void {
  const block = drop.block,
    width = etype2.compression.width,
    rows = block.points * block.mobilePorts,
    step = width * COMPLEX_BYTES;
  for (let member = 0; member < block.members; member++) {
    const through = etype2.throughBeams + member * etype2.memberWidth * COMPLEX_BYTES,
      offset = member * drop.memberBytes;
    innerProducts<V>(
      through,
      step,
      COMPLEX_BYTES,
      channel + offset,
      rows,
      etype2.basis + offset,
      etype2.memberWidth,
      drop.rowBytes,
      block.memberPorts,
    );
  }
  // As in `writeEigenmodes`, u is of the home member's part where that alone sends.
  const served = block.servesOwnUsers ? drop.homeMemberOf(user) * etype2.memberWidth * COMPLEX_BYTES : 0;
  gram<V>(
    etype2.covariance,
    etype2.throughBeams + served,
    rows,
    step,
    block.servesOwnUsers ? etype2.memberWidth : width,
    false,
  );
  sortedEigenvectors<V>(etype2.jacobi, etype2.values, etype2.vectors, etype2.covariance, 1, rows);
  projectRows<V>(out, etype2.vectors, rows, count, etype2.throughBeams, width);
}

/** Finds some layers' coefficients before compression. */
function findLayers<V>(etype2: Etype2, measurement: Measurement, user: i32, count: i32): void {
  const drop = measurement.drop,
    block = drop.block,
    width = etype2.compression.width;
  for (let slice = 0; slice < drop.slices; slice++) {
    const out = etype2.coefficients + slice * etype2.sliceBytes;
    if (block.members > 1) findClusterCoefficients<V>(out, etype2, drop, user, measurement.channelOn(slice), count);
    else findCoefficients<V>(out, etype2, drop, measurement.channelOn(slice), count);
  }
  for (let layer = 0, out = etype2.layers; layer < count; layer++) {
    for (let subband = 0; subband < block.subbands; subband++) {
      const row = subbandIn<V>(etype2.coefficients, etype2.sliceBytes, subband) + layer * width * COMPLEX_BYTES;
      for (let index = 0; index < 2 * width; index++, out += 8)
        store<f64>(out, laneAt<V>(row + index * VECTOR_BYTES, 0));
    }
    alignRows(etype2.compression, etype2.layers + layer * etype2.layerBytes);
  }
}

/** Makes one layer of the trial what the sector would rebuild at a rank. */
function rebuildLayer<V>(etype2: Etype2, measurement: Measurement, layer: i32, rank: i32): void {
  const drop = measurement.drop,
    ports = drop.block.sectorPorts,
    width = etype2.compression.width;
  compress(
    etype2.compressed,
    etype2.compression,
    etype2.layers + layer * etype2.layerBytes,
    drop.block.etype2.ranks[rank - 1],
  );
  for (let subband = 0; subband < drop.block.subbands; subband++) {
    const row = subbandIn<V>(etype2.coefficients, etype2.sliceBytes, subband);
    for (let index = 0; index < 2 * width; index++)
      setLane<V>(row + index * VECTOR_BYTES, 0, readDouble(etype2.compressed, 2 * width * subband + index));
  }
  for (let slice = 0; slice < drop.slices; slice++) {
    const row = measurement.trialOn(slice) + layer * drop.rowBytes;
    fill(row, 2 * ports, splat<V>(0));
    let entry = etype2.coefficients + slice * etype2.sliceBytes;
    for (let offset = 0; offset < drop.rowBytes; offset += drop.memberBytes) {
      for (let index = 0; index < etype2.memberWidth; index++, entry += COMPLEX_BYTES) {
        const beam = etype2.basis + index * drop.rowBytes + offset;
        subtractRow(row + offset, beam, drop.block.memberPorts, negated(re<V>(entry)), negated(im<V>(entry)));
      }
    }
    normaliseRow(row, row, ports, splat<V>(1));
  }
}

/** It reports the rank whose compressed layers carry most. */
export function reportEtype2<V>(
  report: i32,
  etype2: Etype2,
  beams: Beams,
  measurement: Measurement,
  user: i32,
  mostRank: i32,
): void {
  const drop = measurement.drop,
    ranks = drop.block.etype2.ranks,
    count = min(ranks.length, mostRank);
  fill(etype2.basis, 2 * etype2.memberWidth * drop.block.sectorPorts, splat<V>(0));
  for (let member = 0; member < drop.block.members; member++) {
    findBeamPowers<V>(beams, measurement, member);
    chooseBasis<V>(etype2, beams, drop, member);
  }
  findLayers<V>(etype2, measurement, user, count);
  for (let rank = 1, best: f64 = -1; rank <= count; rank++) {
    // Equal blocks have one address, so the layers of the rank below still hold where the sizes are the same.
    for (let layer = rank > 1 && ranks[rank - 1] == ranks[rank - 2] ? rank - 1 : 0; layer < rank; layer++)
      rebuildLayer<V>(etype2, measurement, layer, rank);
    for (let slice = 0; slice < drop.slices; slice++)
      set(measurement.rates, slice, rateOf<V>(measurement, measurement.trialOn(slice), rank, slice));
    const rate = sumOverSubbands<V>(drop, measurement.rates, VECTOR_BYTES);
    if (rate <= best * TIE_FACTOR) continue;
    best = rate;
    reportTrial<V>(report, measurement, rank, true);
  }
}
