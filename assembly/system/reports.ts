// Makes a user's report: what its sector will know of its channel.
import { Arena } from '../arena';
import { Feedback } from '../generated/blocks';
import { readDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { sortedEigenvectors } from '../math/jacobi';
import { VECTOR_BYTES, copy, div, fill, greater, root, scaleRow, set, setLane, splat } from '../math/lanes';
import { gram } from '../math/products';
import { projectRows } from './algebra';
import { Beams, createBeams, findBeamPowers } from './beams';
import { Drop, forkSubbandStreams, subbandIn, sumOverSubbands } from './drop';
import { Etype2, createEtype2, reportEtype2 } from './etype2';
import { Measurement, createMeasurement, reportTrial, writeEigenmodes } from './measurement';
import { Reception, addErrors, lastLevel, prbsOf, whitenAsLastMet } from './reception';
import { Type1, createType1, reportType1 } from './type1';


@unmanaged export class Reporter {
  measurement: Measurement;
  /** The scratch of the block's codebook, if it has one. */
  beams: Beams;
  type1: Type1;
  etype2: Etype2;
  /** One slice's channel as the sector estimates it. */
  sounded: i32;
}

export function createReporter(arena: Arena, drop: Drop): Reporter {
  const reporter = arena.create<Reporter>(),
    feedback = drop.block.feedback;
  reporter.measurement = createMeasurement(arena, drop);
  if (feedback == Feedback.Type1 || feedback == Feedback.Etype2) reporter.beams = createBeams(arena, drop);
  if (feedback == Feedback.Type1) reporter.type1 = createType1(arena, drop);
  if (feedback == Feedback.Etype2) reporter.etype2 = createEtype2(arena, drop);
  reporter.sounded = arena.take(1, drop.channelBytes);
  return reporter;
}

function sound<V>(out: i32, reception: Reception, drop: Drop, user: i32, slot: i32, slice: i32): void {
  const exchange = drop.block.exchange,
    count = drop.channelBytes / COMPLEX_BYTES;
  const deviation = root(div(splat<V>(readDouble(exchange.soundingErrors, user)), prbsOf<V>(drop, slice)));
  scaleRow(out, drop.channelOf(user, 0, slice), 2 * count, splat<V>(readDouble(exchange.soundingGains, user)));
  if (readDouble(exchange.soundingErrors, user) == 0) return;
  forkSubbandStreams<V>(reception.stream, drop, user, true, slot, slice);
  addErrors(reception, out, out, count, 0, deviation);
}

/** The mobile's precoders are the eigenvectors of its whitened channel's Gram matrix, summed over the band. */
function reportUplink<V>(report: i32, reporter: Reporter, reception: Reception, user: i32, slot: i32): void {
  const measurement = reporter.measurement,
    drop = measurement.drop,
    block = drop.block,
    ports = block.mobilePorts;
  const gramBytes = ports * ports * VECTOR_BYTES,
    precoders = drop.mobilePrecodersOf(report);
  for (let slice = 0; slice < drop.slices; slice++) {
    const channel = measurement.channelOn(slice);
    sound<V>(reporter.sounded, reception, drop, user, slot, slice);
    for (let row = 0; row < drop.channelBytes; row += drop.rowBytes)
      whitenAsLastMet<V>(channel + row, drop, drop.linkSector(user, 0), slice, reporter.sounded + row, 1);
    gram<V>(measurement.grams + slice * gramBytes, channel, ports, drop.rowBytes, block.sectorPorts, false);
  }
  for (let entry = measurement.grams; entry < measurement.grams + gramBytes; entry += VECTOR_BYTES)
    set(entry, 0, splat<V>(sumOverSubbands<V>(drop, entry, gramBytes)));
  sortedEigenvectors<V>(measurement.jacobi, measurement.values, precoders, measurement.grams, 1, ports);
  for (let slice = 0; slice < drop.slices; slice++)
    projectRows<V>(
      drop.rowsOf(report, slice),
      precoders,
      ports,
      block.maxRank,
      measurement.channelOn(slice),
      block.sectorPorts,
    );
}

function keepMatrix<V>(report: i32, drop: Drop, slice: i32, isWhitened: bool, matrix: i32): void {
  if (drop.block.keepsMatrices)
    copy<V>(drop.matrixOf(report, slice, isWhitened), matrix, drop.channelBytes / VECTOR_BYTES);
}

/** The sector estimates the channel itself. Of the interference at the mobile it learns only the mean power. */
function reportSounding<V>(report: i32, reporter: Reporter, reception: Reception, user: i32, slot: i32): void {
  const drop = reporter.measurement.drop,
    sounded = reporter.sounded;
  for (let slice = 0; slice < drop.slices; slice++) {
    sound<V>(sounded, reception, drop, user, slot, slice);
    keepMatrix<V>(report, drop, slice, false, sounded);
    const level = greater(lastLevel<V>(drop, user, slice), splat<V>(1));
    scaleRow(sounded, sounded, drop.channelBytes / VECTOR_BYTES, div(splat<V>(1), root(level)));
    keepMatrix<V>(report, drop, slice, true, sounded);
    writeEigenmodes<V>(drop.rowsOf(report, slice), reporter.measurement, sounded, drop.block.sectorPorts);
  }
}

function writeOpenLoop<V>(measurement: Measurement): void {
  const drop = measurement.drop,
    count = 2 * drop.block.maxRank * drop.block.sectorPorts;
  fill(measurement.trial, drop.slices * count, splat<V>(0));
  for (let subband = 0; subband < drop.block.subbands; subband++) {
    const rows = subbandIn<V>(measurement.trial, count * VECTOR_BYTES, subband);
    for (let index = 0; index < count; index++) {
      const part = readDouble(drop.block.openLoopPrecoders, subband * count + index);
      setLane<V>(rows + index * VECTOR_BYTES, 0, index & 1 ? -part : part);
    }
  }
}

export function makeReport<V>(reporter: Reporter, reception: Reception, user: i32, place: i32, slot: i32): void {
  const measurement = reporter.measurement,
    drop = measurement.drop,
    block = drop.block,
    report = drop.reportOf(user, place);
  store<i32>(report, block.maxRank);
  if (block.isUplink) return reportUplink<V>(report, reporter, reception, user, slot);
  for (let slice = 0; block.feedback != Feedback.Srs && slice < drop.slices; slice++)
    whitenAsLastMet<V>(
      measurement.channelOn(slice),
      drop,
      user,
      slice,
      drop.channelOf(user, 0, slice),
      block.sectorPorts,
    );
  switch (block.feedback) {
    case Feedback.Ideal:
      for (let slice = 0; slice < drop.slices; slice++) {
        keepMatrix<V>(report, drop, slice, false, drop.channelOf(user, 0, slice));
        keepMatrix<V>(report, drop, slice, true, measurement.channelOn(slice));
        writeEigenmodes<V>(drop.rowsOf(report, slice), measurement, measurement.channelOn(slice), block.sectorPorts);
      }
      return;
    case Feedback.Srs:
      return reportSounding<V>(report, reporter, reception, user, slot);
    case Feedback.Type1:
      findBeamPowers<V>(reporter.beams, measurement);
      return reportType1<V>(report, reporter.type1, reporter.beams, measurement);
    case Feedback.Etype2:
      findBeamPowers<V>(reporter.beams, measurement);
      return reportEtype2<V>(report, reporter.etype2, reporter.beams, measurement);
    case Feedback.None:
      writeOpenLoop<V>(measurement);
      return reportTrial<V>(report, measurement, block.maxRank, false);
  }
}
