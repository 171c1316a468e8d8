// What a report is made from: a user's whitened channel on every slice, and the rate of a precoder that is tried on it.
import { Arena } from '../arena';
import { List, writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { exp2, log2 } from '../math/functions';
import { JacobiScratch, createJacobiScratch, sortedEigenvectors } from '../math/jacobi';
import { VECTOR_BYTES, add, at, copy, plus, root, scaleRow, set, splat, times, whereLess } from '../math/lanes';
import { gram, innerProducts } from '../math/products';
import { Lmmse, createLmmse, findSinrs, projectRows } from './algebra';
import { Drop, sumOverSubbands } from './drop';
import { takeGreatest } from './greatest';


@unmanaged export class Measurement {
  drop: Drop;
  /** For each slice, a row for each of the mobile's ports. */
  channels: i32;
  /** For each slice, a row for each layer: the conjugate of a precoder of unit length. */
  trial: i32;
  /** A vector for each slice. */
  rates: i32;
  /** For each slice, a vector for each layer. Then a double for each layer: its sum over the band. */
  layerSinrs: i32;
  strengths: i32;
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
  measurement.layerSinrs = arena.vectors(drop.slices * maxRank);
  measurement.strengths = arena.take(maxRank, 8);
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

/** The SINR that a sub-band's CQI stands for. A codeword has one CQI: that of the SINR at which each layer has the mean rate. */
function reportedSinr<V>(steps: List<f64>, rate: V, rank: i32): V {
  const sinr = plus(exp2(times(rate, 1.0 / rank)), -1);
  let reported = splat<V>(steps[0]);
  for (let cqi = 1; cqi < steps.length; cqi++)
    reported = whereLess(sinr, splat<V>(steps[cqi]), reported, splat<V>(steps[cqi]));
  return reported;
}

/** Makes the trial a report: the precoders scaled by their CQI, and with `sorts` the strongest over the band first. */
export function reportTrial<V>(report: i32, measurement: Measurement, rank: i32, sorts: bool): void {
  const drop = measurement.drop,
    sliceBytes = rank * VECTOR_BYTES;
  store<i32>(report, rank);
  for (let slice = 0; slice < drop.slices; slice++) {
    const rate = rateOf<V>(measurement, measurement.trialOn(slice), rank, slice);
    set(measurement.rates, slice, root(times(reportedSinr(drop.block.cqiSinrs, rate, rank), rank)));
    copy<V>(measurement.layerSinrs + slice * sliceBytes, measurement.lmmse.sinrs, rank);
  }
  for (let layer = 0; layer < rank; layer++)
    writeDouble(
      measurement.strengths,
      layer,
      sumOverSubbands<V>(drop, measurement.layerSinrs + layer * VECTOR_BYTES, sliceBytes),
    );
  for (let place = 0; place < rank; place++) {
    const layer = sorts ? takeGreatest(measurement.strengths, rank) : place;
    for (let slice = 0; slice < drop.slices; slice++)
      scaleRow(
        drop.rowsOf(report, slice) + place * drop.rowBytes,
        measurement.trialOn(slice) + layer * drop.rowBytes,
        2 * drop.block.sectorPorts,
        at<V>(measurement.rates, slice),
      );
  }
}
