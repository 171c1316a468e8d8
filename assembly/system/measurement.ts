// What a report is made from: a user's whitened channel on every slice, and the rate of a precoder that is tried on it.
import { Arena } from '../arena';
import { COMPLEX_BYTES } from '../math/complex';
import { log2 } from '../math/functions';
import { JacobiScratch, createJacobiScratch, sortedEigenvectors, swapWhere } from '../math/jacobi';
import { VECTOR_BYTES, add, at, isLess, plus, root, scaleRow, set, splat, times, whereLess } from '../math/lanes';
import { gram, innerProducts } from '../math/products';
import { Lmmse, createLmmse, findSinrs, projectRows } from './algebra';
import { Drop } from './drop';


@unmanaged export class Measurement {
  drop: Drop;
  /** For each slice, a row for each of the mobile's ports. */
  channels: i32;
  /** For each slice, a row for each layer: the conjugate of a precoder of unit length. */
  trial: i32;
  /** A vector for each slice. */
  rates: i32;
  signatures: i32;
  lmmse: Lmmse;
  /** For each slice, a packed matrix over the mobile's ports. Then one matrix's eigenvalues and eigenvectors. */
  grams: i32;
  values: i32;
  vectors: i32;
  jacobi: JacobiScratch;


  @inline channelOn(slice: i32): i32 {
    return this.channels + slice * this.drop.channelBytes;
  }


  @inline trialOn(slice: i32): i32 {
    return this.trial + slice * this.drop.block.maxRank * this.drop.rowBytes;
  }
}

export function createMeasurement(arena: Arena, drop: Drop): Measurement {
  const measurement = arena.create<Measurement>(),
    ports = drop.block.mobilePorts,
    maxRank = drop.block.maxRank;
  measurement.drop = drop;
  measurement.channels = arena.take(drop.slices, drop.channelBytes);
  measurement.trial = arena.take(drop.slices * maxRank, drop.rowBytes);
  measurement.rates = arena.vectors(drop.slices);
  measurement.signatures = arena.complexes(maxRank * ports);
  measurement.lmmse = createLmmse(arena, maxRank, ports);
  measurement.grams = arena.vectors(drop.slices * ports * ports);
  measurement.values = arena.vectors(ports);
  measurement.vectors = arena.complexes(ports * ports);
  measurement.jacobi = createJacobiScratch(arena);
  return measurement;
}

/** Writes Σ V* of the singular value decomposition, for the strongest modes of a matrix with a row for each mobile port. */
export function writeEigenmodes<V>(out: i32, measurement: Measurement, matrix: i32, columns: i32): void {
  const block = measurement.drop.block,
    ports = block.mobilePorts;
  gram<V>(measurement.grams, matrix, ports, columns * COMPLEX_BYTES, columns, false);
  sortedEigenvectors<V>(measurement.jacobi, measurement.values, measurement.vectors, measurement.grams, 1, ports);
  projectRows<V>(out, measurement.vectors, ports, block.maxRank, matrix, columns);
}

/** Shannon's rate of some precoders that share the power, through an LMMSE receiver. It leaves their SINRs in `lmmse`. */
export function rateOf<V>(measurement: Measurement, precoders: i32, rank: i32, slice: i32): V {
  const drop = measurement.drop,
    ports = drop.block.mobilePorts,
    signatures = measurement.signatures,
    channel = measurement.channelOn(slice);
  innerProducts<V>(
    signatures,
    COMPLEX_BYTES,
    ports * COMPLEX_BYTES,
    channel,
    ports,
    precoders,
    rank,
    drop.rowBytes,
    drop.block.sectorPorts,
  );
  scaleRow(signatures, signatures, 2 * rank * ports, splat<V>(1 / sqrt(<f64>rank)));
  findSinrs<V>(measurement.lmmse, signatures, signatures, rank);
  let rate = splat<V>(0);
  for (let layer = 0; layer < rank; layer++) rate = add(rate, log2(plus(at<V>(measurement.lmmse.sinrs, layer), 1)));
  return rate;
}

/** Makes the trial a report: each precoder scaled by its CQI, and with `sorts` the strongest first. */
export function reportTrial<V>(report: i32, measurement: Measurement, rank: i32, sorts: bool): void {
  const drop = measurement.drop,
    steps = drop.block.cqiSinrs,
    sinrs = measurement.lmmse.sinrs;
  store<i32>(report, rank);
  for (let slice = 0; slice < drop.slices; slice++) {
    const rows = drop.rowsOf(report, slice);
    rateOf<V>(measurement, measurement.trialOn(slice), rank, slice);
    for (let layer = 0, offset = 0; layer < rank; layer++, offset += drop.rowBytes) {
      let reported = splat<V>(steps[0]);
      for (let cqi = 1; cqi < steps.length; cqi++)
        reported = whereLess(at<V>(sinrs, layer), splat<V>(steps[cqi]), reported, splat<V>(steps[cqi]));
      set(sinrs, layer, reported);
      scaleRow(
        rows + offset,
        measurement.trialOn(slice) + offset,
        2 * drop.block.sectorPorts,
        root(times(reported, rank)),
      );
      for (let place = layer; sorts && place > 0; place--) {
        const isStronger = isLess(at<V>(sinrs, place - 1), at<V>(sinrs, place));
        swapWhere(isStronger, sinrs + (place - 1) * VECTOR_BYTES, sinrs + place * VECTOR_BYTES);
        for (let entry = rows + place * drop.rowBytes, end = entry + drop.rowBytes; entry < end; entry += VECTOR_BYTES)
          swapWhere(isStronger, entry - drop.rowBytes, entry);
      }
    }
  }
}
