// What a report is made from: a user's whitened channel at every point, and the rate of a precoder that is tried on it.
import { Arena } from '../arena';
import { List, writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { exp2, log2 } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  fill,
  laneAt,
  plus,
  root,
  scaleRow,
  set,
  splat,
  times,
  whereLess,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { Drop, sumOverSubbands } from './drop';
import { takeGreatest } from './greatest';
import { Lmmse, createLmmse, findSinrs } from './lmmse';


@unmanaged export class Measurement {
  drop: Drop;
  /** For each slice and point, a row for each of the mobile's ports. */
  channels: i32;
  /** For each slice, a row for each layer: the conjugate of a precoder of unit length. */
  trial: i32;
  /** A vector for each slice. */
  rates: i32;
  /** For each slice, a vector for each layer. Then a double for each layer: its sum over the band. */
  layerSinrs: i32;
  strengths: i32;
  signatures: i32;
  /** A vector for each layer: the sum of its SINRs over one slice's points. */
  sinrSums: i32;
  lmmse: Lmmse;


  @inline channelOn(slice: i32, point: i32 = 0): i32 {
    return this.channels + (slice * this.drop.block.points + point) * this.drop.channelBytes;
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
  measurement.channels = arena.take(drop.slices * drop.block.points, drop.channelBytes);
  measurement.trial = arena.take(drop.slices * maxRank, drop.rowBytes);
  measurement.rates = arena.vectors(drop.slices);
  measurement.layerSinrs = arena.vectors(drop.slices * maxRank);
  measurement.strengths = arena.take(maxRank, 8);
  measurement.signatures = arena.complexes(maxRank * ports);
  measurement.lmmse = createLmmse(arena, maxRank, ports);
  measurement.sinrSums = arena.vectors(maxRank);
  return measurement;
}

/** Shannon's rate of some precoders that share the power, through an LMMSE receiver, as a mean over the points. It fills `sinrSums`. */
export function rateOf<V>(measurement: Measurement, precoders: i32, rank: i32, slice: i32): V {
  const drop = measurement.drop,
    block = drop.block,
    ports = block.mobilePorts,
    signatures = measurement.signatures;
  let rate = splat<V>(0);
  fill(measurement.sinrSums, rank, rate);
  for (let point = 0; point < block.points; point++) {
    const channel = measurement.channelOn(slice, point);
    innerProducts<V>(
      signatures,
      COMPLEX_BYTES,
      ports * COMPLEX_BYTES,
      channel,
      ports,
      precoders,
      rank,
      drop.rowBytes,
      block.sectorPorts,
    );
    scaleRow(signatures, signatures, 2 * rank * ports, splat<V>(1 / sqrt(<f64>rank)));
    findSinrs<V>(measurement.lmmse, signatures, rank);
    for (let layer = 0; layer < rank; layer++) {
      const sinr = at<V>(measurement.lmmse.sinrs, layer);
      set(measurement.sinrSums, layer, add(at<V>(measurement.sinrSums, layer), sinr));
      rate = add(rate, log2(plus(sinr, 1)));
    }
  }
  return times(rate, 1.0 / block.points);
}

/** The SINR at which each of a codeword's layers has their mean rate. */
@inline function codewordSinr<V>(rate: V, rank: i32): V {
  return plus(exp2(times(rate, 1.0 / rank)), -1);
}

/** The highest CQI that the band's mean rate reaches. */
function widebandCqi<V>(measurement: Measurement, rank: i32): i32 {
  const drop = measurement.drop,
    steps = drop.block.cqiSinrs;
  set(
    drop.spare,
    0,
    codewordSinr(splat<V>(sumOverSubbands<V>(drop, measurement.rates, VECTOR_BYTES) / drop.block.subbands), rank),
  );
  let cqi = 0;
  while (cqi + 1 < steps.length && laneAt<V>(drop.spare, 0) >= steps[cqi + 1]) cqi++;
  return cqi;
}

/** The SINR that a sub-band's CQI stands for. That CQI is from one below the band's to two above (TS 38.214, table 5.2.2.1-1). */
function reportedSinr<V>(steps: List<f64>, sinr: V, wideband: i32): V {
  const lowest = max(wideband - 1, 0);
  let reported = splat<V>(steps[lowest]);
  for (let cqi = lowest + 1; cqi < min(wideband + 3, steps.length); cqi++)
    reported = whereLess(sinr, splat<V>(steps[cqi]), reported, splat<V>(steps[cqi]));
  return reported;
}

/** Makes the trial a report: the precoders scaled by their CQI, and with `sorts` the strongest over the band first. */
export function reportTrial<V>(report: i32, measurement: Measurement, rank: i32, sorts: bool): void {
  const drop = measurement.drop,
    sliceBytes = rank * VECTOR_BYTES;
  store<i32>(report, rank);
  for (let slice = 0; slice < drop.slices; slice++) {
    set(measurement.rates, slice, rateOf<V>(measurement, measurement.trialOn(slice), rank, slice));
    copy<V>(measurement.layerSinrs + slice * sliceBytes, measurement.sinrSums, rank);
  }
  const wideband = widebandCqi<V>(measurement, rank);
  for (let slice = 0; slice < drop.slices; slice++) {
    const sinr = reportedSinr(drop.block.cqiSinrs, codewordSinr(at<V>(measurement.rates, slice), rank), wideband);
    set(measurement.rates, slice, root(times(sinr, rank)));
  }
  for (let layer = 0; layer < rank; layer++)
    writeDouble(
      measurement.strengths,
      layer,
      sumOverSubbands<V>(drop, measurement.layerSinrs + layer * VECTOR_BYTES, sliceBytes),
    );
  for (let place = 0; place < rank; place++) {
    const layer = sorts ? takeGreatest(measurement.strengths, rank) : place;
    for (let slice = 0; slice < drop.slices; slice++) {
      const precoder = measurement.trialOn(slice) + layer * drop.rowBytes;
      for (let group = 0; group < drop.block.groups; group++) {
        const row = drop.rowsOf(report, slice, group) + place * drop.rowBytes;
        scaleRow(row, precoder, 2 * drop.block.sectorPorts, at<V>(measurement.rates, slice));
      }
    }
  }
}
